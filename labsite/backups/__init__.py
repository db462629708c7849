"""The whole lab in one file, which does not depend on the database that it came from.

Nothing here knows a model by name. Tables are read and written as the recorded migrations define them, which is why a
later version can restore the file: it migrates to that state, loads the rows, and migrates on.
"""
