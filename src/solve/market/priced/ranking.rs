//! What the search evens out: an agent's two priorities, as its total gives them.
//!
//! An agent needs work if its priority *as a taker* is below another's *as a giver*. An agent with nothing that can move
//! has a priority of zero as a giver.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::state::{Bundles, Objective, Problem, Total};
use crate::util::{NONE, memory};
use alloc::vec::Vec;

pub(super) enum Ranking<N> {
    /// The load, and the load without the costliest batch. Divided by the rate, they are levels.
    Levels {
        /// Each agent's costliest pinned copy, if that may be the one left out.
        pinned_tops: Vec<N>,
    },
    /// The load with one more copy, and the load. So nobody is given work just to keep up.
    Loads {
        /// What each agent expects a copy to cost: the costliest that it has held. If empty, nothing.
        next: Vec<N>,
        /// Whether an agent with a single chore counts as having none to give. A pull would only pass it around.
        spares_loners: bool,
    },
}

impl<N: Scalar> Ranking<N> {
    /// An idle agent keeps what it has learnt to expect under the `old` ranking.
    pub fn new(problem: Problem<N>, bundles: &Bundles, old: &Self, meter: &mut Meter) -> Result<Self> {
        let agents = 0..problem.model.agents();
        if problem.objective == Objective::Fairness {
            // A fresh plan can afford to be stricter than wEF1; a previous one should not be displaced for that.
            let agents = if bundles.has_origins() { 0..problem.pinned.len() } else { 0..0 };
            let top = |agent: usize| N::from_exact(problem.precision, &problem.pinned[agent].costliest);
            return Ok(Self::Levels { pinned_tops: memory::collect(agents.map(top))? });
        }
        let learnt = |agent| {
            old.lookahead(agent).filter(|_| bundles.agent_size(agent) == 0).cloned().unwrap_or(N::ZERO)
        };
        let mut next = memory::collect(agents.map(learnt))?;
        for ty in 0..problem.model.types() {
            let is_new = |&agent: &usize| {
                bundles.agent_size(agent) == 0 && old.lookahead(agent).is_none_or(|it| *it <= N::ZERO)
            };
            let mut empty = problem.agents(ty).filter(is_new).peekable();
            if empty.peek().is_some() {
                meter.poll(problem.row(ty).len())?;
                let cheapest = problem.row(ty).map(|it| it.1).fold(N::INFINITY, N::lesser);
                empty.filter(|_| cheapest < N::INFINITY).for_each(|agent| next[agent] = cheapest.clone());
            }
        }
        Ok(Self::Loads { next, spares_loners: true })
    }

    /// By the loads as they are; where the nodes are chores, with one more copy for a taker.
    pub fn for_pushing(bundles: &Bundles, agents: usize) -> Result<Self> {
        let next = memory::filled(if bundles.nodes_are_chores() { agents } else { 0 }, N::ZERO)?;
        Ok(Self::Loads { next, spares_loners: false })
    }

    #[inline]
    pub fn is_by_level(&self) -> bool {
        matches!(self, Self::Levels { .. })
    }

    /// What is added to an agent's cost as a taker.
    #[inline]
    pub fn lookahead(&self, agent: usize) -> Option<&N> {
        match self {
            Self::Levels { .. } => None,
            Self::Loads { next, .. } => next.get(agent),
        }
    }

    #[inline]
    pub fn pinned_top(&self, agent: usize) -> Option<&N> {
        match self {
            Self::Levels { pinned_tops } => pinned_tops.get(agent),
            Self::Loads { .. } => None,
        }
    }

    /// As a taker and as a giver, before any rate.
    #[inline]
    pub fn priorities(&mut self, agent: usize, total: &Total<N>, is_loner: impl Fn() -> bool) -> (N, N) {
        let cost = total.cost();
        let is_fixed = total.top_holding == NONE
            || (matches!(self, Self::Loads { spares_loners: true, .. }) && is_loner());
        let (as_taker, as_giver) = match self {
            Self::Levels { pinned_tops } => match pinned_tops.get(agent).filter(|&top| *top > total.top) {
                Some(top) => (cost.clone(), cost.minus(top)),
                None => (cost, total.rest.clone()),
            },
            Self::Loads { next, .. } => match next.get_mut(agent) {
                Some(next) => {
                    *next = next.clone().greater(total.top.clone());
                    (cost.plus(next), cost)
                }
                None => (cost.clone(), cost),
            },
        };
        let as_giver = if is_fixed { N::ZERO } else { as_giver.times(&total.per_weight) };
        (as_taker.times(&total.per_weight), as_giver)
    }
}
