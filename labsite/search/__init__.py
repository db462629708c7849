"""Finding records by words, for the pages and the REST API."""
