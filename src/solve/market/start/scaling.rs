//! Rates at which divisible chores would give even loads, for a very sparse table: Sinkhorn's scaling of a smoothed linear program.
//!
//! Each chore is split among its takers in proportion to (rate ÷ cost)^β. Each pass takes a Newton step in every rate towards the mean load, and β
//! doubles from one phase to the next. Samples would not do, for a type's rate depends on its own few chores.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar, exp, ln, power_of_two};
use crate::solve::state::{Objective, Problem};
use crate::solve::tuning::sparse_start::*;
use crate::util::memory;
use alloc::vec::Vec;

/// A taker's part of a chore is no less than this, which keeps all numbers normal.
const LEAST_PART: f64 = power_of_two(-200);
/// Asks within this part of each other tie in doubles. A finer search starts at a β that tells them apart.
const TIE: f64 = power_of_two(-36);

/// A type, as one agent.
struct Taker {
    weight: f64,
    pinned: f64,
    first_rate: f64,
    /// The logarithm of the factor by which its rate has changed, times the first β; and that factor to the power of β, since this phase began.
    change: f64,
    boost: f64,
    /// Its cost in this pass, and how fast that grows with the logarithm of the boost.
    cost: f64,
    slope: f64,
}

/// What all copies of a chore cost a type, and that type's part of them when the phase began, before the parts are made to add up.
struct Entry {
    ty: u32,
    cost: f64,
    part: f64,
}

struct Scaling<'a, N: Scalar> {
    problem: Problem<'a, N>,
    takers: Vec<Taker>,
    /// By chore.
    entries: Vec<Entry>,
    first_beta: f64,
}

/// From some first ones, which undo the scales of the rows. The problem's numbers are tame.
pub fn even_rates<N: Scalar>(problem: Problem<N>, first: &[f64], meter: &mut Meter) -> Result<Vec<N>> {
    let mut scaling = Scaling::new(problem, first, meter)?;
    let (mut best, mut highest) = (memory::filled(first.len(), 0.0)?, 0.0);
    for phase in 0..PHASES[usize::from(problem.objective != Objective::Makespan)] {
        // The makespan solver wants the highest bound, and the market few ties.
        if problem.objective == Objective::Makespan {
            let bound = scaling.bound(meter)?;
            if bound > highest {
                (highest, best) = (bound, memory::collect(scaling.takers.iter().map(|it| it.change))?);
            }
        }
        let mut split = 0.0;
        for _ in 0..PASSES {
            split = scaling.pass(power_of_two(phase), meter)?;
        }
        if split < FEW_SPLIT * first.len() as f64 {
            break;
        }
        scaling.double_beta(meter)?;
    }
    if problem.objective != Objective::Makespan || scaling.bound(meter)? > highest {
        best.iter_mut().zip(&scaling.takers).for_each(|(best, it)| *best = it.change);
    }
    let number = |double: f64| problem.guess(Estimate::new(double));
    let least = best.iter().copied().fold(0.0, f64::min);
    memory::collect(first.iter().zip(best).map(|(&rate, change)| match scaling.first_beta > 1.0 {
        true => number(rate).times(&problem.one().plus(&number((change - least) / scaling.first_beta))),
        false => number(rate * exp(change)),
    }))
}

impl<'a, N: Scalar> Scaling<'a, N> {
    fn new(problem: Problem<'a, N>, first: &[f64], meter: &mut Meter) -> Result<Self> {
        let model = problem.model;
        let takers = meter.tabulate(first.len(), |ty| Taker {
            weight: problem.type_weight(ty).to_f64()
                * if problem.objective == Objective::Fairness { first[ty] } else { 1.0 },
            pinned: problem.agents(ty).map(|agent| problem.pinned_cost(agent).to_f64()).sum(),
            first_rate: first[ty],
            change: 0.0,
            boost: 1.0,
            cost: 0.0,
            slope: 0.0,
        })?;
        let rates = meter.tabulate(first.len(), |ty| problem.guess(Estimate::new(first[ty])))?;
        let mut entries = memory::with_capacity(model.costs.entries())?;
        for chore in 0..model.chores() {
            meter.poll(4 * problem.column(chore).len())?;
            let payment =
                problem.column(chore).map(|(ty, cost)| cost.over(&rates[ty])).fold(N::INFINITY, N::lesser);
            entries.extend(problem.column(chore).map(|(ty, cost)| Entry {
                ty: ty as u32,
                cost: cost.to_f64() * model.copies.of(chore) as f64,
                part: cost.over(&rates[ty]).minus(&payment).over(&payment).to_f64(),
            }));
        }
        let widest = entries.iter().fold(0.0, |most, it| it.part.max(most));
        let is_fine = !N::is_double(problem.precision) && widest > 0.0 && widest < TIE;
        let first_beta = if is_fine { 1.0 / widest } else { 1.0 };
        meter.for_each(entries.iter_mut(), |it| {
            it.part =
                if is_fine { exp(-first_beta * it.part) } else { (1.0 / (1.0 + it.part)).max(LEAST_PART) };
        })?;
        Ok(Self { problem, takers, entries, first_beta })
    }

    /// For each type, 1 ÷ its rate.
    fn factors(&self) -> impl ExactSizeIterator<Item = f64> {
        self.takers.iter().map(|it| exp(-it.change / self.first_beta) / it.first_rate)
    }

    /// The least pay over the agents' weights ÷ their rates.
    fn bound(&self, meter: &mut Meter) -> Result<f64> {
        meter.poll(self.entries.len())?;
        let (model, factors) = (self.problem.model, memory::collect(self.factors())?);
        let payment = |chore: usize| {
            let asks = self.entries[model.costs.column_places(chore)]
                .iter()
                .map(|it| it.cost * factors[it.ty as usize]);
            asks.fold(f64::INFINITY, f64::min)
        };
        let sum = |term: fn(&Taker) -> f64| {
            self.takers.iter().zip(&factors).map(|it| term(it.0) * it.1).sum::<f64>()
        };
        Ok(((0..model.chores()).map(payment).sum::<f64>() + sum(|it| it.pinned)) / sum(|it| it.weight))
    }

    /// `beta` is in multiples of the first. Returns Σ part × (1 − part), which is at least ½ for each chore that is split evenly.
    fn pass(&mut self, beta: f64, meter: &mut Meter) -> Result<f64> {
        let (Self { problem, takers, entries, .. }, mut split) = (&mut *self, 0.0);
        takers.iter_mut().for_each(|it| (it.cost, it.slope) = (it.pinned, 0.0));
        meter.in_runs(problem.model.chores(), |chores| {
            for column in chores.map(|chore| &entries[problem.model.costs.column_places(chore)]) {
                let per_total =
                    1.0 / column.iter().map(|it| it.part * takers[it.ty as usize].boost).sum::<f64>();
                for it in column {
                    let taker = &mut takers[it.ty as usize];
                    let part = it.part * taker.boost * per_total;
                    let spread = part * (1.0 - part);
                    (taker.cost, taker.slope, split) =
                        (taker.cost + part * it.cost, taker.slope + spread * it.cost, split + spread);
                }
            }
        })?;
        // An agent that can take no more has an ever higher rate, and so drops out of the mean.
        let [pay, capacity] =
            self.takers.iter().zip(self.factors()).fold([0.0; 2], |[pay, capacity], (it, factor)| {
                [pay + it.cost * factor, capacity + it.weight * factor]
            });
        meter.for_each(self.takers.iter_mut(), |it| {
            let cost = (it.cost / (pay / capacity * it.weight)).clamp(LEAST_PART, 1.0 / LEAST_PART);
            let elasticity = (it.slope / it.cost).max(LEAST_ELASTICITY);
            let step = (-DAMPING * ln(cost) / elasticity).clamp(-LONGEST_STEP, LONGEST_STEP);
            (it.boost, it.change) = (it.boost * exp(step), it.change + step / beta);
        })?;
        Ok(split)
    }

    fn double_beta(&mut self, meter: &mut Meter) -> Result<()> {
        let Self { problem, takers, entries, .. } = self;
        meter.for_each(0..problem.model.chores(), |chore| {
            let column = &mut entries[problem.model.costs.column_places(chore)];
            column.iter_mut().for_each(|it| it.part *= takers[it.ty as usize].boost);
            let per_most = 1.0 / column.iter().fold(0.0, |most, it| it.part.max(most));
            column
                .iter_mut()
                .for_each(|it| it.part = (it.part * per_most * it.part * per_most).max(LEAST_PART));
        })?;
        takers.iter_mut().for_each(|it| it.boost = 1.0);
        Ok(())
    }
}
