//! From a file's bytes to the library's input: decode, split into cells, settle the decimal mark, interpret.
//!
//! Nothing is guessed in silence. What a file leaves open is refused, naming the flag that settles it, or, where
//! one reading is the convention, read that way with a note.

mod allocation;
mod costs;
mod decode;
mod layout;
mod notation;
mod sheet;

pub use allocation::allocation;
pub use costs::table;
pub use decode::Source;
