//! The forms of output.

mod constrained;
pub mod cover;
pub mod csv;
mod explanation;
pub mod grid;
pub mod json;
mod loads;
mod moves;
pub mod names;
mod opening;
mod rota;
pub mod stop;
pub mod text;
pub mod verdict;
mod wrap;

use crate::table::Table;
use cover::Cover;
use explanation::Comparisons;
use fairchore::{
    Breach, Certificate, Comparison, Explanation, Handover, JustifiedEnvy, Number, Options, Properties,
    Report, Result, Share, Solution,
};

/// What a solution and a report have in common.
pub struct Outcome<'a> {
    table: &'a Table,
    /// By agent, then chore, in the file's order; each pair once, and none of 0 copies.
    shares: Vec<Share>,
    /// In the same form.
    pins: Vec<Share>,
    previous: Option<&'a [Share]>,
    /// By agent, in the file's order.
    breaches: Vec<Breach>,
    properties: Properties,
    justified_envy: Option<JustifiedEnvy>,
    /// From `check`, worst first.
    envious: Vec<Comparison>,
    /// Whether the search has found them all.
    has_all_envious: bool,
    improvement: Vec<Handover>,
    comparisons: Option<Comparisons>,
    /// As the library gives them: see [`Table::unscaled`].
    costs: Vec<Number>,
    /// With a history, the costs with it.
    totals: Option<Vec<Number>>,
    loads: Vec<Number>,
    load_bound: Option<&'a Number>,
    certificate: Option<&'a Certificate>,
    /// The efficiency gap. At 1 it claims nothing.
    gap: f64,
    cover: Cover,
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
            shares: merged(table, solution.shares()),
            pins: merged(table, pins),
            previous,
            breaches: Vec::new(),
            properties: solution.properties(),
            justified_envy: solution.justified_envy().cloned(),
            envious: Vec::new(),
            has_all_envious: true,
            improvement: Vec::new(),
            comparisons: None,
            costs: each(table.agents.len(), |agent| solution.cost(agent))?,
            totals: totals(table, |agent| solution.total_cost(agent))?,
            loads: each(table.agents.len(), |agent| solution.load(agent))?,
            load_bound: solution.load_bound(),
            certificate: solution.certificate(),
            gap: solution.efficiency_gap(),
            cover: [listed(table, |it| solution.unfilled(it))?, listed(table, |it| solution.extra(it))?],
        })
    }

    /// `shares` are those that were judged. If they break rules, that was done without rules, and says nothing
    /// of fPO or justified envy under them.
    pub fn of_report(
        table: &'a Table,
        shares: &[Share],
        pins: &[Share],
        explanation: &'a Explanation,
        mut breaches: Vec<Breach>,
        full: bool,
    ) -> Result<Self> {
        let (report, options) =
            (explanation.report(), &Options::new().effort(if full { f64::INFINITY } else { 1.0 }));
        let ((envious, has_all_envious), improvement) = match breaches[..] {
            [] => (explanation.envious(options)?, explanation.improvement(options)?),
            _ => ((Vec::new(), true), Vec::new()),
        };
        let worst = envious.first().and_then(|worst| worst.justified_envy.as_ref());
        breaches.sort_by_key(|breach| table.agent(breach.agent).key);
        let mut properties = report.properties();
        properties.fpo &= breaches.is_empty();
        properties.justified_wef1 &= breaches.is_empty();
        Ok(Self {
            table,
            gap: if breaches.is_empty() { report.efficiency_gap() } else { 1.0 },
            cover: [listed(table, |it| report.unfilled(it))?, listed(table, |it| report.extra(it))?],
            shares: merged(table, shares),
            pins: merged(table, pins),
            previous: None,
            justified_envy: worst.or(report.justified_envy()).filter(|_| breaches.is_empty()).cloned(),
            envious,
            has_all_envious,
            improvement,
            comparisons: None,
            breaches,
            properties,
            costs: each(table.agents.len(), |agent| report.cost(agent))?,
            totals: totals(table, |agent| report.total_cost(agent))?,
            loads: each(table.agents.len(), |agent| report.load(agent))?,
            load_bound: None,
            certificate: report.certificate().filter(|_| properties.fpo),
        })
    }

    fn aims_at_fairness(&self) -> bool {
        self.load_bound.is_none()
    }

    /// Whether a solver aimed at wEF1, and rules kept it from that.
    pub fn misses_wef1(&self) -> bool {
        self.aims_at_fairness() && !self.properties.wef1 && self.table.rules.are_given()
    }

    /// Whether a solver aimed at fairness, and left open whether there is justified envy.
    pub fn is_undecided(&self) -> bool {
        self.aims_at_fairness() && !self.properties.justified_wef1 && self.justified_envy.is_none()
    }

    /// Takes the verdict on justified envy from a report on the same shares.
    pub fn decide_by(&mut self, report: &Report) {
        self.properties.justified_wef1 = report.properties().justified_wef1;
        self.justified_envy = report.justified_envy().cloned();
    }

    /// For `--explain`. A plan that breaks rules has no verdict to explain.
    pub fn compare_by(&mut self, explanation: &Explanation, full: bool) -> Result<()> {
        let compare = || Comparisons::new(self.table, explanation, full);
        self.comparisons = self.breaches.is_empty().then(compare).transpose()?;
        Ok(())
    }

    /// What every rival allocation must keep too.
    fn kept(&self) -> Option<&'static str> {
        match (self.table.rules.are_given(), !self.pins.is_empty()) {
            (true, true) => Some("the rules and the pins"),
            (true, false) => Some("the rules"),
            (false, true) => Some("the pins"),
            (false, false) => None,
        }
    }

    fn bundle(&self, agent: usize) -> &[Share] {
        let own = self.table.agents[agent].key;
        let start = |key| self.shares.partition_point(|share| self.table.agent(share.agent).key < key);
        &self.shares[start(own)..start(own + 1)]
    }

    pub fn held(&self, agent: usize) -> u128 {
        self.bundle(agent).iter().map(|share| u128::from(share.copies)).sum()
    }

    /// How many of a share's copies are pinned.
    fn pinned(&self, share: &Share) -> u64 {
        let pin = self.pins.binary_search_by_key(&self.table.position(share), |pin| self.table.position(pin));
        pin.map_or(0, |at| self.pins[at].copies)
    }

    /// The verdict of `check`. Under constraints, efficiency is reported apart.
    pub fn passed(&self) -> bool {
        self.properties.justified_wef1 && (self.properties.fpo || self.table.rules.has_constraints())
    }
}

fn copies_of(copies: u64, chore: &str) -> String {
    if copies == 1 { chore.into() } else { format!("{copies} × {chore}") }
}

fn each(count: usize, number: impl Fn(u32) -> Result<Number>) -> Result<Vec<Number>> {
    (0..).take(count).map(number).collect()
}

fn totals(table: &Table, total: impl Fn(u32) -> Result<Number>) -> Result<Option<Vec<Number>>> {
    table.history_from.as_ref().map(|_| each(table.agents.len(), total)).transpose()
}

/// The chores that have any such `copies`, in the file's order.
fn listed(table: &Table, copies: impl Fn(u32) -> Result<u64>) -> Result<Vec<(u32, u64)>> {
    let chores = if table.rules.has_cover() { table.chores_in_file_order() } else { Vec::new() };
    let counted = chores.into_iter().map(|chore| Ok((chore, copies(chore)?)));
    counted.filter(|it| !matches!(it, Ok((_, 0)))).collect()
}

/// The library has accepted the shares, so no sum passes a chore's copies.
fn merged(table: &Table, shares: &[Share]) -> Vec<Share> {
    let mut shares: Vec<Share> = shares.iter().copied().filter(|share| share.copies > 0).collect();
    shares.sort_by_cached_key(|share| table.position(share));
    shares.dedup_by(|next, kept| {
        let same = (next.agent, next.chore) == (kept.agent, kept.chore);
        if same {
            kept.copies += next.copies;
        }
        same
    });
    shares
}
