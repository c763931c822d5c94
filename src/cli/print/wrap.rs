//! Fills lines to the width of a terminal.

use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Lines are filled to this many terminal cells.
pub const WIDTH: usize = 79;

/// Fills lines with `items`, a space between them, and never breaks one.
pub fn wrapped(out: &mut dyn Write, indent: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
    let mut column = 0;
    for item in items {
        if column > 0 && column + 1 + item.width() > WIDTH {
            writeln!(out)?;
            column = 0;
        }
        let gap = if column == 0 { indent } else { " " };
        write!(out, "{gap}{item}")?;
        column += gap.len() + item.width();
    }
    writeln!(out)
}

pub fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    wrapped(out, "    ", text.split(' ').map(String::from))
}
