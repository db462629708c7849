"""Photos and scans that are kept with an instrument or a session."""
