//! Macintosh resource forks, and the files that carry them.
