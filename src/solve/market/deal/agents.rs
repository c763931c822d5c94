//! Which agent of a type gets each of its chores.

use super::{Portion, Shop};
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::bundles::Bundles;
use crate::solve::market::lanes;
use crate::solve::market::standings::lower;
use crate::solve::market::state::Account;
use crate::util::{Tournament, memory};
use alloc::vec::Vec;
use core::ops::Range;

/// The least earner of a type takes a run of chores, up to a quarter of its part of what is left. So the
/// queue of agents is consulted seldom, and yet the runs end in single chores.
pub(super) fn choose<'a, N: Scalar>(
    model: &'a Model,
    portions: impl Iterator<Item = Portion>,
    shops: Vec<Shop<N>>,
    accounts: &[Account<N>],
    meter: &mut Meter,
) -> Result<Bundles<'a>> {
    let seats = &model.costs.agents_by_type;
    let mut bundles = Bundles::new(model)?;
    let (loads, least) = (memory::filled(model.agents(), N::ZERO)?, Tournament::new(model.agents())?);
    let mut queue = Queue { accounts, loads, least };
    let mut runs = memory::collect(shops.into_iter().enumerate().map(|(kind, shop)| {
        let seats = seats.places(kind);
        queue.least.play(seats.clone(), |a, b| a < b);
        let full_load = shop.cost.times(&shop.per_weight);
        Run { seat: seats.start, seats, shop, full_load, taken: N::ZERO, allowed: N::ZERO }
    }))?;

    for Portion { kind, chore, copies: mut left } in portions {
        meter.work(1)?;
        let (run, cost) =
            (&mut runs[kind as usize], model.costs.of_type(kind as usize).read::<N>(chore as usize));
        if left == 1 {
            if run.taken >= run.allowed {
                queue.start_next(run);
            }
            run.taken = run.taken.plus(&cost);
            bundles.insert(run.seat, chore, 1)?;
            continue;
        }
        // Rounding can keep the runs from using the copies up, so the last turn takes all that is left.
        let turns = 64 * run.seats.len() as u64;
        for turn in 0..=turns {
            meter.work(4)?;
            if turn > 0 || run.taken >= run.allowed {
                queue.start_next(run);
                queue.widen(run, cost.times(&N::from_count(left)));
            }
            let fitting = run.allowed.minus(&run.taken).over(&cost).estimate().to_f64() as u64;
            let copies = if turn == turns { left } else { fitting.clamp(1, left) };
            run.taken = run.taken.plus(&cost.times(&N::from_count(copies)));
            match bundles.recent(run.seat, chore) {
                Some(lot) => bundles.lots[lot as usize].copies += copies,
                None => drop(bundles.insert(run.seat, chore, copies)?),
            }
            left -= copies;
            if left == 0 {
                break;
            }
        }
    }
    Ok(bundles)
}

/// The seat that is taking one type's chores, with the cost that it has taken and may take.
struct Run<N> {
    shop: Shop<N>,
    seats: Range<usize>,
    /// The load of every seat if the chores could be divided.
    full_load: N,
    seat: usize,
    taken: N,
    allowed: N,
}

/// The seats of each type by the load of their finished runs.
struct Queue<'a, N> {
    accounts: &'a [Account<N>],
    loads: Vec<N>,
    least: Tournament,
}

impl<N: Scalar> Queue<'_, N> {
    fn start_next(&mut self, run: &mut Run<N>) {
        let taken = core::mem::replace(&mut run.taken, N::ZERO);
        run.shop.cost = run.shop.cost.minus(&taken);
        self.loads[run.seat] = self.loads[run.seat].plus(&taken.times(&self.accounts[run.seat].per_weight));
        self.least.replay(run.seats.clone(), run.seat, lower(&self.loads));
        run.seat = self.least.winner(run.seats.clone());
        run.allowed = self.quarter_part(run, &run.shop.cost);
    }

    fn quarter_part(&self, run: &Run<N>, cost: &N) -> N {
        cost.times(&run.shop.per_weight).over(&self.accounts[run.seat].per_weight.times(&N::from_count(4)))
    }

    /// Turns at one chore would only split it into more shares, so a large `stock` fills a seat at once.
    fn widen(&self, run: &mut Run<N>, stock: N) {
        let room = run.full_load.minus(&self.loads[run.seat]).over(&self.accounts[run.seat].per_weight);
        let least = if room <= stock { lanes::max(room, self.quarter_part(run, &stock)) } else { N::ZERO };
        run.allowed = lanes::max(least, run.allowed.clone());
    }
}
