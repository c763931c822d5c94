//! The first allocation at given rates: each chore to a type that attains its payment, and there to a least
//! earner.

use super::bundles::Bundles;
use super::lanes::{self, Bids};
use super::standings::lower;
use super::state::Account;
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{Tournament, memory};
use alloc::vec::Vec;
use core::ops::Range;

pub(super) fn deal<'a, N: Scalar>(
    model: &'a Model,
    rates: &[N],
    accounts: &[Account<N>],
    meter: &mut Meter,
) -> Result<Bundles<'a>> {
    let seats = &model.costs.agents_by_type;
    let mut shops = memory::collect(rates.iter().enumerate().map(|(kind, rate)| {
        let weights =
            seats.members(kind).iter().map(|&agent| N::read(&model.weights, agent as usize).estimate());
        let weight = N::from_estimate(weights.fold(N::ZERO.estimate(), |sum, weight| sum + weight));
        Shop { per_rate: N::ONE.over(rate), per_weight: N::ONE.over(&weight), cost: N::ZERO }
    }))?;
    let holders = choose_types(model, &mut shops, meter)?;
    choose_agents(model, &holders, shops, accounts, meter)
}

/// A type as a whole.
struct Shop<N> {
    per_rate: N,
    per_weight: N,
    /// Of the chores that it has been given and has not yet dealt to its agents.
    cost: N,
}

impl<N: Scalar> Shop<N> {
    #[inline]
    fn take(&mut self, model: &Model, kind: usize, chore: usize) {
        let cost = model.costs.of_type(kind).read::<N>(chore);
        self.cost = match model.copies.of(chore) {
            1 => self.cost.plus(&cost),
            copies => self.cost.plus(&cost.times(&N::from_count(copies))),
        };
    }

    #[inline]
    fn level(&self) -> N {
        self.cost.times(&self.per_rate).times(&self.per_weight)
    }
}

/// The type of each chore. Ties are settled last, each in favour of the type that earns least by then.
fn choose_types<N: Scalar>(model: &Model, shops: &mut [Shop<N>], meter: &mut Meter) -> Result<Vec<u32>> {
    let (costs, chores) = (&model.costs, model.chores());
    let run_of = |kind: usize, start: usize, len| {
        N::read_run(&costs.table.values, costs.of_type(kind).index(start), len)
    };
    let width = N::RUN.min(chores);
    let (mut lowest, mut second) = (memory::filled(width, N::ZERO)?, memory::filled(width, N::ZERO)?);
    let mut bidder = memory::filled(width, 0)?;
    let mut holders = memory::with_capacity(chores)?;
    let mut ties = Vec::new();
    for start in (0..chores).step_by(N::RUN) {
        let len = width.min(chores - start);
        lowest.fill(N::INFINITY);
        second.fill(N::INFINITY);
        for (kind, shop) in shops.iter().enumerate() {
            meter.work(len)?;
            let bids = Bids { lowest: &mut lowest, second: &mut second, bidder: &mut bidder };
            lanes::bid(bids, &run_of(kind, start, len), &shop.per_rate, kind as u64);
        }
        for at in 0..len {
            let kind = bidder[at] as usize;
            holders.push(kind as u32);
            if second[at].exceeds(&lowest[at]) {
                shops[kind].take(model, kind, start + at);
            } else {
                memory::push(&mut ties, (start + at) as u32)?;
            }
        }
    }

    // In sorted input, the first ties would all be among the same types; strides mix them.
    const STRIDES: usize = 16;
    let pieces = || ties.chunks(ties.len().div_ceil(STRIDES * STRIDES).clamp(1, 64));
    let mut levels = memory::collect(shops.iter().map(|shop| (shop.per_rate.clone(), shop.level())))?;
    for piece in (0..STRIDES).flat_map(|first| pieces().skip(first).step_by(STRIDES)) {
        meter.work(piece.len() * shops.len())?;
        for chore in piece.iter().map(|&chore| chore as usize) {
            let bid = |kind: usize, per_rate| costs.of_type(kind).read::<N>(chore).times(per_rate);
            let first = holders[chore] as usize;
            let payment = bid(first, &levels[first].0).with_noise();
            let mut least = (first, &levels[first].1);
            for (kind, (per_rate, level)) in levels.iter().enumerate() {
                let wins = (bid(kind, per_rate) <= payment) & (level < least.1);
                least = core::hint::select_unpredictable(wins, (kind, level), least);
            }
            let kind = least.0;
            holders[chore] = kind as u32;
            shops[kind].take(model, kind, chore);
            levels[kind].1 = shops[kind].level();
        }
    }
    Ok(holders)
}

/// The least earner of a type takes a run of chores, up to a quarter of its part of what is left. So the
/// queue of agents is consulted seldom, and yet the runs end in single chores.
fn choose_agents<'a, N: Scalar>(
    model: &'a Model,
    holders: &[u32],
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

    for (chore, &kind) in holders.iter().enumerate() {
        meter.work(1)?;
        let (run, cost) = (&mut runs[kind as usize], model.costs.of_type(kind as usize).read::<N>(chore));
        let mut left = model.copies.of(chore);
        if left == 1 {
            if run.taken >= run.allowed {
                queue.start_next(run);
            }
            run.taken = run.taken.plus(&cost);
            bundles.insert(run.seat, chore as u32, 1)?;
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
            match bundles.recent(run.seat, chore as u32) {
                Some(lot) => bundles.lots[lot as usize].copies += copies,
                None => drop(bundles.insert(run.seat, chore as u32, copies)?),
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
