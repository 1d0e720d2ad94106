"""Finding a heading by its beginning: suggestions and browse lists."""
