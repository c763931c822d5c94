//! The agents and chores of a sheet, and the way from each pair to its cell.

use crate::args::Reading;
use crate::failure::Failure;
use crate::grammar::content::{is_fault, is_gap};
use crate::grammar::role::{Role, Side};
use crate::name::{self, quote};
use crate::place::{Cell, Pairs};
use crate::read::cells::Sheet;
use std::collections::HashSet;

/// An agent, a chore, or something that may yet turn out to be neither.
pub struct Line {
    pub name: String,
    /// Where the name stands.
    pub cell: Cell,
    /// See [`Pairs`].
    pub key: u32,
    pub role: Role,
    /// The user vouches for it, with `--keep`.
    pub kept: bool,
    /// See [`Chore::verbatim`](crate::table::Chore::verbatim).
    pub verbatim: Option<Box<str>>,
}

impl Line {
    pub fn new(name: String, cell: Cell, key: u32) -> Self {
        Self { role: Role::of(&name), name, cell, key, kept: false, verbatim: None }
    }
}

/// The weights, the copies, or a rule: a cell for each line `of` one side.
pub struct Given {
    /// Such as `column "FTE"`.
    pub origin: String,
    pub of: Side,
    /// The key of a line of the other side, or the column of a long table.
    pub key: u32,
    /// For such a column: each of the sheet's rows, after the key that it belongs to.
    pub rows: Option<Vec<(u32, u32)>>,
}

impl Given {
    pub(super) fn line(given: &Option<Self>) -> Option<u32> {
        given.as_ref().filter(|given| given.rows.is_none()).map(|given| given.key)
    }
}

pub struct Frame<'a> {
    pub sheet: &'a Sheet<'a>,
    pub flags: &'a Reading,
    pub agents: Vec<Line>,
    pub chores: Vec<Line>,
    pub pairs: Pairs,
    pub weights: Option<Given>,
    pub copies: Option<Given>,
    /// In the order of [`RuleFlags::lines`](crate::rule_flags::RuleFlags::lines).
    pub rules: Vec<Option<Given>>,
    /// The last column that names the rows.
    pub(super) names: u32,
}

impl Frame<'_> {
    pub fn lines(&self, side: Side) -> &[Line] {
        if side == Side::Agents { &self.agents } else { &self.chores }
    }

    pub(super) fn lines_mut(&mut self, side: Side) -> &mut Vec<Line> {
        if side == Side::Agents { &mut self.agents } else { &mut self.chores }
    }

    pub fn givens(&self) -> impl Iterator<Item = &Option<Given>> {
        [&self.weights, &self.copies].into_iter().chain(&self.rules)
    }

    /// The givens that hold numbers.
    pub fn amounts(&self) -> impl Iterator<Item = &Given> {
        let are_text = [false; 2].into_iter().chain(self.flags.rules.lines().map(|line| line.is_text));
        self.givens().zip(are_text).filter_map(|(given, is_text)| given.as_ref().filter(|_| !is_text))
    }

    /// Where the line of `side` with this key meets one of the other side.
    #[inline]
    pub fn cell(&self, side: Side, key: u32, across: u32) -> Option<Cell> {
        if side == Side::Agents { self.pairs.cell(key, across) } else { self.pairs.cell(across, key) }
    }

    #[inline]
    pub(super) fn text(&self, side: Side, key: u32, across: u32) -> &str {
        self.cell(side, key, across).map_or("", |cell| self.sheet.text(cell))
    }

    /// The text of a line from end to end, less its gaps.
    pub(super) fn filled(&self, side: Side, line: &Line) -> impl Iterator<Item = &str> + Clone + use<'_> {
        let (key, across) = (line.key, self.lines(side.other()).iter());
        across.map(move |across| self.text(side, key, across.key)).filter(|text| !is_gap(text))
    }

    /// Each cell, after the key of the line that it belongs to.
    pub fn cells_of(&self, given: &Given) -> Vec<(u32, Cell)> {
        let keys = self.lines(given.of).iter().map(|line| line.key);
        let Some(rows) = &given.rows else {
            return keys.filter_map(|key| Some((key, self.cell(given.of, key, given.key)?))).collect();
        };
        let keys: HashSet<_> = keys.collect();
        let rows = rows.iter().filter(|(key, _)| keys.contains(key));
        rows.map(|&(key, row)| (key, Cell { row, column: given.key })).collect()
    }

    /// The pairs of a long table whose lines are still in use: the positions of both, in their order, and the cell.
    pub fn listed(&self) -> impl Iterator<Item = (u32, u32, Cell)> + Clone {
        let (rows, column) = match &self.pairs {
            Pairs::Listed { rows, column } => (&rows[..], *column),
            _ => (&[][..], 0),
        };
        (0..).zip(&self.agents).flat_map(move |(agent, line)| {
            rows.get(line.key as usize).into_iter().flatten().filter_map(move |&(key, row)| {
                let chore = self.chores.binary_search_by_key(&key, |chore| chore.key).ok()?;
                Some((agent, chore as u32, Cell { row, column }))
            })
        })
    }

    /// The side whose names are in the header.
    pub(super) fn in_columns(&self) -> Option<Side> {
        match self.pairs {
            Pairs::AgentsInRows => Some(Side::Chores),
            Pairs::ChoresInRows => Some(Side::Agents),
            Pairs::Listed { .. } | Pairs::Shared { .. } => None,
        }
    }

    pub(super) fn shape(&self, side: Side) -> &'static str {
        self.in_columns().map_or("entry", |columns| if columns == side { "column" } else { "row" })
    }

    /// Notes that a line stays, though it may be `what` the flag is for.
    pub(super) fn doubt(&self, side: Side, line: &Line, (what, flag): (&str, &str)) {
        let (name, one) = (quote(&line.name), self.flags.values().one(side));
        self.sheet.note(line.cell, format!("read as {one}; if {name} is {what}, pass {flag} {name}"));
    }

    /// Takes out the lines at these positions, each with a note that says what it `is`.
    pub(super) fn leave_out(&mut self, side: Side, found: &[(usize, &str)]) {
        let mut keys = HashSet::new();
        for (line, is) in found.iter().map(|&(position, is)| (&self.lines(side)[position], is)) {
            let (name, one, shape) = (quote(&line.name), self.flags.values().one(side), self.shape(side));
            let text = match &*line.name {
                "" => format!("the {shape} without a name was left out as {is}"),
                _ if is == "labels" => {
                    format!("{name} was left out as {is}; if they are the names, pass --agent-column {name}")
                }
                _ => format!("{name} was left out as {is}; if it is {one}, pass --keep {name}"),
            };
            self.sheet.note(line.cell, text);
            keys.insert(line.key);
        }
        self.lines_mut(side).retain(|line| !keys.contains(&line.key));
    }

    /// Applies `--ignore` and `--keep`.
    pub(super) fn obey(&mut self) -> Result<(), Failure> {
        let flags = self.flags;
        for (flag, names) in [("--keep", &flags.keep), ("--ignore", &flags.ignore)] {
            for name in names {
                let mut found = self.in_columns().is_none() && self.sheet.headed(name)?.is_some();
                for line in
                    self.agents.iter_mut().chain(&mut self.chores).filter(|it| name::is_same(&it.name, name))
                {
                    (found, line.kept) = (true, true);
                }
                if !found {
                    return Err(Failure::of(
                        &self.sheet.file,
                        format!("{flag} {} names no row and no column", quote(name)),
                    ));
                }
            }
        }
        for side in Side::BOTH {
            self.lines_mut(side).retain(|line| !(line.kept && flags.ignores(&line.name)));
        }
        Ok(())
    }

    pub(super) fn refuse_bad_names(&self) -> Result<(), Failure> {
        for side in [Side::Chores, Side::Agents] {
            let mut seen = HashSet::with_capacity(self.lines(side).len());
            for line in self.lines(side) {
                if line.name.is_empty() {
                    return Err(self.sheet.refuse_nameless(line.cell));
                } else if let Some(fault) = line.name.split(' ').find(|part| is_fault(part) && !line.kept) {
                    return Err(self.sheet.refuse_fault(line.cell, fault, "it needs a name"));
                } else if !seen.insert(&line.name) {
                    let first = self.lines(side).iter().find(|first| first.name == line.name);
                    return Err(self.refuse_twin(side, first.unwrap_or(line), line));
                }
            }
        }
        self.agents.first().map(drop).ok_or_else(|| self.sheet.refuse_header("no agent follows the header"))
    }

    pub(super) fn refuse_twin(&self, side: Side, first: &Line, second: &Line) -> Failure {
        let cause = match self.in_columns() == Some(side) {
            true => format!("column {} has this name too", first.cell.column + 1),
            false => format!("row {} has the name {} too", first.cell.row + 1, quote(&first.name)),
        };
        self.sheet.refuse(second.cell, cause)
    }
}
