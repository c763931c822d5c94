//! The costs in doubles that neither overflow nor vanish.

use crate::halt::Result;
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, power_of_two};
use crate::solve::tuning::takers::{CHEAPEST, LEAST_PART};
use crate::util::memory;
use alloc::vec::Vec;

/// Numbers are clamped to this power of two either way.
const RANGE: i64 = 200;

pub fn clamped(number: Estimate) -> f64 {
    number.to_f64().clamp(power_of_two(-RANGE), power_of_two(RANGE))
}

pub struct Costs {
    chores: usize,
    /// By agent and chore, in the agent's unit. A forbidden pair is infinite.
    table: Vec<f64>,
    /// For each agent: a power of two near its mean cost, and the mean in that unit.
    pub units: Vec<Estimate>,
    pub means: Vec<f64>,
    /// For each agent, in its unit: what its history costs, in all and at most for one copy.
    pub past: Vec<[f64; 2]>,
}

impl Costs {
    pub fn new(model: &Model, meter: &mut Meter) -> Result<Self> {
        let (agents, chores) = (model.agents(), model.chores());
        let mut all = Self {
            chores,
            table: memory::with_capacity(agents * chores)?,
            units: memory::with_capacity(agents)?,
            means: memory::with_capacity(agents)?,
            past: memory::with_capacity(agents)?,
        };
        for (agent, row) in (0..agents).map(|agent| (agent, model.costs.of_agent(agent))) {
            meter.poll(4 * chores)?;
            let paid = (0..chores).filter(|&it| row.is_paid(it));
            let (sum, count) =
                paid.fold((Estimate::ZERO, 0), |(sum, count), it| (sum + row.estimate(it), count + 1));
            let mean = if count > 0 { sum / Estimate::from_count(count) } else { Estimate::ONE };
            let unit = Estimate::scaled(1.0, mean.parts().1);
            all.table.extend(
                (0..chores).map(|it| {
                    if row.is_paid(it) { clamped(row.estimate(it) / unit) } else { row.double(it) }
                }),
            );
            let PinnedCost { total, costliest } = model.past_cost(agent);
            all.past.push(
                [total, costliest].map(|it| if it.is_zero() { 0.0 } else { clamped(it.estimate() / unit) }),
            );
            all.units.push(unit);
            all.means.push((mean / unit).to_f64());
        }
        Ok(all)
    }

    /// Scales the means to what a chore costs one of its cheapest few agents. Among many unrelated agents, a good plan pays far less than the mean.
    pub fn lower_means(&mut self, meter: &mut Meter) -> Result<()> {
        let mut cheapest = meter.filled(self.chores, [f64::INFINITY; CHEAPEST])?;
        for (agent, mean) in self.means.iter().enumerate() {
            meter.poll(2 * self.chores)?;
            for (cheapest, cost) in cheapest.iter_mut().zip(self.of(agent)) {
                let mut cost = cost / mean;
                cheapest.iter_mut().for_each(|it| (*it, cost) = (it.min(cost), it.max(cost)));
            }
        }
        let last = cheapest.iter().filter_map(|it| it.iter().rfind(|it| it.is_finite()));
        let part = last.sum::<f64>() / self.chores.max(1) as f64;
        self.means.iter_mut().for_each(|it| *it *= part.clamp(LEAST_PART, 1.0));
        Ok(())
    }

    #[inline]
    pub fn of(&self, agent: usize) -> &[f64] {
        &self.table[agent * self.chores..][..self.chores]
    }
}
