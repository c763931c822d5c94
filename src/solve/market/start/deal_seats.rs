//! Which seat of a type gets each of its chores.
//!
//! Chores that are large beside a bundle go first, largest first. For fairness each goes to the seat whose load is
//! least before it, and on a tie to the one that ends lowest, which is wEF1 within the type. For even loads it
//! goes to the seat with the most room. The small chores follow unsorted, in runs of up to a quarter of a seat's
//! part of what is left. So the queue of seats is consulted seldom, and yet the runs end in single chores.

use super::deal_types::Portion;
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::books::{Aim, Bundles, Terms};
use crate::util::{NONE, Tournament, memory, sorted_indices};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

/// A chore is large if fewer than this many make the bundle of its type's average seat.
const LARGE: u64 = 32;
/// The most passes that leave out the seats which are above the common load already.
const PASSES: usize = 4;

/// Deals the `portion` at each of some places. `costs` are their totals by type, and `held` is by seat.
pub(super) fn choose<'a, N: Scalar>(
    terms: Terms<'a, N>,
    places: usize,
    portion: impl Fn(usize) -> Option<Portion>,
    costs: Vec<N>,
    held: Vec<N>,
    meter: &mut Meter,
) -> Result<Bundles<'a>> {
    let mut bundles = Bundles::new(terms.model, false)?;
    let mut queue = Queue::new(terms, held)?;
    let mut runs = memory::collect(costs.into_iter().enumerate().map(|(kind, cost)| queue.open(kind, cost)))?;
    let cost_of = |portion: Portion| terms.cost(portion.kind as usize, portion.chore as usize);

    let mut large = Vec::new();
    if terms.model.agents() > terms.model.types() {
        for (place, portion) in (0..places).filter_map(|place| Some((place, portion(place)?))) {
            meter.work(1)?;
            if cost_of(portion) > runs[portion.kind as usize].large {
                memory::push(&mut large, (place as u32, NONE))?;
            }
        }
    }
    let large_portion = |at: usize| portion(large[at].0 as usize);
    let key = |at: usize| large_portion(at).map_or(0.0, |it| cost_of(it).inverse().estimate().to_f64());
    for at in sorted_indices(large.len(), &key, &|_, _| Ordering::Equal, meter)? {
        let (place, seat) = &mut large[at as usize];
        let Some(portion) = portion(*place as usize) else { continue };
        let (run, cost) = (&mut runs[portion.kind as usize], cost_of(portion));
        if portion.copies == 1 {
            meter.work(4)?;
            *seat = run.seat as u32;
            run.taken = cost;
            queue.start_next(run);
        } else {
            queue.spread(run, portion, &cost, &mut bundles, meter)?;
            queue.start_next(run);
        }
    }

    // Lots are made in the order of their chores, which later passes over them count on for speed.
    let mut large = large.iter().peekable();
    for (place, portion) in (0..places).filter_map(|place| Some((place, portion(place)?))) {
        meter.work(1)?;
        let run = &mut runs[portion.kind as usize];
        let seat = match large.next_if(|it| it.0 as usize == place) {
            Some(&(_, NONE)) => continue,
            Some(&(_, seat)) => seat as usize,
            None if run.seats.len() == 1 => run.seat,
            None if portion.copies > 1 => {
                queue.spread(run, portion, &cost_of(portion), &mut bundles, meter)?;
                continue;
            }
            None => {
                if run.taken >= run.allowed {
                    queue.start_next(run);
                }
                run.taken = run.taken.plus(&cost_of(portion));
                run.seat
            }
        };
        bundles.add(seat, portion.chore, portion.copies, NONE)?;
    }
    Ok(bundles)
}

/// The seat that is taking one type's chores, with the cost that it has taken and may take.
struct Run<N> {
    seats: Range<usize>,
    /// The cost that has not been dealt, and 1 ÷ the weight that shares it.
    left: N,
    per_weight: N,
    /// The load of every seat if the chores could be divided, and the cost above which a chore is large.
    full_load: N,
    large: N,
    seat: usize,
    taken: N,
    allowed: N,
}

/// The seats of each type, by the cost of their finished runs.
struct Queue<'a, N: Scalar> {
    terms: Terms<'a, N>,
    per_weight: Vec<N>,
    costs: Vec<N>,
    /// The load; or for even loads, the cost plus the room that the seat lacks beside the type's largest.
    keys: Vec<N>,
    first: Tournament,
}

#[inline]
fn before<'a, N: Scalar>(keys: &'a [N], per_weight: &'a [N]) -> impl Fn(usize, usize) -> bool + 'a {
    move |a, b| if keys[a] != keys[b] { keys[a] < keys[b] } else { (&per_weight[a], a) < (&per_weight[b], b) }
}

impl<'a, N: Scalar> Queue<'a, N> {
    fn new(terms: Terms<'a, N>, costs: Vec<N>) -> Result<Self> {
        let per_weight = memory::collect((0..costs.len()).map(|seat| terms.per_weight(seat)))?;
        Ok(Self {
            terms,
            per_weight,
            keys: memory::filled(costs.len(), N::ZERO)?,
            first: Tournament::new(costs.len())?,
            costs,
        })
    }

    fn open(&mut self, kind: usize, left: N) -> Run<N> {
        let seats = self.terms.seats(kind);
        let (mut full_load, mut weight) = (N::INFINITY, self.terms.one());
        for _ in 0..if seats.len() > 1 { PASSES } else { 0 } {
            let below = seats
                .clone()
                .filter(|&seat| !self.costs[seat].times(&self.per_weight[seat]).exceeds(&full_load));
            let (cost, sum) = below.fold((left.clone(), N::ZERO), |(cost, sum), seat| {
                (cost.plus(&self.costs[seat]), sum.plus(&self.per_weight[seat].inverse()))
            });
            if sum <= N::ZERO || cost.over(&sum) == full_load {
                break;
            }
            (full_load, weight) = (cost.over(&sum), sum);
        }
        let large = full_load.times(&weight).over(&self.terms.one().times_count(LARGE * seats.len() as u64));
        if seats.len() > 1 {
            let least = self.per_weight[seats.clone()].iter().cloned().fold(N::INFINITY, N::lesser);
            for seat in seats.clone() {
                let (cost, per_weight) = (&self.costs[seat], &self.per_weight[seat]);
                self.keys[seat] = match self.terms.aim {
                    Aim::Fairness => cost.times(per_weight),
                    Aim::EvenLoads => cost.plus(&full_load.over(&least).minus(&full_load.over(per_weight))),
                };
            }
        }
        self.first.play(seats.clone(), before(&self.keys, &self.per_weight));
        let (seat, per_weight) = (self.first.winner(seats.clone()), weight.inverse());
        Run { seats, left, per_weight, full_load, large, seat, taken: N::ZERO, allowed: N::ZERO }
    }

    #[inline]
    fn start_next(&mut self, run: &mut Run<N>) {
        let (taken, seat) = (core::mem::replace(&mut run.taken, N::ZERO), run.seat);
        (run.left, self.costs[seat]) = (run.left.minus(&taken), self.costs[seat].plus(&taken));
        self.keys[seat] = match self.terms.aim {
            Aim::Fairness => self.costs[seat].times(&self.per_weight[seat]),
            Aim::EvenLoads => self.keys[seat].plus(&taken),
        };
        self.first.replay(run.seats.clone(), seat, before(&self.keys, &self.per_weight));
        run.seat = self.first.winner(run.seats.clone());
        run.allowed = self.quarter_part(run, &run.left);
    }

    #[inline]
    fn quarter_part(&self, run: &Run<N>, cost: &N) -> N {
        cost.times(&run.per_weight).over(&self.per_weight[run.seat].times_count(4))
    }

    /// Deals the copies of one chore in turns.
    fn spread(
        &mut self,
        run: &mut Run<N>,
        portion: Portion,
        cost: &N,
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
                let room = run.full_load.over(&self.per_weight[run.seat]).minus(&self.costs[run.seat]);
                if *cost <= run.large && room <= cost.times_count(left) {
                    run.allowed = room.greater(run.allowed.clone());
                }
            }
            let fitting = run.allowed.minus(&run.taken).over(cost).estimate().to_f64() as u64;
            let copies = if turn == turns { left } else { fitting.clamp(1, left) };
            run.taken = run.taken.plus(&cost.times_count(copies));
            bundles.add(run.seat, portion.chore, copies, NONE)?;
            left -= copies;
            if left == 0 {
                break;
            }
        }
        Ok(())
    }
}
