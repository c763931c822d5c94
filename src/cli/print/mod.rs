//! The three forms of output.

pub mod csv;
mod decimal;
pub mod json;
mod loads;
mod moves;
mod opening;
pub mod stop;
pub mod text;
mod verdict;
mod wrap;

use crate::table::Table;
use fairchore::{Certificate, Number, Properties, Report, Result, Share, Solution};

/// What a solution and a report have in common.
pub struct Outcome<'a> {
    table: &'a Table,
    /// By agent, then chore; each pair once, and none of 0 copies.
    shares: Vec<Share>,
    /// In the same form.
    pins: Vec<Share>,
    previous: Option<&'a [Share]>,
    properties: Properties,
    /// As the library gives them: see [`Table::unscaled`].
    costs: Vec<Number>,
    loads: Vec<Number>,
    load_bound: Option<&'a Number>,
    certificate: Option<&'a Certificate>,
}

impl<'a> Outcome<'a> {
    pub fn of_solution(
        table: &'a Table,
        solution: &'a Solution,
        pins: &[Share],
        previous: Option<&'a [Share]>,
    ) -> Result<Self> {
        Ok(Self {
            table,
            shares: merged(solution.shares()),
            pins: merged(pins),
            previous,
            properties: solution.properties(),
            costs: each(table.agents.len(), |agent| solution.cost(agent))?,
            loads: each(table.agents.len(), |agent| solution.load(agent))?,
            load_bound: solution.load_bound(),
            certificate: solution.certificate(),
        })
    }

    /// `shares` are those that `report` judges.
    pub fn of_report(table: &'a Table, shares: &[Share], pins: &[Share], report: &'a Report) -> Result<Self> {
        Ok(Self {
            table,
            shares: merged(shares),
            pins: merged(pins),
            previous: None,
            properties: report.properties(),
            costs: each(table.agents.len(), |agent| report.cost(agent))?,
            loads: each(table.agents.len(), |agent| report.load(agent))?,
            load_bound: None,
            certificate: report.certificate(),
        })
    }

    /// Whether the text will say that wEF1 fails for the pins' sake.
    pub fn excuses_envy_by_pins(&self) -> bool {
        !self.properties.wef1 && !self.pins.is_empty() && self.load_bound.is_none()
    }

    /// The verdict of `check`.
    pub fn passed(&self) -> bool {
        self.properties.feasible_wef1 && self.properties.fpo
    }
}

fn copies_of(copies: u64, chore: &str) -> String {
    if copies == 1 { chore.into() } else { format!("{copies} × {chore}") }
}

fn each(count: usize, number: impl Fn(u32) -> Result<Number>) -> Result<Vec<Number>> {
    (0..).take(count).map(number).collect()
}

/// The library has accepted the shares, so no sum passes a chore's copies.
fn merged(shares: &[Share]) -> Vec<Share> {
    let mut shares: Vec<Share> = shares.iter().copied().filter(|share| share.copies > 0).collect();
    shares.sort_unstable_by_key(|share| (share.agent, share.chore));
    shares.dedup_by(|next, kept| {
        let same = (next.agent, next.chore) == (kept.agent, kept.chore);
        if same {
            kept.copies += next.copies;
        }
        same
    });
    shares
}
