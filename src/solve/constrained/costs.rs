//! The costs in doubles that neither overflow nor vanish.

use crate::halt::Result;
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, power_of_two};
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

    #[inline]
    pub fn of(&self, agent: usize) -> &[f64] {
        &self.table[agent * self.chores..][..self.chores]
    }
}
