//! The traps, called one at a time as a guest would call them.

mod behaviour;
mod bits;
mod conventions;
mod dialogs;
mod drawing;
mod events;
mod guest;
mod hostile;
mod memory;
mod menus;
mod pictures;
mod pixels;
mod regions;
mod resources;
mod standard_file;
mod strings;
mod text;
mod windows;
