class Conflict(Exception):
    """The record is not in the state, or at the version, that the caller saw. The message says what to do."""
