//! The proof of fPO.

use crate::instance::Model;
use crate::number::Exact;
use crate::util::{NONE, memory};
use crate::{Number, Result};
use alloc::vec::Vec;
use core::fmt;

/// Rates and payments that prove an allocation fPO.
///
/// Every agent's cost for every chore is at least its rate × the chore's payment, and exactly that for the
/// chores that it holds unpinned. So the allocation has the least sum of cost ÷ rate, and no reshuffle can lower one
/// agent's cost without raising another's.
///
/// Under rules the rates alone are the proof: no allocation that keeps the rules has a lower sum of cost ÷ rate. A payment is
/// still a chore's least cost ÷ rate, but its holders need not attain it.
///
/// For goods all is reversed. A payment is a *price*, the greatest value ÷ rate, and the allocation has the greatest sum of value ÷ rate.
pub struct Certificate {
    model: Model,
    rate_of_type: Vec<Exact>,
    /// If holders attain their payments: for each chore the type of one, or `NONE`.
    holders: Option<Vec<u32>>,
}

impl Certificate {
    pub(crate) fn new(model: Model, rate_of_type: Vec<Exact>, holders: Option<Vec<u32>>) -> Self {
        Self { model, rate_of_type, holders }
    }

    pub(crate) fn rates(&self) -> &[Exact] {
        &self.rate_of_type
    }

    /// 1 ÷ each agent's rate.
    pub(crate) fn factors(&self) -> crate::halt::Result<Vec<Exact>> {
        let costs = &self.model.costs;
        let rate = |agent: usize| costs.in_units_of(agent, &self.rate_of_type[costs.type_of(agent)]);
        memory::collect((0..costs.agents()).map(|agent| &Exact::ONE / &rate(agent)))
    }

    /// The rates, if every holder attains its payments at them.
    pub(crate) fn attained_rates(&self) -> Option<&[Exact]> {
        self.holders.as_ref().map(|_| self.rates())
    }

    /// What a unit of payment costs the agent. Rates are positive, and agent 0's is 1.
    pub fn rate(&self, agent: u32) -> Result<Number> {
        rate_of_agent(&self.model, &self.rate_of_type, agent)
    }

    /// The least cost ÷ rate over all agents; 0 for a chore without copies that nobody can do.
    pub fn payment(&self, chore: u32) -> Result<Number> {
        let (chore, costs) = (self.model.chore_index(chore)?, &self.model.costs);
        let holder = self.holders.as_ref().map(|it| it[chore] as usize).filter(|&it| it != NONE as usize);
        let others = costs.takers(chore).take(if holder.is_some() { 0 } else { usize::MAX });
        let able = holder.into_iter().chain(others).filter(|&ty| !costs.of_type(ty).is_forbidden(chore));
        let least = able.map(|ty| &costs.of_type(ty).exact(chore) / &self.rate_of_type[ty]).min();
        Ok(Number(least.map_or(Exact::ZERO, |payment| &payment * &self.rate_of_type[0])))
    }
}

/// In the agent's own units, and on the scale on which agent 0's is 1.
pub(crate) fn rate_of_agent(model: &Model, rate_of_type: &[Exact], agent: u32) -> Result<Number> {
    let (agent, costs) = (model.agent_index(agent)?, &model.costs);
    Ok(Number(costs.in_units_of(agent, &(&rate_of_type[costs.type_of(agent)] / &rate_of_type[0]))))
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Certificate").finish_non_exhaustive()
    }
}
