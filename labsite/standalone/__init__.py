"""Commands that need no database and no data folder, and so never load Django."""
