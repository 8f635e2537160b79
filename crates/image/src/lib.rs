//! The file formats of 68000 programs.
