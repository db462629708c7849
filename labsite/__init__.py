"""The doors: settings, commands, pages and the REST API."""
