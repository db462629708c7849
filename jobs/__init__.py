"""Background work whose state lives in the database, so that a lost message loses nothing."""
