//! A solver's verified answer.

use super::rate_of_agent;
use crate::number::Exact;
use crate::util::memory;
use crate::{Certificate, Error, JustifiedEnvy, Number, Properties, Report, Result, Share};
use alloc::vec::Vec;
use core::fmt;

/// The algorithm that found an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// The paper's algorithm for at most three agent types.
    ThreeAgentTypes,
    /// The paper's algorithm for at most two chore types.
    TwoChoreTypes,
    /// The weighted picking sequence, reversed.
    PickingSequence,
    /// The search for any instance.
    MarketSearch,
    /// The search for the least largest load among fPO allocations.
    EvenLoads,
    /// The search for the least largest load among all allocations.
    Makespan,
    /// The search for a fair allocation under rules.
    FlowSearch,
    /// The search for a fair allocation under constraints.
    Annealing,
    /// The market for goods.
    Goods,
    /// The algorithm of Wu, Zhang and Zhou for bivalued chores.
    Bivalued,
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::ThreeAgentTypes => "three agent types",
            Self::TwoChoreTypes => "two chore types",
            Self::PickingSequence => "picking sequence",
            Self::MarketSearch => "market search",
            Self::EvenLoads => "even loads",
            Self::Makespan => "makespan",
            Self::FlowSearch => "flow search",
            Self::Annealing => "annealing",
            Self::Goods => "goods",
            Self::Bivalued => "bivalued",
        })
    }
}

/// What ended a search before its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The [progress callback](crate::Options::progress).
    Cancelled,
    /// The [step limit](crate::Options::step_limit).
    StepLimit,
}

/// How much work a solve took, warm starts and abandoned attempts included. Counts stop at `u64::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Rounds of a solver's main loop: a pick, a transfer, a payment drop, a jump or a path of transfers.
    pub steps: u64,
    /// Copies that moved from one agent to another.
    pub transfers: u64,
    /// How often a set of payments was lowered.
    pub payment_drops: u64,
    /// How often a solver gave up a start and began again.
    pub restarts: u64,
    /// How often the judge refused what the market search proposed. Rounding can cause that.
    pub refusals: u64,
    /// How many of those came from a search in exact arithmetic. Any is a fault in the library, though the answer is sound.
    pub exact_refusals: u64,
    /// How often the market search ran again with more digits or a wider range.
    pub reruns: u64,
}

/// An allocation that has been verified exactly. It outlives its instance, whose cost table it shares.
pub struct Solution {
    pub(crate) report: Report,
    solver: Solver,
    pub(crate) statistics: Statistics,
    pub(crate) load_bound: Option<Number>,
    /// For each type, unless they are the certificate's.
    pub(crate) bound_rates: Option<Vec<Exact>>,
    pub(crate) moved: u64,
    pub(crate) move_cost: Option<u64>,
    pub(crate) stop: Option<Stop>,
}

impl Solution {
    pub(crate) fn new(report: Report, solver: Solver, statistics: Statistics) -> Self {
        Self {
            report,
            solver,
            statistics,
            load_bound: None,
            bound_rates: None,
            moved: 0,
            move_cost: None,
            stop: None,
        }
    }

    /// Sorted by agent and then chore: one share for each pair, and none of zero copies.
    pub fn shares(&self) -> &[Share] {
        self.report.allocation.shares()
    }

    /// The agent that holds each chore. Refused unless every chore has exactly one copy.
    pub fn owners(&self) -> Result<Vec<u32>> {
        let copies = &self.report.model.copies;
        if let Some(chore) = (0..self.chores()).find(|&chore| copies.of(chore) != 1) {
            return Err(Error::NoSingleOwner { chore: chore as u32, copies: copies.of(chore) });
        }
        let mut owners = memory::filled(self.chores(), 0)?;
        self.shares().iter().for_each(|share| owners[share.chore as usize] = share.agent);
        Ok(owners)
    }

    /// What was proven.
    pub fn properties(&self) -> Properties {
        self.report.properties()
    }

    /// Justified envy, if the judge has found any. In a large table it may give up first, and then the result has neither this nor
    /// the [property](Properties::justified_wef1); [`check`](crate::Instance::check) always decides.
    pub fn justified_envy(&self) -> Option<&JustifiedEnvy> {
        self.report.justified_envy()
    }

    /// The algorithm that found the allocation.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// How much work it took.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The number of agents.
    pub fn agents(&self) -> usize {
        self.report.agents()
    }

    /// The number of chores, not counting copies.
    pub fn chores(&self) -> usize {
        self.report.chores()
    }

    /// What an agent's bundle costs it, or for goods is worth to it. The history does not count.
    pub fn cost(&self, agent: u32) -> Result<Number> {
        self.report.cost(agent)
    }

    /// What an agent's bundle and its [history](crate::Instance::set_history) cost it together.
    pub fn total_cost(&self, agent: u32) -> Result<Number> {
        self.report.total_cost(agent)
    }

    /// An agent's [total cost](Self::total_cost) per unit of its weight.
    pub fn load(&self, agent: u32) -> Result<Number> {
        self.report.load(agent)
    }

    /// See [`Report::efficiency_gap`]. The makespan solver proves none.
    pub fn efficiency_gap(&self) -> f64 {
        self.report.efficiency_gap()
    }

    /// How many of a chore's wanted copies nobody holds, which takes [cover](crate::Instance::set_cover).
    pub fn unfilled(&self, chore: u32) -> Result<u64> {
        self.report.unfilled(chore)
    }

    /// How many copies of a chore are held beyond the wanted ones.
    pub fn extra(&self, chore: u32) -> Result<u64> {
        self.report.extra(chore)
    }

    /// A load that no allocation of the instance keeps every agent below. Only
    /// [`solve_makespan`](crate::Instance::solve_makespan) and
    /// [`solve_even_loads`](crate::Instance::solve_even_loads) give one.
    ///
    /// It is the largest of these, where a chore's *least load* is its least cost ÷ weight:
    ///
    /// - the *average*: what all copies are paid over the sum of weight ÷ [rate](Self::bound_rate). A pinned copy is
    ///   paid its holder's cost ÷ rate, and any other the least cost ÷ rate. Where that would take more than 32,768
    ///   bits to write down, as with hundreds of types, it is rounded down by less than one part in a million;
    /// - any agent's pinned load, and any unpinned chore's least load;
    /// - for even loads with forbidden pairs: the average of some of the most loaded agents, over the chores that only
    ///   they can do;
    /// - for the makespan, and each k up to 64: of the k × agents + 1 unpinned copies with the largest least loads, the
    ///   sum of the k + 1 smallest.
    ///
    /// A [history](crate::Instance::set_history) counts like pins. If it has a pair that is forbidden today, the bound is not rounded up.
    ///
    /// Under rules, the copies may be paid more, up to the least sum of cost ÷ rate of any allocation that keeps the rules.
    ///
    /// For the makespan it is then rounded up to the nearest multiple of any agent's *unit*, the greatest common divisor
    /// of its costs ÷ its weight, unless a unit is finer than 2^-32 of the bound.
    pub fn load_bound(&self) -> Option<&Number> {
        self.load_bound.as_ref()
    }

    /// An agent's rate in the [load bound](Self::load_bound), if there is one. Rates are positive, and agent 0's is 1.
    pub fn bound_rate(&self, agent: u32) -> Result<Option<Number>> {
        let rates = self.bound_rates.as_deref().or(self.certificate().map(Certificate::rates));
        let rates = rates.filter(|_| self.load_bound.is_some());
        rates.map(|rates| rate_of_agent(&self.report.model, rates, agent)).transpose()
    }

    /// What stopped [`solve_makespan`](crate::Instance::solve_makespan), if anything did. The allocation is then the best
    /// so far, and is verified like any other. So it is for [`solve`](crate::Instance::solve) under constraints. The other solvers end in
    /// an error instead.
    pub fn stopped(&self) -> Option<Stop> {
        self.stop
    }

    /// How many copies that had a holder in the [previous plan](crate::Options::previous) have another now, up to
    /// `u64::MAX`. Copies that are new or gone do not count, and without a previous plan it is 0.
    pub fn moved(&self) -> u64 {
        self.moved
    }

    /// What those moves cost, by the [move costs](crate::Options::move_costs). Without any, and from any solver but the makespan's, it is their number.
    pub fn move_cost(&self) -> u64 {
        self.move_cost.unwrap_or(self.moved)
    }

    /// The proof of fPO. Only the picking sequence, the makespan solver and the search under constraints can end without one.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.report.certificate()
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("shares", &self.shares())
            .field("properties", &self.properties())
            .field("solver", &self.solver)
            .field("statistics", &self.statistics)
            .finish_non_exhaustive()
    }
}
