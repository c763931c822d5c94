//! Which seat of a type gets each of its chores.
//!
//! Chores that are large beside a bundle go first, largest first. For fairness each goes to the seat whose load is
//! least before it, and on a tie to the one that ends lowest, which is wEF1 within the type. For even loads it
//! goes to the seat with the most room. The small chores follow unsorted, in runs of up to a quarter of a seat's
//! part of what is left. So the queue of seats is consulted seldom, and yet the runs end in single chores.
//!
//! Any deal within a type is fPO, so doubles do here in every precision. Costs and weights are parts of their
//! type's totals.

use super::deal_types::{Dealt, Portion};
use crate::halt::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Scalar, power_of_two};
use crate::solve::ledger::{Aim, Bundles};
use crate::util::{NONE, QuickQueue, memory, sorted_roughly};
use alloc::vec::Vec;
use core::ops::Range;

/// A chore is large if fewer than this many make an average bundle of its type.
const LARGE: f64 = 40.0;
/// The most passes that leave out the seats which are above the common load already.
const PASSES: usize = 4;
/// A cost by which seats with equal loads are told apart, as a part of an average bundle.
const TRIFLE: f64 = power_of_two(-20);

/// `held` is by seat.
pub(super) fn choose<'a, N: Scalar>(
    dealt: &Dealt<'a, N>,
    held: Vec<f64>,
    meter: &mut Meter,
) -> Result<Bundles<'a>> {
    let (model, aim, places) = (dealt.terms.model, dealt.terms.aim, dealt.holders.len() + dealt.parts.len());
    let mut bundles = Bundles::new(model, false)?;
    let mut queue =
        Queue { aim, seats: memory::with_capacity(held.len())?, first: QuickQueue::new(held.len())? };
    let mut runs = memory::with_capacity(model.types())?;
    for kind in 0..model.types() {
        meter.work(model.costs.agents_by_type.places(kind).len())?;
        runs.push(queue.open(model, kind, &held));
    }

    // The cost, the type and the place of each large chore.
    let mut large = Vec::new();
    let has_large = runs.iter().zip(&dealt.largest).any(|(run, &largest)| largest > run.large);
    for place in 0..if has_large { places } else { 0 } {
        meter.work(1)?;
        if let Some((portion, cost)) = dealt.at(place)
            && cost > runs[portion.kind as usize].large
        {
            memory::push(&mut large, (cost, portion.kind, place as u32))?;
        }
    }
    let mut order = sorted_roughly(large.len(), &|at| 1.0 / large[at].0, meter)?;
    // Gathered in a loop of their own, their cache misses overlap. Then the order makes way for their seats.
    let sorted = memory::collect(order.iter().map(|&at| (large[at as usize], at)))?;
    drop(large);
    for ((cost, kind, place), at) in sorted {
        meter.work(4)?;
        let run = &mut runs[kind as usize];
        order[at as usize] = match (!model.copies.are_single()).then(|| dealt.at(place as usize)).flatten() {
            Some((portion, _)) if portion.copies > 1 => {
                queue.spread(run, portion, cost, &mut bundles, meter).map(|()| NONE)?
            }
            _ => {
                run.taken = cost;
                run.seat as u32
            }
        };
        queue.start_next(run);
    }

    // Lots are made in the order of their chores, which later passes over them count on for speed.
    let mut large = order.into_iter();
    for place in 0..places {
        meter.work(1)?;
        let Some((portion, cost)) = dealt.at(place) else { continue };
        let run = &mut runs[portion.kind as usize];
        let seat = if cost > run.large {
            large.next().unwrap_or(NONE)
        } else if run.seats.len() == 1 {
            run.seat as u32
        } else if portion.copies > 1 {
            queue.spread(run, portion, cost, &mut bundles, meter).map(|()| NONE)?
        } else {
            if run.taken >= run.allowed {
                queue.start_next(run);
            }
            run.taken += cost;
            run.seat as u32
        };
        if seat != NONE {
            bundles.add(seat as usize, portion.chore, portion.copies, NONE)?;
        }
    }
    Ok(bundles)
}

/// The seat that is taking one type's chores, with the cost that it has taken and may take.
struct Run {
    seats: Range<usize>,
    /// The cost that has not been dealt.
    left: f64,
    /// The load of every seat if the chores could be divided, and the largest weight.
    full_load: f64,
    heaviest: f64,
    large: f64,
    trifle: f64,
    seat: usize,
    taken: f64,
    allowed: f64,
}

struct Seat {
    weight: f64,
    /// Of its finished runs.
    cost: f64,
}

struct Queue {
    aim: Aim,
    seats: Vec<Seat>,
    first: QuickQueue,
}

impl Queue {
    /// Types are opened in order.
    fn open(&mut self, model: &Model, kind: usize, held: &[f64]) -> Run {
        let (seats, agents) =
            (model.costs.agents_by_type.places(kind), model.costs.agents_by_type.members(kind));
        let (total, count) = (model.weight_of(agents), seats.len() as f64);
        self.seats.extend(agents.iter().zip(&held[seats.clone()]).map(|(&agent, &cost)| Seat {
            weight: (model.weights.estimate(agent as usize) / total).to_f64().max(power_of_two(-500)),
            cost,
        }));
        let own = &self.seats[seats.clone()];
        let left = own.iter().fold(1.0, |left: f64, seat| left - seat.cost).max(0.0);
        let mut full_load = 1.0;
        for _ in 0..if left < 1.0 { PASSES } else { 0 } {
            let below = own.iter().filter(|seat| seat.cost <= full_load * seat.weight);
            let (cost, weight) =
                below.fold((left, 0.0), |(cost, weight), it| (cost + it.cost, weight + it.weight));
            full_load = if weight > 0.0 { cost / weight } else { full_load };
        }
        let heaviest = own.iter().fold(0.0, |most, seat| seat.weight.max(most));
        let large = if own.len() > 1 { full_load / (count * LARGE) } else { f64::INFINITY };
        let trifle = TRIFLE / count;
        let mut run =
            Run { seats, left, full_load, heaviest, large, trifle, seat: 0, taken: 0.0, allowed: 0.0 };
        run.seat = self.first.fill(run.seats.clone(), |seat| key(self.aim, &run, &self.seats[seat]));
        run
    }

    #[inline]
    fn start_next(&mut self, run: &mut Run) {
        let seat = &mut self.seats[run.seat];
        (run.left, seat.cost, run.taken) = (run.left - run.taken, seat.cost + run.taken, 0.0);
        run.seat = self.first.update(run.seats.clone(), run.seat, key(self.aim, run, seat));
        run.allowed = run.left * self.seats[run.seat].weight / 4.0;
    }

    /// Deals the copies of one chore in turns.
    fn spread(
        &mut self,
        run: &mut Run,
        portion: Portion,
        cost: f64,
        bundles: &mut Bundles,
        meter: &mut Meter,
    ) -> Result<()> {
        // Rounding can keep the runs from using the copies up, so the last turn takes all that is left.
        let (turns, mut left) = (64 * run.seats.len() as u64, portion.copies);
        for turn in 0..=turns {
            meter.work(4)?;
            if turn > 0 || run.taken >= run.allowed {
                self.start_next(run);
                // Turns at a small chore would only split it into more shares, so its stock fills a seat at once.
                let room = run.full_load * self.seats[run.seat].weight - self.seats[run.seat].cost;
                if cost <= run.large && room <= cost * left as f64 {
                    run.allowed = run.allowed.max(room);
                }
            }
            let copies =
                if turn == turns { left } else { (((run.allowed - run.taken) / cost) as u64).clamp(1, left) };
            run.taken += cost * copies as f64;
            bundles.add(run.seat, portion.chore, copies, NONE)?;
            left -= copies;
            if left == 0 {
                break;
            }
        }
        Ok(())
    }
}

/// The load; or for even loads, the cost plus the room that the seat lacks beside the heaviest.
#[inline]
fn key(aim: Aim, run: &Run, seat: &Seat) -> f64 {
    match aim {
        Aim::Fairness => (seat.cost + run.trifle) / seat.weight,
        Aim::EvenLoads | Aim::Outline => seat.cost + run.full_load * (run.heaviest - seat.weight),
    }
}
