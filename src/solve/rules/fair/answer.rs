//! From a flow in doubles to an allocation that the judge has found fPO.

use super::score::Score;
use super::search::Search;
use crate::Report;
use crate::allocation::Allocation;
use crate::check::rules::judge;
use crate::halt::{Halt, Result};
use crate::meter::{Budget, Meter};
use crate::solve::tuning::flow::{REFUSALS, SPARSE_PROOF, SPARSE_TOLERANCE, TIE_BREAK};
use crate::solve::tuning::follows_chains;

pub struct Answer {
    pub report: Report,
    /// It depends on the allocation alone, even in its rounding.
    pub score: Score,
}

impl Answer {
    /// The search's flow is left with the allocation, and needs to be settled.
    pub fn new(report: Report, search: &mut Search, meter: &mut Meter) -> Result<Self> {
        search.flow.load(report.allocation.shares(), meter)?;
        search.envy.recount(&search.flow, meter)?;
        let (Score { justified, feasible }, holds) =
            (search.envy.score(&search.flow, meter)?, report.properties());
        let judged = |holds: bool, amount: f64| if holds { 0.0 } else { amount.max(f64::MIN_POSITIVE) };
        let score = Score {
            justified: judged(holds.justified_wef1, justified),
            feasible: judged(holds.feasible_wef1, feasible),
        };
        Ok(Self { report, score })
    }

    pub fn is_good(&self) -> bool {
        self.report.properties().justified_wef1
    }

    pub fn or_better(self, other: Self) -> Self {
        if other.score.rank(&self.report.model) < self.score.rank(&self.report.model) { other } else { self }
    }

    /// Whether it has no more envy than a fresh answer. Where chains are not followed, the amounts are too rough to be worth moves.
    pub fn is_as_good_as(&self, Self { score, report }: &Self) -> bool {
        match follows_chains(&report.model) {
            true => self.score.rank(&report.model) <= score.rank(&report.model),
            false => {
                self.score.justified <= SPARSE_TOLERANCE * score.justified
                    && (self.score.feasible == 0.0 || score.feasible > 0.0)
            }
        }
    }
}

/// The best flow of a run, if the judge accepts it. Costs that only doubles take for ties can make it refuse. The search then
/// makes an exchange from the judge's witness and goes on; and in the end it takes the flow that is exactly cheapest.
pub fn proven(search: &mut Search, goal: Score, budget: Budget, meter: &mut Meter) -> Result<Answer> {
    let (matrix, network) = (search.flow.matrix, search.flow.network);
    let is_brief = !follows_chains(&network.model);
    for _ in 0..REFUSALS {
        let allocation = Allocation::new(network.agents(), search.best.shares.iter().copied(), meter)?;
        let centre = match (matrix.spread() < 1.0, is_brief) {
            (true, true) => break,
            (true, false) => search.off_the_ties(meter)?,
            (false, true) => Some(search.restore(meter).and_then(|()| search.flow.strict_factors(meter))?),
            (false, false) => None,
        };
        let guess = matrix.real_factors(centre.as_ref().unwrap_or(&search.best.factors))?;
        let verdict = |meter: &mut Meter| judge(network, allocation, Some(&guess), None, meter);
        // In a sparse table, ties hang together in long chains, whose exact factors can take thousands of bits.
        let verdict = match network.model.costs.is_very_sparse() {
            true => meter.within(SPARSE_PROOF.of(&network.model), verdict)?,
            false => Some(verdict(meter)?),
        };
        let Some((report, refutation)) = verdict else { break };
        let Some(refutation) = refutation else { return Answer::new(report, search, meter) };
        meter.statistics.refusals += 1;
        if !meter.has_left(budget) {
            break;
        }
        let mut exchanges = refutation.exchanges();
        let exchange = exchanges.nth(search.random.below(exchanges.len())).ok_or(Halt::Rejected)?;
        search.flow.settle(&search.best.factors, meter)?;
        search.flow.load(&search.best.shares, meter)?;
        search.flow.exchange(exchange)?;
        search.flow.settle(&search.best.factors, meter)?;
        search.start(goal, meter)?;
        search.descend(budget, meter)?;
    }
    search.restore(meter)?;
    // Each tie that is left would cost a search for an exact cycle.
    let margin = if is_brief { TIE_BREAK * matrix.spread() } else { 0.0 };
    let factors = search.perturbed(margin)?;
    let (allocation, factors) = search.flow.cheapest(&factors, meter)?;
    match judge(network, allocation, Some(&factors), None, meter)? {
        (report, None) => Answer::new(report, search, meter),
        _ => Err(Halt::Rejected),
    }
}
