//! A plan in the command's own JSON: the whole output, or its `allocation` alone.
//!
//! Lists are read an item at a time, so that a million chores need no tree in memory.

use super::roster::Roster;
use crate::failure::Failure;
use crate::grammar::role::Side;
use crate::name;
use fairchore::Share;
use serde_json::{Deserializer, Value};

const EXAMPLE: &str = r#"{"agent":"Adult","chore":"Dishes","copies":"2"}"#;

/// A heading may start with a bracket too, as in `[agent]`.
pub fn is_json(text: &str) -> bool {
    let mut symbols = text.chars().filter(|symbol| !symbol.is_whitespace());
    matches!((symbols.next(), symbols.next()), (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | ']')))
}

/// What a message calls an item of the list, counted from 0.
pub fn place(file: &str, item: usize) -> String {
    format!("{file}: item {} of the allocation", item + 1)
}

/// Each share, with its item.
pub fn read(
    text: &str,
    file: &str,
    roster: &mut Roster,
    notes: &mut Vec<String>,
) -> Result<Vec<(Share, usize)>, Failure> {
    let (mut shares, mut items) = (Vec::new(), 0..);
    let mut take = |value: Value| {
        let item = items.next().expect("the range has no end");
        let refuse = |key, what| {
            Failure::BadInput(format!("{}: \"{key}\" must be {what}, as in {EXAMPLE}", place(file, item)))
        };
        // The roster takes names as a CSV file has them.
        let [agent, chore] = Side::BOTH.map(|side| match value[side.noun()].as_str().map(name::clean) {
            Some(name) if !name.is_empty() => Ok(name::guard(&name).into_owned()),
            _ => Err(refuse(side.noun(), "a name")),
        });
        let (agent, chore) = (agent?, chore?);
        let copies = match value.get("copies") {
            None => Some(1),
            Some(Value::String(digits)) => digits.parse().ok(),
            Some(number) => number.as_u64(),
        };
        let copies = copies.ok_or_else(|| refuse("copies", "a whole number below 2^64"))?;
        let share = roster.named([&agent, &chore], copies, |_| place(file, item), notes)?;
        shares.extend(share.map(|share| (share, item)));
        Ok(())
    };
    Cursor { file, text, rest: text }.allocation(&mut take)?;
    Ok(shares)
}

/// Steps through the outer object and its lists, and leaves each value within them to serde_json.
struct Cursor<'a> {
    file: &'a str,
    text: &'a str,
    rest: &'a str,
}

impl Cursor<'_> {
    fn allocation(&mut self, take: &mut impl FnMut(Value) -> Result<(), Failure>) -> Result<(), Failure> {
        let mut lists = 0;
        let mut list = |cursor: &mut Self| {
            lists += 1;
            cursor.each(['[', ']'], |cursor| take(cursor.value()?))
        };
        if self.is_at('[') {
            list(self)?;
        } else {
            self.members(|cursor, key| if key == "allocation" { list(cursor) } else { cursor.skip(2) })?;
        }
        if !self.rest.trim_start().is_empty() {
            return Err(self.refuse("more text follows its end"));
        }
        if lists != 1 {
            return Err(Failure::BadInput(format!(
                "{}: the JSON needs one list \"allocation\", with items such as {EXAMPLE}",
                self.file
            )));
        }
        Ok(())
    }

    /// Passes over a value, going into `depth` levels of it rather than loading them.
    fn skip(&mut self, depth: u8) -> Result<(), Failure> {
        if depth > 0 && self.is_at('{') {
            self.members(|cursor, _| cursor.skip(depth - 1))
        } else if depth > 0 && self.is_at('[') {
            self.each(['[', ']'], |cursor| cursor.skip(0))
        } else {
            self.value().map(drop)
        }
    }

    fn members(
        &mut self,
        mut member: impl FnMut(&mut Self, &str) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.each(['{', '}'], |cursor| {
            let Value::String(key) = cursor.value()? else { return Err(cursor.refuse("a key needs quotes")) };
            cursor.expect(':')?;
            member(cursor, &key)
        })
    }

    fn each(
        &mut self,
        [open, close]: [char; 2],
        mut item: impl FnMut(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.expect(open)?;
        if !self.is_at(close) {
            item(self)?;
            while self.is_at(',') {
                self.expect(',')?;
                item(self)?;
            }
        }
        self.expect(close)
    }

    fn value(&mut self) -> Result<Value, Failure> {
        self.rest = self.rest.trim_start();
        let mut values = Deserializer::from_str(self.rest).into_iter();
        let value =
            values.next().and_then(Result::ok).ok_or_else(|| self.refuse("a value is broken or missing"))?;
        self.rest = &self.rest[values.byte_offset()..];
        Ok(value)
    }

    fn is_at(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.starts_with(symbol)
    }

    fn expect(&mut self, symbol: char) -> Result<(), Failure> {
        if !self.is_at(symbol) {
            return Err(self.refuse(&format!("'{symbol}' is missing")));
        }
        self.rest = &self.rest[1..];
        Ok(())
    }

    fn refuse(&self, cause: &str) -> Failure {
        let line = self.text[..self.text.len() - self.rest.len()].split('\n').count();
        Failure::BadInput(format!("{}: line {line}: the JSON cannot be read: {cause}", self.file))
    }
}
