"""Every change to procedures, scope and sessions."""
