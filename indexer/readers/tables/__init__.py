"""CSV, TSV and spreadsheets. `formats` is the way in."""
