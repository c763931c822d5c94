//! Keeps names as text: harmless on a terminal, and never a formula in a spreadsheet.
//!
//! A name is cleaned once, when it is read, and has that one form in every output and message. Cleaning twice
//! changes nothing more, so a printed allocation names the same agents and chores when it is read back.

use crate::grammar::number::is_digits;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// Spreadsheets for East Asian locales also take the full-width forms.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
const QUOTED_CHARS: usize = 60;
const LISTED_NAMES: usize = 10;

/// Drops white space, and the invisible characters that exports and pasting leave, from both ends.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|symbol: char| {
        symbol.is_whitespace()
            || matches!(symbol, '\0' | '\u{1a}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    })
}

/// Trims, makes each run of white space one space, spells out control characters, and composes accents (NFC).
pub fn clean(text: &str) -> String {
    if is_plain(text) {
        return text.into();
    }
    let mut name = String::with_capacity(text.len());
    for word in trim(text).split_whitespace() {
        if !name.is_empty() {
            name.push(' ');
        }
        for symbol in word.chars() {
            if steers_a_terminal(symbol) {
                name.extend(symbol.escape_unicode());
            } else {
                name.push(symbol);
            }
        }
    }
    if name.is_ascii() { name } else { name.nfc().collect() }
}

/// For a name that a program will be given back, such as a test's: only control characters are spelt out.
pub fn exact(text: &str) -> String {
    let spelt = |symbol: char| {
        if steers_a_terminal(symbol) { symbol.escape_unicode().collect() } else { symbol.to_string() }
    };
    if text.contains(steers_a_terminal) { text.chars().map(spelt).collect() } else { text.into() }
}

/// Whether a line of output can hold the text as it is.
pub fn fits_a_line(text: &str) -> bool {
    !text.contains(|symbol| symbol != '\t' && steers_a_terminal(symbol))
}

/// One name from the cells of several rows or columns. A merged cell counts once.
pub fn join<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    let mut parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    parts.dedup();
    parts.join(" ")
}

/// A date and time such as `2026-03-02T08:00:00`, as the same cell of an xlsx file is called.
pub fn of_date(text: &str) -> Option<String> {
    let (date, time) =
        text.split_once('T').filter(|(date, _)| date.len() == 10 && date.split('-').all(is_digits))?;
    Some(match time.get(..5)? {
        "00:00" => date.into(),
        time => format!("{date} {time}"),
    })
}

/// Most names need no cleaning, and a table can have a million.
fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_graphic())
}

/// Control characters, and those that reorder the rest of the line.
fn steers_a_terminal(symbol: char) -> bool {
    symbol.is_control() || matches!(symbol, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Any text of a file, fit for a message: cleaned, cut short and in quotes.
pub fn quote(text: &str) -> String {
    let text = clean(text);
    match text.char_indices().nth(QUOTED_CHARS) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few names, quoted, and how many more there are.
pub fn list<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let first = names.by_ref().take(LISTED_NAMES).map(quote).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// The end of a message about an unknown name: the known one that is nearest, if a slip could explain the difference.
pub fn suggestion<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let unknown = unknown.to_lowercase();
    let (length, slips) = (unknown.chars().count(), unknown.chars().count().min(9) / 3);
    let similar =
        known.filter(|name| length <= QUOTED_CHARS && name.chars().count().abs_diff(length) <= slips);
    let (distance, name) =
        similar.map(|name| (strsim::osa_distance(&unknown, &name.to_lowercase()), name)).min()?;
    (distance <= slips).then(|| format!("; did you mean {}?", quote(name)))
}

/// What is left of a name without letter case, letter width, spaces and a closing point.
pub fn skeleton(name: &str) -> String {
    name.trim_end_matches('.').nfkc().filter(|&symbol| symbol != ' ').flat_map(char::to_lowercase).collect()
}

pub fn is_same(text: &str, other: &str) -> bool {
    if is_plain(text) && is_plain(other) { text == other } else { clean(text) == clean(other) }
}

/// Whether two texts are the same name but for letter case.
pub fn matches(text: &str, other: &str) -> bool {
    if is_plain(text) && is_plain(other) {
        return text.eq_ignore_ascii_case(other);
    }
    clean(text).to_lowercase() == clean(other).to_lowercase()
}

/// Puts an apostrophe before a name that would start a formula. A name that already looks guarded gets one
/// more, so that no two names share a cell's text.
pub fn guard(name: &str) -> Cow<'_, str> {
    if needs_guard(name) { format!("'{name}").into() } else { name.into() }
}

/// The inverse of [`guard`]; `None` for a cell without a guard.
fn unguard(cell: &str) -> Option<&str> {
    cell.strip_prefix('\'').filter(|name| needs_guard(name))
}

/// What a cell of a plan may stand for, likeliest first: the name behind its guard, itself, or the text behind any apostrophe.
pub fn spellings(cell: &str) -> impl Iterator<Item = &str> {
    unguard(cell).into_iter().chain([cell]).chain(cell.strip_prefix('\''))
}

fn needs_guard(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}
