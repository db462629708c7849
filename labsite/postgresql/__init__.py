"""Django's PostgreSQL backend, but JSON is stored as the text that was written, as it is on SQLite.

`jsonb` sorts an object's keys, rewrites numbers (1e22 comes back as an integer, -0.0 as 0.0) and refuses a NUL. A
budget's rows would then change their order, and a frozen snapshot its digest, with the database that holds them.
"""
