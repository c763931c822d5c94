//! Reads the table's rows and columns that a rules file names.

use crate::failure::Failure;
use crate::grammar::content::{Content, is_fault, is_gap};
use crate::grammar::role::Side;
use crate::grammar::unit::Unit;
use crate::grammar::value::Value;
use crate::name;
use crate::order::Order;
use crate::read::instance::each;
use crate::read::layout::Frame;
use crate::read::numbers::Numbers;
use crate::rule_flags::FLAG_LINES;

const WANTED: &str = "write a number such as 8 or 7.5";

/// What a line of the table has for one agent or chore.
#[derive(Clone, PartialEq)]
pub enum Entry {
    Blank,
    Number(Value),
    /// In minutes.
    Duration(Value),
    Text(String),
}

/// For each of the [statement's lines](crate::statement::Statement::lines), an entry for each agent or chore.
pub struct Lines(Vec<(Side, Vec<Entry>)>);

impl Lines {
    pub fn read(frame: &Frame, numbers: &Numbers) -> Result<Self, Failure> {
        let (sheet, mut lines) = (frame.sheet, Vec::new());
        for (line, given) in frame.flags.rules.lines().zip(&frame.rules).skip(FLAG_LINES) {
            let read = |cell| match sheet.text(cell) {
                text if is_gap(text) => Ok(Entry::Blank),
                text if is_fault(text) && line.is_text => Err(sheet.refuse_fault(cell, text, "name a kind")),
                text if line.is_text => Ok(Entry::Text(name::clean(text))),
                _ => {
                    match numbers.content(cell, WANTED)? {
                        Content::Amount(value, Unit::Plain) => Ok(Entry::Number(value)),
                        Content::Amount(value, Unit::Minutes(_)) => Ok(Entry::Duration(value)),
                        _ => Err(sheet
                            .refuse(cell, format!("{} is not a plain number; {WANTED}", sheet.quote(cell)))),
                    }
                }
            };
            let mut entries = each(frame, frame.lines(line.of), given, "number", Entry::Blank, read)?;
            // The one line of a list stands for every worker.
            if let Some(workers) = frame.flags.agents.filter(|_| line.of == Side::Agents) {
                entries.resize(workers as usize, entries[0].clone());
            }
            lines.push((line.of, entries));
        }
        Ok(Self(lines))
    }

    /// For one more chore, whose cells are blank.
    pub fn add_chore(&mut self) {
        self.0.iter_mut().filter(|(side, _)| *side == Side::Chores).for_each(|(_, it)| it.push(Entry::Blank));
    }

    pub fn arrange(&mut self, order: &Order) {
        for (side, entries) in &mut self.0 {
            crate::order::arrange(entries, if *side == Side::Agents { &order.agents } else { &order.chores });
        }
    }

    pub fn entries(&self, line: usize) -> &[Entry] {
        &self.0[line].1
    }

    pub fn texts(&self, line: usize) -> Vec<&str> {
        self.entries(line).iter().map(|it| if let Entry::Text(text) = it { &**text } else { "" }).collect()
    }
}
