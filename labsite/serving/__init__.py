"""Running the site, its worker and its schedule under one command."""
