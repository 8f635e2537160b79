//! Finds the wrong instructions in one log of a 68000.
