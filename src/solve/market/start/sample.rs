//! Smaller instances whose solutions suggest rates. They have one agent for each type.

use crate::halt::Result;
use crate::instance::{Copies, Costs, Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Scalar, Values};
use crate::solve::state::Problem;
use crate::util::{Arc, Random, memory};
use alloc::vec::Vec;

pub(super) struct Sample {
    pub model: Model,
    pub pinned: Vec<PinnedCost>,
    /// Which chores it has.
    pub chores: Vec<u32>,
}

impl Sample {
    pub fn problem<N: Scalar>(&self, whole: Problem<N>) -> Problem<'_, N> {
        Problem {
            model: &self.model,
            pinned: &self.pinned,
            objective: whole.objective,
            precision: whole.precision,
        }
    }

    /// The same, with every copy and every pin counted so many times.
    pub fn times(&self, factor: u64) -> Result<Self> {
        let copies =
            memory::collect((0..self.chores.len()).map(|chore| self.model.copies.of(chore) * factor))?;
        let scaled = |pinned: &PinnedCost| PinnedCost {
            total: &pinned.total * &Exact::from_count(factor.into()),
            costliest: Exact::ZERO,
        };
        Ok(Self {
            model: Model { copies: Copies::new(copies), ..self.model.clone() },
            pinned: memory::collect(self.pinned.iter().map(scaled))?,
            chores: Vec::new(),
        })
    }
}

/// One copy drawn from each of as many equal stretches of all the copies, at a random place within, so
/// that neither sorted nor periodic input biases it. They are within the limit.
pub(super) fn of_chores(
    model: &Model,
    pinned: &[PinnedCost],
    draws: usize,
    meter: &mut Meter,
) -> Result<Sample> {
    let (total, mut random) = (model.total_copies() as u64, Random(draws as u64));
    let (mut chores, mut copies) = (memory::with_capacity::<u32>(draws)?, memory::with_capacity(draws)?);
    let (mut chore, mut passed) = (0, 0);
    for draw in 0..draws as u64 {
        meter.poll(1)?;
        let copy = (draw * total + (((random.word() >> 32) * total) >> 32)) / draws as u64;
        if model.copies.are_single() {
            chore = copy as usize;
        } else {
            while passed + model.copies.of(chore) <= copy {
                passed += model.copies.of(chore);
                chore += 1;
            }
        }
        match copies.last_mut().filter(|_| chores.last() == Some(&(chore as u32))) {
            Some(count) => *count += 1,
            None => {
                chores.push(chore as u32);
                copies.push(1);
            }
        }
    }
    let part = Estimate::new(draws as f64 / total as f64);
    assemble(model, (pinned, part), &memory::collect(0..model.types() as u32)?, chores, copies, meter)
}

/// One type drawn from each stretch of `thinning`, with the chores that they can do, and the part of the
/// copies that their weight stands for.
pub(super) fn of_types(
    model: &Model,
    pinned: &[PinnedCost],
    thinning: usize,
    meter: &mut Meter,
) -> Result<Sample> {
    let mut random = Random(model.types() as u64);
    let draw = |stretch: usize| (stretch * thinning) as u32 + (random.word() % thinning as u64) as u32;
    let types = memory::collect((0..model.types() / thinning).map(draw))?;
    let can_do = |&chore: &u32| {
        let mut drawn =
            model.costs.takers(chore as usize).filter(|ty| types.get(ty / thinning) == Some(&(*ty as u32)));
        drawn.any(|ty| !model.costs.of_type(ty).is_forbidden(chore as usize))
    };
    let chores = memory::gather((0..model.chores() as u32).filter(can_do))?;

    let weight = types.iter().fold(Estimate::ZERO, |sum, &ty| sum + weight_of_type(model, ty));
    let part = (weight / model.weight_of(model.costs.agents_by_type.all())).to_f64();
    let copies =
        chores.iter().map(|&chore| ((model.copies.of(chore as usize) as f64 * part + 0.5) as u64).max(1));
    let copies = memory::collect(copies)?;
    assemble(model, (pinned, Estimate::ONE), &types, chores, copies, meter)
}

fn weight_of_type(model: &Model, ty: u32) -> Estimate {
    model.weight_of(model.costs.agents_by_type.members(ty as usize))
}

/// The pins count by their `part`.
fn assemble(
    model: &Model,
    (pinned, part): (&[PinnedCost], Estimate),
    types: &[u32],
    chores: Vec<u32>,
    copies: Vec<u64>,
    meter: &mut Meter,
) -> Result<Sample> {
    let weight = |&ty: &u32| weight_of_type(model, ty).to_f64().clamp(f64::MIN_POSITIVE, f64::MAX);
    let pinned_cost = |&ty: &u32| {
        let agents = model.costs.agents_by_type.members(ty as usize).iter();
        let total = agents.fold(Estimate::ZERO, |sum, &agent| sum + pinned[agent as usize].total.estimate());
        PinnedCost { total: Exact::from_estimate(total * part), costliest: Exact::ZERO }
    };
    let table = model.costs.select(types.iter().map(|&ty| ty as usize), &chores)?;
    meter.poll(table.values.doubles().len())?;
    Ok(Sample {
        model: Model {
            costs: Arc::new(Costs::of_distinct_types(table, types.len())?),
            weights: Arc::new(Values::from_doubles(&memory::collect(types.iter().map(weight))?)?),
            copies: Copies::new(copies),
            pins: None,
            history: None,
        },
        pinned: memory::collect(types.iter().take(pinned.len()).map(pinned_cost))?,
        chores,
    })
}
