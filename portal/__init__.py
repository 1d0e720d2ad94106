"""The portal: search, navigation, pages and the API. It reads only the search engine."""
