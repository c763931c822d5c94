//! A complete instance, as solvers and the judge see it.

use super::{Costs, History, PinnedCost, Row};
use crate::allocation::{Allocation, MoveCosts};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Values, is_tame};
use crate::util::{Arc, memory};
use crate::{Error, Result, Share};
use alloc::vec::Vec;

/// How many copies each chore has. Nothing is stored while every chore has one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Copies(Option<Arc<Vec<u64>>>);

impl Copies {
    pub fn new(copies: Vec<u64>) -> Self {
        Self(copies.iter().any(|&count| count != 1).then(|| Arc::new(copies)))
    }

    #[inline]
    pub fn of(&self, chore: usize) -> u64 {
        self.0.as_ref().map_or(1, |copies| copies[chore])
    }

    #[inline]
    pub fn are_single(&self) -> bool {
        self.0.is_none()
    }
}

/// Immutable and cheap to clone, so a result can keep it after the instance has changed or gone.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub costs: Arc<Costs>,
    pub weights: Arc<Values>,
    pub copies: Copies,
    /// Among the copies, and on no forbidden pair.
    pub pins: Option<Arc<Allocation>>,
    pub history: Option<Arc<dyn History>>,
}

impl Model {
    #[inline]
    pub fn agents(&self) -> usize {
        self.costs.agents()
    }

    #[inline]
    pub fn chores(&self) -> usize {
        self.costs.chores()
    }

    #[inline]
    pub fn types(&self) -> usize {
        self.costs.types()
    }

    pub fn total_copies(&self) -> u128 {
        match &self.copies.0 {
            Some(copies) => copies.iter().map(|&count| u128::from(count)).sum(),
            None => self.chores() as u128,
        }
    }

    /// The agents' total weight. A long sum drifts, so this is for guesses only.
    pub fn weight_of(&self, agents: &[u32]) -> Estimate {
        agents.iter().fold(Estimate::ZERO, |sum, &agent| sum + self.weights.estimate(agent as usize))
    }

    /// `cost` per unit of the agent's weight.
    pub fn per_weight(&self, agent: usize, cost: &Exact) -> Exact {
        cost / &self.weights.exact(agent)
    }

    /// With the history. The allocation uses no forbidden pair.
    pub fn load(
        &self,
        agent: usize,
        allocation: &Allocation,
        meter: &mut Meter,
    ) -> crate::halt::Result<Exact> {
        meter.poll(8)?;
        let row = self.costs.of_agent(agent);
        Ok(self.per_weight(
            agent,
            &self.with_history(row, agent, row.metered_total(allocation.bundle(agent), meter)?),
        ))
    }

    /// A cost plus that of the agent's history, at a multiple of its row.
    pub fn with_history(&self, row: Row, agent: usize, total: Exact) -> Exact {
        let mut cost = PinnedCost { total, costliest: Exact::ZERO };
        self.add_history(&mut cost, row, agent);
        cost.total
    }

    /// What a bundle costs an agent at a multiple of its row: alone, and with its history.
    #[inline]
    pub fn cost_with_history(
        &self,
        row: Row,
        agent: usize,
        bundle: &[Share],
        meter: &mut Meter,
    ) -> crate::halt::Result<(Exact, PinnedCost)> {
        let (alone, chores) = (row.metered_total(bundle, meter)?, bundle.iter().map(|it| it.chore as usize));
        let costliest = chores.max_by(|&a, &b| row.cmp(a, b)).map_or(Exact::ZERO, |chore| row.exact(chore));
        let mut cost = PinnedCost { total: alone.clone(), costliest };
        if let Some(history) = &self.history {
            meter.poll(8 * history.bundle(agent).len())?;
            history.add_to(&mut cost, row, agent);
        }
        Ok((alone, cost))
    }

    #[inline]
    fn add_history(&self, cost: &mut PinnedCost, row: Row, agent: usize) {
        if let Some(history) = &self.history {
            history.add_to(cost, row, agent);
        }
    }

    /// What an agent's history costs it.
    pub fn past_cost(&self, agent: usize) -> PinnedCost {
        let mut cost = PinnedCost::ZERO;
        self.add_history(&mut cost, self.costs.of_agent(agent), agent);
        cost
    }

    #[inline]
    pub fn history_of(&self, agent: usize) -> &[Share] {
        self.history.as_ref().map_or(&[], |history| history.bundle(agent))
    }

    pub fn largest_load(&self, allocation: &Allocation, meter: &mut Meter) -> crate::halt::Result<Exact> {
        (0..self.agents())
            .try_fold(Exact::ZERO, |largest, agent| Ok(largest.max(self.load(agent, allocation, meter)?)))
    }

    /// No sum of move costs can overflow after this.
    pub fn admit_move_costs(&self, MoveCosts(costs): MoveCosts) -> Result<()> {
        if !costs.is_empty() && costs.len() != self.chores() {
            return Err(Error::WrongLength {
                what: "move costs",
                expected: self.chores(),
                found: costs.len(),
            });
        }
        let add = |sum: u64, (chore, cost): (usize, &u64)| {
            sum.saturating_add(cost.saturating_mul(self.copies.of(chore)))
        };
        Limit::MoveCost.admit(costs.iter().enumerate().fold(0, add).into())
    }

    /// Whether doubles can hold every load.
    pub fn is_tame_with(&self, pinned: &[PinnedCost]) -> bool {
        let pins_are_tame =
            pinned.iter().all(|it| it.total.is_zero() || is_tame(it.total.estimate().to_f64()));
        self.costs.table.values.are_tame() && self.weights.are_tame() && pins_are_tame
    }

    pub fn pinned_shares(&self) -> &[Share] {
        self.pins.as_ref().map_or(&[], |pins| pins.shares())
    }

    pub fn pins_of(&self, agent: usize) -> &[Share] {
        self.pins.as_ref().map_or(&[], |pins| pins.bundle(agent))
    }

    /// The copies of each chore that are not pinned.
    pub fn free_copies(&self) -> crate::halt::Result<Copies> {
        let Some(pins) = &self.pins else { return Ok(self.copies.clone()) };
        let mut copies = memory::collect((0..self.chores()).map(|chore| self.copies.of(chore)))?;
        pins.shares().iter().for_each(|pin| copies[pin.chore as usize] -= pin.copies);
        Ok(Copies::new(copies))
    }

    pub fn agent_index(&self, agent: u32) -> Result<usize> {
        let agents = self.agents();
        Some(agent as usize).filter(|&index| index < agents).ok_or(Error::AgentOutOfRange { agent, agents })
    }

    pub fn chore_index(&self, chore: u32) -> Result<usize> {
        let chores = self.chores();
        Some(chore as usize).filter(|&index| index < chores).ok_or(Error::ChoreOutOfRange { chore, chores })
    }
}

pub(crate) fn require_in_range(shares: &[Share], agents: usize, chores: usize) -> Result<()> {
    match shares.iter().find(|share| share.agent as usize >= agents || share.chore as usize >= chores) {
        Some(&Share { agent, .. }) if agent as usize >= agents => {
            Err(Error::AgentOutOfRange { agent, agents })
        }
        Some(&Share { chore, .. }) => Err(Error::ChoreOutOfRange { chore, chores }),
        None => Ok(()),
    }
}
