//! From a flow of least cost in doubles to one of exactly least cost: Bellman and Ford's algorithm finds the cycles
//! that rounding has hidden.
//!
//! The reduced costs of such a cycle add up to less than nothing, and none is below the rounding error. So it has only
//! arcs that are nearly tight.

use super::residual::{Flow, NOISE};
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::{NONE, memory};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

impl Flow<'_> {
    /// Makes the flow one of least cost, exactly, at short factors near these. Returns it, and them. It must
    /// then be settled again.
    pub fn cheapest(&mut self, factors: &[f64], meter: &mut Meter) -> Result<(Allocation, Vec<Exact>)> {
        let exact = self.matrix.real_factors(factors)?;
        self.settle(&self.matrix.own_factors(&exact)?, meter)?;
        let doubt = if self.matrix.is_faithful() {
            4.0 * self.rounding_error(meter)?.max(NOISE * self.highest_price()) * self.prices.len() as f64
        } else {
            f64::INFINITY
        };
        while self.extend(doubt, doubt, meter)? {}
        // Each cycle lowers the exact cost, so no allocation recurs.
        while let Some(cycle) = self.negative_cycle(&exact, doubt, meter)? {
            meter.step()?;
            self.send(&cycle, self.room_along(&cycle) as i64)?;
        }
        Ok((self.allocation(meter)?, exact))
    }

    /// A node's label is the most that a path from it saves, or 0.
    fn negative_cycle(&self, factors: &[Exact], doubt: f64, meter: &mut Meter) -> Result<Option<Vec<u32>>> {
        let (network, nodes) = (self.network, self.prices.len());
        let (mut labels, mut next) = (meter.tabulate(nodes, |_| Exact::ZERO)?, meter.filled(nodes, NONE)?);
        let (mut queue, mut is_queued) =
            (VecDeque::from(memory::collect(0..nodes)?), meter.filled(nodes, true)?);
        let mut tails = memory::with_capacity(self.most_neighbours())?;
        while let Some(head) = queue.pop_front() {
            is_queued[head] = false;
            let looks = self.around::<true>(head, |tail, agent, cost| {
                let is_near = self.prices[head] - self.prices[tail] - cost * self.factors[agent] <= doubt;
                tails.extend((is_near && self.room(tail, head) > 0).then_some((tail, agent)));
            });
            meter.spend(looks + 32 * tails.len())?;
            for (tail, agent) in tails.drain(..) {
                let paid = |chore: usize| &factors[agent] * &network.model.costs.of_agent(agent).exact(chore);
                let label = match (tail < network.chores()).then(|| paid(tail)) {
                    Some(paid) if paid < labels[head] => &labels[head] - &paid,
                    Some(_) => continue,
                    None if head < network.chores() => &labels[head] + &paid(head),
                    None => labels[head].clone(),
                };
                if label <= labels[tail] {
                    continue;
                }
                let path = core::iter::successors(Some(head as u32), |&it| {
                    Some(next[it as usize]).filter(|&it| it != NONE)
                });
                if let Some(len) = path.clone().position(|it| it as usize == tail) {
                    return memory::gather([tail as u32].into_iter().chain(path.take(len + 1))).map(Some);
                }
                (labels[tail], next[tail]) = (label, head as u32);
                if !core::mem::replace(&mut is_queued[tail], true) {
                    queue.push_back(tail);
                }
            }
        }
        Ok(None)
    }
}
