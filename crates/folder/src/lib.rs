//! The host's files: one folder for a guest, and replacing a file whole.
