//! Which type gets each chore.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::apportion::{Taker, fill};
use crate::solve::market::graph::lanes::{self, Bids};
use crate::solve::state::{Objective, Problem};
use crate::solve::tuning::CHORE_BLOCK;
use crate::solve::tuning::start::STRIDES;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// A type's copies of one chore.
#[derive(Clone, Copy)]
pub(super) struct Portion {
    pub ty: u32,
    pub chore: u32,
    pub copies: u64,
}

pub(super) struct Choice<N> {
    /// The type of each chore, or `NONE` for one that is split into `parts`.
    holders: Vec<u32>,
    /// What it costs that type. Looking that up again would be a cache miss.
    costs: Vec<N>,
    parts: Vec<Portion>,
}

/// The portions of all types, at numbered places: one for each chore, and then the parts of those that are split.
pub(super) struct Assigned<'a, N: Scalar> {
    pub problem: Problem<'a, N>,
    pub choice: Choice<N>,
    /// 1 ÷ each type's total cost.
    pub per_total: Vec<N>,
    /// The part that each type's costliest copy is.
    pub largest: Vec<f64>,
}

impl<N: Scalar> Assigned<'_, N> {
    /// A cost as a part of its type's total.
    #[inline]
    pub fn part(&self, ty: usize, cost: &N) -> f64 {
        cost.times(&self.per_total[ty]).to_f64()
    }

    /// The portion at a place, and the part that a copy of it is.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn at(&self, place: usize) -> Option<(Portion, f64)> {
        let Choice { holders, costs, parts } = &self.choice;
        let (portion, cost) = match holders.get(place) {
            Some(&NONE) => return None,
            Some(&ty) => (
                Portion { ty, chore: place as u32, copies: self.problem.model.copies.of(place) },
                costs[place].clone(),
            ),
            None => {
                let portion = parts[place - holders.len()];
                (portion, self.problem.amount(portion.ty as usize, portion.chore as usize))
            }
        };
        Some((portion, self.part(portion.ty as usize, &cost)))
    }

    pub fn places(&self) -> usize {
        self.choice.holders.len() + self.choice.parts.len()
    }
}

/// A type as a whole.
pub(super) struct TypeTotal<N> {
    per_rate: N,
    /// What a unit of cost adds to its priority.
    slope: N,
    /// Of all that its agents hold, and that it has been given.
    pub cost: N,
    /// Of a copy that it has been given.
    pub costliest: N,
}

impl<N: Scalar> TypeTotal<N> {
    pub fn new(problem: Problem<N>, ty: usize, rate: &N, cost: N) -> Self {
        let (per_rate, per_weight) = (rate.inverse(), problem.guess(problem.type_weight(ty)).inverse());
        let slope = match problem.objective {
            Objective::Fairness => per_weight.times(if const { N::IS_FOR_GOODS } { rate } else { &per_rate }),
            Objective::EvenLoads | Objective::Makespan => per_weight,
        };
        Self { per_rate, slope, cost, costliest: N::ZERO }
    }

    #[inline]
    fn take(&mut self, cost: N, copies: u64) {
        self.costliest = cost.clone().greater(self.costliest.clone());
        self.cost = self.cost.plus(&if copies == 1 { cost } else { cost.times_count(copies) });
    }

    #[inline]
    fn level(&self) -> N {
        self.cost.times(&self.slope)
    }
}

/// Ties are settled last.
pub(super) fn choose<N: Scalar>(
    problem: Problem<N>,
    type_totals: &mut [TypeTotal<N>],
    meter: &mut Meter,
) -> Result<Choice<N>> {
    let (model, chores) = (problem.model, problem.model.chores());
    let width = N::STRETCH.min(chores);
    let (mut lowest, mut second) = (memory::filled(width, N::ZERO)?, memory::filled(width, N::ZERO)?);
    let mut bidder = memory::filled(width, 0)?;
    let mut choice = Choice {
        holders: memory::with_capacity(chores)?,
        costs: memory::with_capacity(chores)?,
        parts: Vec::new(),
    };
    let mut ties = Vec::new();
    for start in (0..chores).step_by(N::STRETCH) {
        let len = width.min(chores - start);
        lowest.fill(N::INFINITY);
        second.fill(N::INFINITY);
        model.costs.for_runs(start..start + len, |ty, first, places| {
            meter.poll(places.len())?;
            let at = first - start;
            let bids =
                Bids { lowest: &mut lowest[at..], second: &mut second[at..], bidder: &mut bidder[at..] };
            lanes::bid(bids, &problem.stretch(places), &type_totals[ty].per_rate, ty as u64);
            Ok(())
        })?;
        for at in 0..len {
            let ty = bidder[at] as usize;
            choice.holders.push(ty as u32);
            choice.costs.push(problem.amount(ty, start + at));
            if second[at].exceeds(&lowest[at]) {
                type_totals[ty].take(choice.costs[start + at].clone(), model.copies.of(start + at));
            } else {
                memory::push(&mut ties, (start + at) as u32)?;
            }
        }
    }

    // With more types than chores, most types can only earn by sharing a chore.
    if model.types() > chores && !model.copies.are_single() {
        for chore in ties.iter().map(|&chore| chore as usize) {
            let bidder = core::mem::replace(&mut choice.holders[chore], NONE);
            split(problem, chore, bidder as usize, type_totals, &mut choice.parts, meter)?;
        }
    } else {
        settle_whole(problem, &ties, &mut choice, type_totals, meter)?;
    }
    Ok(choice)
}

/// Splits a chore's copies among the types that bid as low as `bidder`.
fn split<N: Scalar>(
    problem: Problem<N>,
    chore: usize,
    bidder: usize,
    type_totals: &mut [TypeTotal<N>],
    portions: &mut Vec<Portion>,
    meter: &mut Meter,
) -> Result<()> {
    let types = problem.model.costs.takers(chore);
    meter.poll(types.len())?;
    let bid = |ty: usize| problem.cost(ty, chore).times(&type_totals[ty].per_rate);
    let payment = bid(bidder).with_noise();
    let mut takers = memory::gather(types.filter(|&ty| bid(ty) <= payment).map(|ty| {
        let rise = problem.amount(ty, chore).estimate() * type_totals[ty].slope.estimate();
        let ahead = if problem.objective == Objective::Fairness { Estimate::ZERO } else { rise };
        Taker { index: ty as u32, level: type_totals[ty].level().estimate() + ahead, rise, copies: 0 }
    }))?;
    fill(&mut takers, problem.model.copies.of(chore).into(), meter)?;
    for taker in takers.iter().filter(|taker| taker.copies > 0) {
        let (ty, copies) = (taker.index, taker.copies as u64);
        type_totals[ty as usize].take(problem.amount(ty as usize, chore), copies);
        memory::push(portions, Portion { ty, chore: chore as u32, copies })?;
    }
    Ok(())
}

/// Gives each tied chore to the type that earns least by then, of those that bid as low as its holder.
fn settle_whole<N: Scalar>(
    problem: Problem<N>,
    ties: &[u32],
    Choice { holders, costs, .. }: &mut Choice<N>,
    type_totals: &mut [TypeTotal<N>],
    meter: &mut Meter,
) -> Result<()> {
    // In sorted input, the first ties would all be among the same types; strides mix them.
    let blocks = || ties.chunks(ties.len().div_ceil(STRIDES * STRIDES).clamp(1, CHORE_BLOCK));
    let mut levels = memory::collect(
        type_totals.iter().map(|type_total| (type_total.per_rate.clone(), type_total.level())),
    )?;
    for block in (0..STRIDES).flat_map(|first| blocks().skip(first).step_by(STRIDES)) {
        for chore in block.iter().map(|&chore| chore as usize) {
            meter.poll(problem.column(chore).len())?;
            let first = holders[chore] as usize;
            let payment = problem.cost(first, chore).times(&levels[first].0).with_noise();
            let mut least = (first, &levels[first].1);
            for (ty, cost) in problem.column(chore) {
                let (per_rate, level) = &levels[ty];
                let wins = (cost.times(per_rate) <= payment) & (level < least.1);
                least = core::hint::select_unpredictable(wins, (ty, level), least);
            }
            let ty = least.0;
            (holders[chore], costs[chore]) = (ty as u32, problem.amount(ty, chore));
            type_totals[ty].take(costs[chore].clone(), problem.model.copies.of(chore));
            levels[ty].1 = type_totals[ty].level();
        }
    }
    Ok(())
}
