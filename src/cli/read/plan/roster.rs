//! Finds a table's agents and chores by the names in a plan.

use super::Kind;
use crate::failure::Failure;
use crate::grammar::role::{Role, Side};
use crate::grammar::words::Grade;
use crate::name::{self, quote};
use crate::place::Cell;
use crate::read::{Context, cells::Sheet};
use crate::table::Table;
use fairchore::Share;
use std::collections::{HashMap, HashSet};

/// Each share, with the cell to show if something is wrong with it.
pub type Shares = Vec<(Share, Cell)>;

/// Of each side, so many unknown names are told one by one. A plan from last year may have a million.
const MOST_TOLD: usize = 10;

pub struct Roster<'a> {
    table: &'a Table,
    /// By side. An agent of weight 0 has no index.
    indices: [HashMap<&'a str, Option<u32>>; 2],
    kind: Kind,
    context: &'a Context<'a>,
    /// For each agent, whether the plan has named it, with a share or without.
    pub is_named: Vec<bool>,
    /// Whether the plan names agents apart from their shares, and so has the idle ones too.
    pub lists_agents: bool,
    told: [HashSet<String>; 2],
}

impl<'a> Roster<'a> {
    pub fn new(table: &'a Table, kind: Kind, context: &'a Context) -> Self {
        let agents = table.agents.iter().map(|agent| &*agent.name).zip((0..).map(Some));
        let chores = table.chores.iter().map(|chore| &*chore.name).zip((0..).map(Some));
        let indices =
            [agents.chain(table.away.iter().map(|name| (&**name, None))).collect(), chores.collect()];
        Self {
            table,
            indices,
            kind,
            context,
            is_named: vec![false; table.agents.len()],
            lists_agents: false,
            told: Default::default(),
        }
    }

    /// The names of a list are not cleaned, a date has two spellings, a workbook's value may stand for its name, and a
    /// label may end in a colon.
    fn get(&self, side: Side, text: &str) -> Option<Option<u32>> {
        let indices = &self.indices[side as usize];
        let get = |cell: &str| name::spellings(cell).find_map(|name| indices.get(name));
        let in_full = || text.replacen(' ', "T", 1) + ":00";
        get(text)
            .or_else(|| get(&name::clean(text)))
            .or_else(|| get(&name::of_date(text).unwrap_or_else(in_full)))
            .or_else(|| get(&self.unaliased(text)?))
            .or_else(|| get(text.strip_suffix(':')?))
            .copied()
    }

    fn unaliased(&self, text: &str) -> Option<String> {
        let aliases = Some(&self.table.aliases).filter(|aliases| !aliases.is_empty())?;
        let word = |word| aliases.get(word).map_or(word, String::as_str);
        let whole = aliases.get(&name::of_date(text).unwrap_or_else(|| text.into())).cloned();
        Some(whole.unwrap_or_else(|| text.split(' ').map(word).collect::<Vec<_>>().join(" ")))
    }

    fn unknown(&self, side: Side, place: &str, cause: String) -> Result<(), Failure> {
        let plan = match (self.kind, side) {
            (Kind::Current | Kind::Pins, _) => return Err(Failure::of(place, cause)),
            (Kind::History, Side::Chores) => {
                let remedy =
                    "add it there with its costs and 0 copies, or give past totals with --history-column";
                return Err(Failure::of(place, format!("{cause}; {remedy}")));
            }
            (Kind::History, Side::Agents) => "history",
            (Kind::Previous, _) => "previous plan",
        };
        self.context.note(place, format!("{cause}; that part of the {plan} was left out"));
        Ok(())
    }

    pub fn index(&self, side: Side, text: &str) -> Option<u32> {
        self.get(side, text)?
    }

    pub fn knows(&self, side: Side, text: &str) -> bool {
        self.get(side, text).is_some()
    }

    /// How many of a column's first cells are names of this side.
    pub fn names_in(&self, sheet: &Sheet, side: Side, column: u32) -> usize {
        sheet.column(column).take(100).filter(|text| self.knows(side, text)).count()
    }

    /// Whether a row with these names is a total for its name on `side`. `Total cleanup` beside a real agent is
    /// more likely a chore that the table lacks.
    pub fn is_total(&self, side: Side, names: [&str; 2]) -> bool {
        let (text, beside) = (names[side as usize], names[side.other() as usize]);
        !self.knows(side, text)
            && match Role::of(text) {
                Role::Total(grade) => grade == Grade::Sure || !self.knows(side.other(), beside),
                _ => false,
            }
    }

    /// The share that these cells name. `None` if it is left out.
    pub fn share(&mut self, sheet: &Sheet, cells: [Cell; 2], copies: u64) -> Result<Option<Share>, Failure> {
        if let Some(&cell) = cells.iter().find(|&&cell| sheet.text(cell).is_empty()) {
            return Err(sheet.refuse_nameless(cell));
        }
        let place = |side| sheet.place(cells[side as usize]).to_string();
        self.named(cells.map(|cell| sheet.text(cell)), copies, place)
    }

    /// The same for names from anywhere. `place` says where each stands.
    pub fn named(
        &mut self,
        [agent, chore]: [&str; 2],
        copies: u64,
        place: impl Fn(Side) -> String,
    ) -> Result<Option<Share>, Failure> {
        if copies == 0 && self.get(Side::Agents, agent) == Some(None) {
            return Ok(None);
        }
        let agent = self.find(Side::Agents, agent, &place)?;
        if self.kind == Kind::History && (agent.is_none() || copies == 0) {
            return Ok(None);
        }
        let chore = self.find(Side::Chores, chore, &place)?;
        Ok(agent.zip(chore).map(|(agent, chore)| Share { agent, chore, copies }))
    }

    /// For a name that stands in the plan without a share.
    pub fn mention(&mut self, sheet: &Sheet, side: Side, cell: Cell) -> Result<(), Failure> {
        match sheet.text(cell) {
            "" => Err(sheet.refuse_nameless(cell)),
            text if self.attend(side, text) || (self.kind, side) == (Kind::History, Side::Chores) => Ok(()),
            text => self.find(side, text, |_| sheet.place(cell).to_string()).map(drop),
        }
    }

    /// Whether the table has the name. An agent is then marked as named.
    pub fn attend(&mut self, side: Side, text: &str) -> bool {
        let found = self.get(side, text);
        if let (Side::Agents, Some(Some(agent))) = (side, found) {
            (self.is_named[agent as usize], self.lists_agents) = (true, true);
        }
        found.is_some()
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Counts the unknown names that were not told.
    pub fn finish(&self, file: &str) -> Result<(), Failure> {
        for side in Side::BOTH {
            if let more @ 1.. = self.told[side as usize].len().saturating_sub(MOST_TOLD) {
                self.unknown(
                    side,
                    file,
                    format!("{} lacks {more} more of its {}s", self.table.file, self.table.values.noun(side)),
                )?;
            }
        }
        Ok(())
    }

    fn find(
        &mut self,
        side: Side,
        text: &str,
        place: impl Fn(Side) -> String,
    ) -> Result<Option<u32>, Failure> {
        let found = self.get(side, text);
        if let Some(Some(index)) = found {
            if side == Side::Agents {
                self.is_named[index as usize] = true;
            }
            return Ok(Some(index));
        }
        let (told, file) = (&mut self.told[side as usize], &self.table.file);
        if !told.insert(name::clean(text)) || told.len() > MOST_TOLD {
            return Ok(None);
        }
        let cause = if found.is_some() {
            format!("{} has weight 0 in {file}, and can take nothing", quote(text))
        } else {
            let near = self.indices[side as usize].keys().filter(|name| name::matches(name, text)).min();
            let hint = near
                .map_or(String::new(), |near| format!("; letter case counts, and it has {}", quote(near)));
            format!("{file} has no {} {}{hint}", self.table.values.noun(side), quote(text))
        };
        self.unknown(side, &place(side), cause).map(|()| None)
    }
}
