"""Every read of procedures, scope and sessions."""
