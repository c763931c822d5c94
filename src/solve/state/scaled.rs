//! A task's reduced instance as the search sees it: loads in doubles that neither overflow nor vanish.
//!
//! Nearly always that is the instance itself, with weights that allow for the scale of each row. Otherwise each type's costs
//! are scaled so that a good plan's makespan is at least about 1, and then clamped: what is far below that is as good as free,
//! and what is far above is never chosen.

use super::problem::{Objective, Problem};
use crate::Share;
use crate::halt::Result;
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Values, is_tame, power_of_two};
use crate::solve::presolve::task::Task;
use crate::util::{Arc, memory};
use alloc::vec::Vec;

/// Costs are clamped to this power of two either way. It is more than all the copies that there can be.
const RANGE: i64 = 100;

pub struct Scaled<'t> {
    pub task: &'t Task<'t>,
    model: Model,
    /// Where the costs are scaled: the pinned costs, and the factor for each type and for all loads.
    pinned: Vec<PinnedCost>,
    factors: Vec<Estimate>,
    load_factor: Estimate,
}

impl<'t> Scaled<'t> {
    /// A rule may bar a chore's cheapest agent, so the caller may know of a higher makespan, to be `near`.
    pub fn new(task: &'t Task<'t>, near: Estimate, meter: &mut Meter) -> Result<Self> {
        let model = task.by_speed(meter)?;
        let mut scaled =
            Self { task, model, pinned: Vec::new(), factors: Vec::new(), load_factor: Estimate::ONE };
        if !scaled.model.is_tame_with(task.pinned()) || scaled.model.costs.table.values.has_zero() {
            scaled.scale(near, meter)?;
        }
        Ok(scaled)
    }

    pub fn problem(&self) -> Problem<'_, f64> {
        let pinned = if self.pinned.is_empty() { self.task.pinned() } else { &self.pinned };
        Problem { model: &self.model, pinned, objective: Objective::Makespan, precision: () }
    }

    pub fn is_scaled(&self) -> bool {
        !self.factors.is_empty()
    }

    fn scale(&mut self, near: Estimate, meter: &mut Meter) -> Result<()> {
        let (costs, pinned) = (&self.model.costs, self.task.pinned());
        let (weight, types) = (|agent: usize| self.model.weights.estimate(agent), 0..costs.types());
        let fastest = |ty: usize| {
            costs
                .agents_by_type
                .members(ty)
                .iter()
                .fold(Estimate::ZERO, |most, &agent| most.max(weight(agent as usize)))
        };
        let speeds = memory::collect(types.clone().map(fastest))?;
        let pinned_load = |agent: usize| pinned[agent].total.estimate() / weight(agent);
        let mut least_makespan = (0..pinned.len()).map(pinned_load).fold(near, Estimate::max);
        for chore in 0..costs.chores() {
            meter.poll(costs.takers(chore).len())?;
            let loads = costs.takers(chore).map(|ty| costs.of_type(ty).estimate(chore) / speeds[ty]);
            least_makespan = least_makespan.max(loads.fold(Estimate::INFINITY, Estimate::min));
        }
        let load_factor =
            if least_makespan > Estimate::ZERO { Estimate::ONE / least_makespan } else { Estimate::ONE };
        let factors = memory::collect(speeds.iter().map(|&speed| load_factor / speed))?;

        let clamped = |cost: Estimate| cost.to_f64().clamp(power_of_two(-RANGE), power_of_two(RANGE));
        let mut table = memory::with_capacity(costs.entries())?;
        for (row, &factor) in types.map(|ty| costs.of_type(ty)).zip(&factors) {
            meter.poll(row.places().len())?;
            let cost = |chore| {
                if row.is_forbidden(chore) { f64::INFINITY } else { clamped(row.estimate(chore) * factor) }
            };
            table.extend(row.chores().map(cost));
        }
        let part = |agent: usize| {
            (weight(agent) / speeds[costs.type_of(agent)]).to_f64().max(power_of_two(-2 * RANGE))
        };
        let weights = memory::collect((0..costs.agents()).map(part))?;
        let pinned = memory::collect((0..pinned.len()).map(|agent| {
            let cost = if pinned[agent].total.is_zero() {
                0.0
            } else {
                clamped(pinned_load(agent) * load_factor) * weights[agent]
            };
            PinnedCost { total: Exact::from_f64(cost), costliest: Exact::ZERO }
        }))?;
        let costs = costs.with_values(Values::from_doubles(&table)?)?;
        (self.model.costs, self.model.weights) = (Arc::new(costs), Arc::new(Values::from_doubles(&weights)?));
        (self.pinned, self.factors, self.load_factor) = (pinned, factors, load_factor);
        Ok(())
    }

    fn factor(&self, ty: usize) -> Estimate {
        self.factors.get(ty).copied().unwrap_or(Estimate::ONE)
    }

    /// A real load as it is here.
    pub fn load(&self, load: &Exact) -> f64 {
        (load.estimate() * self.load_factor).to_f64()
    }

    /// Whether clamping leaves the allocations around a makespan as they are.
    pub fn resolves(&self, makespan: &Exact) -> bool {
        !self.is_scaled()
            || makespan.is_zero()
            || (power_of_two(-RANGE / 4)..power_of_two(RANGE / 2)).contains(&self.load(makespan))
    }

    /// Rates of the original types. Their inverses are short, which keeps the bound so.
    pub fn original_rates(&self, rates: &[f64]) -> Result<Vec<Exact>> {
        let rate = |(ty, &rate): (usize, &f64)| {
            &Exact::ONE / &Exact::from_estimate(self.factor(ty) / Estimate::new(rate))
        };
        self.task
            .reduction()
            .original_rates(self.task.original(), memory::collect(rates.iter().enumerate().map(rate))?)
    }

    /// Rates here, from those of the original types.
    pub fn rates(&self, original: &[Exact]) -> Result<Vec<f64>> {
        let rates = self.task.reduction().rates_from(self.task.original(), original)?;
        let unit = rates[0] * self.factor(0);
        memory::collect(
            rates.iter().enumerate().map(|(ty, &rate)| tamed((rate * self.factor(ty) / unit).to_f64())),
        )
    }

    /// The real load of an agent that holds its pins, its history and these copies of the chores here.
    pub fn exact_load(&self, agent: usize, shares: &[Share]) -> Exact {
        let (original, reduction) = (self.task.original(), self.task.reduction());
        let agent = reduction.original_agent(agent as u32) as usize;
        let row = original.costs.of_agent(agent);
        let pinned = original.with_history(row, agent, row.total(original.pins_of(agent)));
        let terms = shares
            .iter()
            .map(|share| (row.index(reduction.original_chore(share.chore) as usize), share.copies));
        original.per_weight(agent, &original.costs.table.values.sum_onto(pinned, terms))
    }
}

/// Any positive rate gives a true bound.
pub fn tamed(rate: f64) -> f64 {
    if is_tame(rate) { rate } else { power_of_two(if rate < 1.0 { -2 * RANGE } else { 2 * RANGE }) }
}
