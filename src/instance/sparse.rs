//! The setters for a table that is given as a list of pairs.

use super::{Costs, FORBIDDEN, Instance, Sparsity, Table, expect_length, input, model};
use crate::limits::Limit;
use crate::number::{IS_FIRMWARE, Values};
use crate::util::{Arc, NONE, Partition, memory};
use crate::{BigRational, Error, Result, Share};
use alloc::vec::Vec;

/// A table is stored densely if it has at most so many entries, or so many for each listed pair. The passes over a dense row vectorise.
const SMALL_TABLE: u128 = 1 << 14;
const ENTRIES_PER_PAIR: u128 = 8;

impl Instance {
    /// Sets whole-number costs for the allowed pairs, which may come in any order. All other pairs are forbidden, and so is one that
    /// costs [`FORBIDDEN`]. A pair that is listed twice is an error.
    ///
    /// Time and memory then follow the number of pairs, except for goods and under constraints.
    ///
    /// ```
    /// # use fairchore::{Instance, Options};
    /// // Job 0 runs on machines 0 and 1, and job 1 on machine 0 only.
    /// let mut instance = Instance::new(2, 2)?;
    /// instance.set_sparse_costs_u64(&[0, 1, 0], &[0, 0, 1], &[3, 4, 5])?;
    /// assert_eq!(instance.solve_makespan(&Options::new())?.owners()?, [1, 0]);
    /// # Ok::<(), fairchore::Error>(())
    /// ```
    pub fn set_sparse_costs_u64(&mut self, agents: &[u32], chores: &[u32], costs: &[u64]) -> Result<()> {
        self.set_sparse_costs([agents, chores], costs.len(), &|pair| costs[pair] != FORBIDDEN, &|pairs| {
            Ok(Values::from_words(&picked(costs, pairs, FORBIDDEN)?, true)?)
        })
    }

    /// The same with doubles, of which infinity is forbidden.
    pub fn set_sparse_costs_f64(&mut self, agents: &[u32], chores: &[u32], costs: &[f64]) -> Result<()> {
        self.set_sparse_costs([agents, chores], costs.len(), &|pair| costs[pair] != f64::INFINITY, &|pairs| {
            input::doubles(&picked(costs, pairs, f64::INFINITY)?)
        })
    }

    /// The same with fractions, of which x/0 is forbidden and 0/0 is an error.
    pub fn set_sparse_costs_ratio(
        &mut self,
        agents: &[u32],
        chores: &[u32],
        numerators: &[u64],
        denominators: &[u64],
    ) -> Result<()> {
        expect_length("denominators", numerators.len(), denominators.len())?;
        let is_allowed = |pair: usize| denominators[pair] > 0 || numerators[pair] == 0;
        self.set_sparse_costs([agents, chores], numerators.len(), &is_allowed, &|pairs| {
            input::cost_ratios(&picked(numerators, pairs, 1)?, &picked(denominators, pairs, 0)?)
        })
    }

    /// The same with rationals of any size within the [limits](crate::limits), of which `None` is forbidden.
    pub fn set_sparse_costs_exact(
        &mut self,
        agents: &[u32],
        chores: &[u32],
        costs: &[Option<BigRational>],
    ) -> Result<()> {
        self.set_sparse_costs([agents, chores], costs.len(), &|pair| costs[pair].is_some(), &|pairs| {
            input::rationals(pairs.iter().map(|&pair| costs.get(pair as usize)?.as_ref()))
        })
    }

    /// `read` gives the costs of some of the pairs, and infinity for `NONE`.
    fn set_sparse_costs(
        &mut self,
        [agents, chores]: [&[u32]; 2],
        len: usize,
        is_allowed: &dyn Fn(usize) -> bool,
        read: &dyn Fn(&[u32]) -> input::Read,
    ) -> Result<()> {
        expect_length("agent indices", len, agents.len())?;
        expect_length("chore indices", len, chores.len())?;
        Limit::CostEntries.admit(len as u128)?;
        let mut pairs = self.sorted_pairs(agents, chores)?;
        pairs.retain(|&pair| is_allowed(pair as usize));

        let (entries, mut sparsity) = (self.agents as u128 * self.chores as u128, None);
        let is_large = entries > SMALL_TABLE.max(ENTRIES_PER_PAIR * pairs.len() as u128);
        if !IS_FIRMWARE && (is_large || entries > Limit::CostEntries.value().into()) {
            let rows = memory::collect(pairs.iter().map(|&pair| agents[pair as usize]))?;
            sparsity = Some(Sparsity::new(self.agents, &rows, |at| chores[pairs[at] as usize])?.0);
            memory::push(&mut pairs, NONE)?;
        } else {
            let mut all = memory::filled(self.cost_entries(self.agents)?, NONE)?;
            for pair in pairs {
                all[agents[pair as usize] as usize * self.chores + chores[pair as usize] as usize] = pair;
            }
            pairs = all;
        }
        let table = read(&pairs).map(|values| Table::with_sparsity(values, self.chores, sparsity));
        let table = table.and_then(input::with_bounded_denominators).map_err(|fault| {
            fault.or_flaw(|place, flaw| {
                let (row, chore) = (agents[pairs[place] as usize], chores[pairs[place] as usize]);
                Error::InvalidCost { row, agent: Some(row), chore, flaw }
            })
        })?;
        self.costs = Some(Arc::new(Costs::new(table, memory::collect(0..self.agents as u32)?)?));
        Ok(())
    }

    /// The places of the pairs, by agent and then chore.
    fn sorted_pairs(&self, agents: &[u32], chores: &[u32]) -> Result<Vec<u32>> {
        for (&agent, &chore) in agents.iter().zip(chores) {
            model::require_in_range(&[Share { agent, chore, copies: 1 }], self.agents, self.chores)?;
        }
        let by_chore = Partition::new(self.chores, chores)?;
        let rows = memory::collect(by_chore.all().iter().map(|&pair| agents[pair as usize]))?;
        let (_, mut pairs) = Partition::new(self.agents, &rows)?.into_parts();
        pairs.iter_mut().for_each(|pair| *pair = by_chore.all()[*pair as usize]);
        let named = |pair: u32| (agents[pair as usize], chores[pair as usize]);
        match pairs.windows(2).find(|two| named(two[0]) == named(two[1])).map(|two| named(two[0])) {
            Some((agent, chore)) => Err(Error::RepeatedPair { agent, chore }),
            None => Ok(pairs),
        }
    }
}

fn picked<T: Copy>(numbers: &[T], pairs: &[u32], forbidden: T) -> core::result::Result<Vec<T>, input::Fault> {
    let number = |&pair: &u32| numbers.get(pair as usize).copied().unwrap_or(forbidden);
    memory::collect(pairs.iter().map(number)).map_err(|_| input::Fault::OutOfMemory)
}
