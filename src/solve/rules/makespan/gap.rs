//! Narrows the gap between the bound and the best plan, from both sides.
//!
//! Each round raises the factors of the agents that end late in the last flow, and mixes the new flow into a plan.

use super::blend::{blend, loads};
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::flow::{Flow, Matrix, StepSizes};
use crate::solve::local::Evaluator;
use crate::solve::tuning::bound::{LONGEST_FIRST_STEP, MIX_STEEPNESS, NARROWER, VAIN_ROUNDS, WIDE_GAP};
use crate::solve::tuning::{NEAR_BOUND, flow};
use crate::util::memory;
use alloc::vec::Vec;

/// The allocation with the lowest makespan so far.
pub struct Best<'a> {
    matrix: &'a Matrix<'a>,
    slowness: &'a [f64],
    start: &'a Allocation,
    better: &'a mut Option<Allocation>,
    makespan: f64,
}

impl<'a> Best<'a> {
    pub fn new(
        matrix: &'a Matrix<'a>,
        slowness: &'a [f64],
        start: &'a Allocation,
        better: &'a mut Option<Allocation>,
    ) -> Result<Self> {
        Ok(Self { matrix, slowness, start, better, makespan: makespan(&loads(matrix, slowness, start)?) })
    }

    /// Returns the allocation's loads.
    pub fn offer(&mut self, allocation: &Allocation, meter: &mut Meter) -> Result<Vec<f64>> {
        let loads = loads(self.matrix, self.slowness, allocation)?;
        if makespan(&loads) < self.makespan {
            (*self.better, self.makespan) = (Some(allocation.copy(meter)?), makespan(&loads));
        }
        Ok(loads)
    }
}

fn makespan(loads: &[f64]) -> f64 {
    loads.iter().copied().fold(0.0, f64::max)
}

/// The factors with the highest bound that is found, from these first ones.
pub fn narrow_gap(flow: &mut Flow, first: &[f64], best: &mut Best, meter: &mut Meter) -> Result<Vec<f64>> {
    let (matrix, slowness, agents) = (best.matrix, best.slowness, 0..first.len());
    let multiplier = |factors: &[f64], agent: usize| factors[agent] / slowness[agent];
    let total_multiplier =
        |factors: &[f64]| agents.clone().map(|agent| multiplier(factors, agent)).sum::<f64>();
    let (mut bound, mut highest) = (0.0, memory::collect(first.iter().copied())?);
    let (mut mix, mut step_sizes) = (best.start.copy(meter)?, StepSizes::new(first, flow.network)?);
    let work = flow::search(&flow.network.model);
    // With the budget goes the gap at which it was granted.
    let (mut budget, mut granted_at, mut vain) = (meter.budget(work), None, 0);
    flow.settle(first, meter)?;
    loop {
        let allocation = flow.allocation(meter)?;
        let loads = best.offer(&allocation, meter)?;
        let pay = agents.clone().map(|agent| multiplier(flow.factors(), agent) * loads[agent]).sum::<f64>();
        let past =
            agents.clone().map(|agent| flow.factors()[agent] * matrix.past_cost(agent)[0]).sum::<f64>();
        let [average, floor] =
            [pay, pay.min(flow.floor(meter)? + past)].map(|it| it / total_multiplier(flow.factors()));
        vain = if floor > bound * (1.0 + NEAR_BOUND) { 0 } else { vain + 1 };
        if floor > bound {
            bound = floor;
            highest.copy_from_slice(flow.factors());
        }

        // The penalty weighs the same for all, for an agent with a tiny multiplier may still end last.
        let mean_multiplier = total_multiplier(&highest) / agents.len() as f64;
        let evaluator = Evaluator { target: bound, steepness: MIX_STEEPNESS / bound, ..Evaluator::default() };
        let objective =
            |agent: usize, load: f64| evaluator.of_load(load, multiplier(&highest, agent), mean_multiplier);
        mix = blend(matrix, slowness, [&mix, &allocation], &objective, meter)?;
        best.offer(&mix, meter)?;

        let gap = best.makespan / bound - 1.0;
        if granted_at.is_none() {
            step_sizes.at_least(gap.min(LONGEST_FIRST_STEP));
        }
        if gap < NARROWER * *granted_at.get_or_insert(gap) && gap > WIDE_GAP && !meter.has_left(budget) {
            (budget, granted_at) = (meter.budget(work), Some(gap));
        }
        if vain >= VAIN_ROUNDS || best.makespan <= bound * (1.0 + NEAR_BOUND) || !meter.has_left(budget) {
            return Ok(highest);
        }
        flow.settle_roughly(step_sizes.next(|agent| loads[agent] - average), meter)?;
    }
}
