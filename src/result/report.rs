//! The verdict on an allocation, with its reasons.

use crate::allocation::Allocation;
use crate::instance::{Copies, Model};
use crate::{Certificate, Number, Result};
use alloc::vec::Vec;
use core::fmt;

/// What holds of an allocation. [`check`](crate::Instance::check) decides each field exactly, whether true or false. So does
/// a solver, with two exceptions in which false may mean "not proven": `fpo` from the makespan solver under rules or after a stop, and
/// `justified_wef1` where the result has no [witness](crate::Solution::justified_envy). Under constraints both may leave `fpo` undecided.
///
/// With a [history](crate::Instance::set_history), the three kinds of wEF1 concern the totals.
///
/// For [goods](crate::Instance::solve_goods), `feasible_wef1` and `justified_wef1` are the same as `wef1`, whose witness serves for all three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Properties {
    /// Weighted envy-freeness up to one chore: without one copy of its costliest chore, no agent carries
    /// more per unit of weight than it thinks another does.
    pub wef1: bool,
    /// Fractional Pareto optimality: no reshuffle, even of fractions of chores, helps someone and hurts nobody.
    /// Pinned copies take no part in a reshuffle.
    pub fpo: bool,
    /// wEF1, except towards agents that are barred from every chore that the envious one holds at a positive
    /// cost. A pinned copy counts as forbidden to everybody else. A bundle whose size is outside the envious agent's quota, or
    /// that would break its constraints, is not envied either. Implied by `wef1`.
    pub feasible_wef1: bool,
    /// Nobody has [justified envy](JustifiedEnvy). For an fPO allocation without forbidden pairs, pins, history or rules, it is the same
    /// as `wef1`. Elsewhere neither implies the other.
    pub justified_wef1: bool,
}

/// Why an allocation is not wEF1: `own > other`.
///
/// For goods it is `own < other`. There `own` is the agent's whole value ÷ its weight, and `other` leaves out the good that the agent values most.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Envy {
    /// The envious agent.
    pub agent: u32,
    /// The agent that it envies.
    pub envied: u32,
    /// The agent's cost without one copy of its costliest chore, ÷ its weight.
    pub own: Number,
    /// What the envied agent's bundle would cost the envious one, ÷ the envied agent's weight.
    pub other: Number,
}

/// Why an allocation is not justified wEF1: an agent envies another beyond one chore, and could pass work to it.
///
/// A chore that is forbidden to the envious agent does not make the other's bundle infinitely costly here. It counts at its holder's
/// cost, converted by the ratios of the two agents' costs; `docs/concepts.md` has the formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JustifiedEnvy {
    /// Who envies whom, with `other` counted in that way.
    pub envy: Envy,
    /// How work could pass, in whole unpinned copies. Either they form a chain from the envious agent to the envied one, in which each
    /// taker is the next giver and each transfer keeps the rules by itself; or they are the two halves of a swap.
    pub transfers: Vec<Handover>,
    /// Whether they are a swap, which keeps the rules as a whole and lowers the cost of its first giver, the envious agent.
    pub is_swap: bool,
}

pub(crate) enum Justified {
    Holds,
    Fails(JustifiedEnvy),
    Undecided,
}

/// Envy, and whether feasible wEF1 excuses all the envy there is.
pub(crate) struct Finding {
    pub envy: Envy,
    pub excused: bool,
}

/// One move of a reshuffle that helps someone and hurts nobody, or of [justified envy](JustifiedEnvy).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Handover {
    /// An agent that holds the chore.
    pub from: u32,
    /// The agent that takes it.
    pub to: u32,
    /// The chore.
    pub chore: u32,
    /// The part of one copy that moves: more than 0, and at most 1.
    pub amount: Number,
}

/// The verdict of [`Instance::check`](crate::Instance::check). It outlives its instance.
pub struct Report {
    pub(crate) model: Model,
    pub(crate) allocation: Allocation,
    efficiency: core::result::Result<Certificate, Vec<Handover>>,
    pub(crate) envy: Option<Finding>,
    pub(crate) justified: Justified,
    /// Without fPO.
    pub(crate) gap: f64,
    /// With cover. The model's copies are those that were assigned.
    pub(crate) wanted: Option<Copies>,
}

impl Report {
    pub(crate) fn new(
        model: Model,
        allocation: Allocation,
        efficiency: core::result::Result<Certificate, Vec<Handover>>,
        envy: Option<Finding>,
    ) -> Self {
        let report = Self {
            model,
            allocation,
            efficiency,
            envy,
            justified: Justified::Undecided,
            gap: 1.0,
            wanted: None,
        };
        if report.is_plainly_fair() { Self { justified: Justified::Holds, ..report } } else { report }
    }

    /// Whether it is wEF1 with no forbidden pair to thank for that. Nobody then has justified envy, whatever the rules.
    pub(crate) fn is_plainly_fair(&self) -> bool {
        self.envy.is_none() && self.model.costs.forbidden_pair().is_none()
    }

    /// What holds of the allocation.
    pub fn properties(&self) -> Properties {
        Properties {
            wef1: self.envy.is_none(),
            fpo: self.efficiency.is_ok(),
            feasible_wef1: self.envy.as_ref().is_none_or(|finding| finding.excused),
            justified_wef1: matches!(self.justified, Justified::Holds),
        }
    }

    /// The number of agents.
    pub fn agents(&self) -> usize {
        self.model.agents()
    }

    /// The number of chores, not counting copies.
    pub fn chores(&self) -> usize {
        self.model.chores()
    }

    /// What an agent's bundle costs it, or for goods is worth to it. The history does not count.
    pub fn cost(&self, agent: u32) -> Result<Number> {
        let agent = self.model.agent_index(agent)?;
        Ok(Number(self.model.costs.of_agent(agent).total(self.allocation.bundle(agent))))
    }

    /// What an agent's bundle and its [history](crate::Instance::set_history) cost it together.
    pub fn total_cost(&self, agent: u32) -> Result<Number> {
        let (Number(cost), agent) = (self.cost(agent)?, agent as usize);
        Ok(Number(self.model.with_history(self.model.costs.of_agent(agent), agent, cost)))
    }

    /// An agent's [total cost](Self::total_cost) per unit of its weight.
    pub fn load(&self, agent: u32) -> Result<Number> {
        let Number(cost) = self.total_cost(agent)?;
        Ok(Number(self.model.per_weight(agent as usize, &cost)))
    }

    /// The *efficiency gap*: no allocation that keeps the rules, even a fractional one, lowers everybody's cost by more than this part. It is 0 for
    /// fPO. Under [constraints](crate::Instance::add_constraint) it is proven and rounded up; elsewhere it is 1, which claims nothing.
    pub fn efficiency_gap(&self) -> f64 {
        if self.efficiency.is_ok() { 0.0 } else { self.gap }
    }

    /// How many of a chore's wanted copies nobody holds, which takes [cover](crate::Instance::set_cover).
    pub fn unfilled(&self, chore: u32) -> Result<u64> {
        self.wanted_and_assigned(chore).map(|[wanted, assigned]| wanted.saturating_sub(assigned))
    }

    /// How many copies of a chore are held beyond the wanted ones.
    pub fn extra(&self, chore: u32) -> Result<u64> {
        self.wanted_and_assigned(chore).map(|[wanted, assigned]| assigned.saturating_sub(wanted))
    }

    fn wanted_and_assigned(&self, chore: u32) -> Result<[u64; 2]> {
        let (chore, assigned) = (self.model.chore_index(chore)?, &self.model.copies);
        Ok([self.wanted.as_ref().unwrap_or(assigned), assigned].map(|copies| copies.of(chore)))
    }

    /// The proof of fPO, if that holds.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.efficiency.as_ref().ok()
    }

    /// A pair that breaks wEF1, if there is one. Where feasible wEF1 fails too, the pair breaks that as well.
    pub fn envy(&self) -> Option<&Envy> {
        self.envy.as_ref().map(|finding| &finding.envy)
    }

    /// Justified envy, if there is any.
    pub fn justified_envy(&self) -> Option<&JustifiedEnvy> {
        if let Justified::Fails(envy) = &self.justified { Some(envy) } else { None }
    }

    /// Hand-overs that, made together, help the first giver and hurt nobody. Empty if fPO holds, and otherwise only under
    /// constraints, where that leaves fPO undecided.
    ///
    /// They form a cycle, in which each taker is the next giver; or there is just one, of a chore that is
    /// free for its taker, or of a good that is worth nothing to its giver and helps its taker. Under rules they need not form a cycle, and together they keep the rules.
    pub fn improvement(&self) -> &[Handover] {
        self.efficiency.as_ref().err().map_or(&[], Vec::as_slice)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("properties", &self.properties())
            .field("envy", &self.envy())
            .field("justified_envy", &self.justified_envy())
            .field("improvement", &self.improvement())
            .finish_non_exhaustive()
    }
}
