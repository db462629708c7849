"""Django's SQLite backend, but every write first takes one file lock, for which writers queue outside SQLite.

SQLite's own waiting has three faults:

- It keeps no order, and looks only every 100 ms, so a run of short transactions can shut another writer out.
- A waiter holds its connection's mutex. If the garbage collector frees one of that connection's cursors in the thread
  that is writing, the writer needs the mutex, and each waits for the other until the time-out.
- A commit gives up SQLite's lock before its checkpoint. Before 3.51.3, a checkpoint that runs beside another
  connection's write can lose that write (sqlite.org/wal.html, "The WAL-Reset Bug"). The file lock covers both.

The checkpoint on closing needs no lock, because SQLite runs it only for the last connection, with all others shut out.
"""
