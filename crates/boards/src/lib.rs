//! Single-board computers and simulators for the 68000.
