//! A 68000 on a board: the run loop, its host, event scripts and snapshots.
