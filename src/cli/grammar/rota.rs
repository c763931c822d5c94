//! A cell of a rota, which names the chores of one agent on one day.
//!
//! ```text
//! cell  = OFF | entry { JOINT entry }
//! entry = [copies TIMES] label [PINNED]
//! ```

use super::content::is_gap;

pub const OFF: &str = "·";
pub const PINNED: &str = "*";
/// Heads the chores that are in no group.
pub const UNGROUPED: &str = "(other)";
pub const TIMES: char = '×';
pub const JOINTS: [char; 5] = ['+', ',', ';', '/', '&'];

pub fn is_off(text: &str) -> bool {
    is_gap(text) || text == OFF || is_said_off(text)
}

/// In a word, which the command never writes.
pub fn is_said_off(text: &str) -> bool {
    text.eq_ignore_ascii_case("off")
}

/// The copies and the label of an entry.
pub fn entry(text: &str) -> (u64, &str) {
    let text = text.trim().trim_end_matches(PINNED).trim_end();
    // An apostrophe keeps a spreadsheet from converting a cell.
    let number = |copies: &str| copies.trim().trim_start_matches('\'').parse().ok();
    let counted = text.split_once([TIMES, 'x']).and_then(|(copies, label)| Some((number(copies)?, label)));
    counted.map_or((1, text), |(copies, label)| (copies, label.trim_start()))
}
