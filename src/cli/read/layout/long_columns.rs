//! Tells a long table from a matrix, and finds its columns.

use super::corner;
use crate::args::Reading;
use crate::failure::Failure;
use crate::grammar::content::is_numeric;
use crate::grammar::number::is_digits;
use crate::grammar::role::{Role, Side};
use crate::grammar::words::{self, Grade, Sense};
use crate::name::{self, quote};
use crate::read::cells::Sheet;
use std::collections::HashSet;

pub struct Columns {
    pub agent: u32,
    pub chore: u32,
    pub cost: u32,
    pub weight: Option<u32>,
    pub copies: Option<u32>,
    unused: Vec<u32>,
}

/// The columns that have no use yet.
struct Free<'a> {
    sheet: &'a Sheet,
    columns: Vec<(u32, Role)>,
}

impl Free<'_> {
    fn take(&mut self, column: Option<u32>) -> Option<u32> {
        self.columns.retain(|&(other, _)| Some(other) != column);
        column
    }

    fn matching(&self, fits: impl Fn(u32, Role) -> bool) -> Vec<u32> {
        self.columns.iter().filter(|&&(column, role)| fits(column, role)).map(|&(column, _)| column).collect()
    }

    /// The column headed `word`, or else all of the first role that any column has.
    fn best(&self, word: &str, roles: &[Role]) -> Vec<u32> {
        let exact = self.matching(|column, _| self.sheet.heading(column).eq_ignore_ascii_case(word));
        let by_role = roles.iter().map(|&wanted| self.matching(|_, role| role == wanted));
        [exact].into_iter().chain(by_role).find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn names(&mut self, side: Side) -> Vec<u32> {
        let roles = [Role::Names(Some(side)), Role::Identifiers(Some(side))];
        let found = self.best(side.noun(), &roles);
        self.take(found.first().copied());
        found
    }

    /// The column of a side that has no heading of its own: `Name`, or the one column of text.
    fn other_names(&mut self, known: Option<u32>) -> Option<u32> {
        let texts = self.matching(|column, role| role != Role::Remarks && self.sheet.holds_text(column));
        let by_text = Some(&texts)
            .filter(|texts| texts.len() == 1 && known.is_some_and(|known| repeats(self.sheet, known)));
        let found = self
            .best("name", &[Role::Names(None)])
            .first()
            .or(by_text.and_then(|texts| texts.first()))
            .copied();
        self.take(found)
    }

    /// The candidates for the weights or the copies.
    fn amounts(&mut self, flag: &Option<String>, word: &str, role: fn(Grade) -> Role) -> Vec<u32> {
        let found = match flag {
            Some(wanted) => self.matching(|column, _| name::matches(self.sheet.heading(column), wanted)),
            None => self.best(word, &[role(Grade::Sure), role(Grade::Likely)]),
        };
        self.take(found.first().copied());
        found
    }
}

impl Columns {
    pub fn find(sheet: &Sheet, reading: &Reading) -> Result<Option<Self>, Failure> {
        let mut free = Free { sheet, columns: corner::first_columns(sheet, reading) };
        if reading.chores_in.is_some() || sheet.rows.is_empty() {
            return Ok(None);
        }
        let agents = match free.take(corner::flagged(sheet, reading)?) {
            Some(column) => vec![column],
            None => free.names(Side::Agents),
        };
        let chores = free.names(Side::Chores);
        let agent = agents.first().copied().or_else(|| free.other_names(chores.first().copied()));
        let chore = chores.first().copied().or_else(|| free.other_names(agent));
        let Some((agent, chore)) = agent.zip(chore) else { return Ok(None) };

        let mut costs = free.best("cost", &[Role::Costs]);
        if costs.is_empty() {
            costs = free.matching(|column, _| words::means(sheet.heading(column), Sense::Cost));
        }
        free.take(costs.first().copied());
        let weights = free.amounts(&reading.weight_column, "weight", Role::Weights);
        let copies = free.amounts(&reading.copies_row, "copies", Role::Copies);
        let numbers = free.matching(|column, _| {
            !corner::is_serial(sheet, column) && sheet.column(column).take(100).any(is_numeric)
        });

        // Without a repeated name, the rows could be those of a matrix with chores such as "Job" and "Time".
        let both_repeat = repeats(sheet, agent) && repeats(sheet, chore);
        let is_headed = |column, word| sheet.heading(column).eq_ignore_ascii_case(word);
        let may_be_classic = |cost| {
            is_headed(agent, "agent")
                && !(is_headed(chore, "chore") && is_headed(cost, "cost"))
                && !repeats(sheet, agent)
        };
        let numbers_chores = |cost| sheet.column(chore).all(is_digits) && !may_be_classic(cost);
        let has_copies_row = sheet.column(agent).any(|text| text.eq_ignore_ascii_case("copies"));
        let fits = match (&costs[..], &numbers[..]) {
            _ if both_repeat => !(costs.is_empty() && numbers.is_empty()),
            (&[cost], []) => (sheet.holds_text(chore) || numbers_chores(cost)) && !has_copies_row,
            ([], [_]) | ([_, ..], _) => repeats(sheet, agent) && sheet.holds_text(chore),
            _ => false,
        };
        if !fits {
            return Ok(None);
        }
        let costs = if costs.is_empty() { numbers } else { costs };
        for (found, what, remedy) in [
            (&agents, "agents", "pass --agent-column with one"),
            (&chores, "chores", "leave one out with --ignore"),
            (&costs, "costs", "leave one out with --ignore"),
            (&weights, "weights", "pass --weight-column with one"),
            (&copies, "copies", "pass --copies-row with one"),
        ] {
            if let [first, second, ..] = found[..] {
                let [first, second] = [first, second].map(|column| quote(sheet.heading(column)));
                return Err(
                    sheet.refuse_header(format!("{first} and {second} could both hold the {what}; {remedy}"))
                );
            }
        }
        free.take(Some(costs[0]));
        let unused = free.matching(|_, _| true);
        Ok(Some(Self {
            agent,
            chore,
            cost: costs[0],
            weight: weights.first().copied(),
            copies: copies.first().copied(),
            unused,
        }))
    }

    /// Notes whatever the headings did not say in so many words.
    pub fn tell(&self, sheet: &Sheet, notes: &mut Vec<String>) {
        let mut note = |column, text: &str| notes.push(sheet.place(sheet.in_header(column)).note(text));
        if !sheet.holds_text(self.chore) && !repeats(sheet, self.agent) {
            note(
                self.chore,
                "read as the names of chores; if it holds the costs of one, pass --chores-in columns",
            );
        }
        if Role::of(sheet.heading(self.cost)) != Role::Costs {
            note(self.cost, "read as the costs");
        }
        for (column, word, what) in [(self.weight, "weight", "weights"), (self.copies, "copies", "copies")] {
            if let Some(column) = column.filter(|&column| !sheet.heading(column).eq_ignore_ascii_case(word)) {
                note(column, &format!("read as the {what}"));
            }
        }
        for &column in &self.unused {
            let may_count = !corner::is_serial(sheet, column) && !sheet.holds_text(column);
            let remedy = "; if it gives weights or copies, pass --weight-column or --copies-row";
            note(column, &format!("this column was left out{}", if may_count { remedy } else { "" }));
        }
    }
}

fn repeats(sheet: &Sheet, column: u32) -> bool {
    let mut seen = HashSet::new();
    sheet.column(column).any(|text| !text.is_empty() && !seen.insert(text))
}
