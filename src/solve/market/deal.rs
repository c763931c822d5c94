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
use crate::util::{NONE, Tournament, memory};
use alloc::vec::Vec;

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
    choose_agents(model, &holders, &mut shops, accounts, meter)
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
    shops: &mut [Shop<N>],
    accounts: &[Account<N>],
    meter: &mut Meter,
) -> Result<Bundles<'a>> {
    let seats = &model.costs.agents_by_type;
    let mut bundles = Bundles::new(model)?;
    let mut loads = memory::filled(model.agents(), N::ZERO)?;
    let mut least = Tournament::new(model.agents())?;
    (0..model.types()).for_each(|kind| least.play(seats.places(kind), |a, b| a < b));
    let full = memory::collect(shops.iter().map(|shop| shop.cost.times(&shop.per_weight)))?;
    let mut runs = memory::filled(model.types(), Run { seat: NONE, taken: N::ZERO, allowed: N::ZERO })?;

    for (chore, &kind) in holders.iter().enumerate() {
        let (kind, mut left) = (kind as usize, model.copies.of(chore));
        let (run, cost) = (&mut runs[kind], model.costs.of_type(kind).read::<N>(chore));
        while left > 0 {
            meter.work(1)?;
            if run.taken >= run.allowed {
                let (shop, seat) = (&mut shops[kind], run.seat as usize);
                if run.seat != NONE {
                    shop.cost = shop.cost.minus(&run.taken);
                    loads[seat] = loads[seat].plus(&run.taken.times(&accounts[seat].per_weight));
                    least.replay(seats.places(kind), seat, lower(&loads));
                }
                // Rounding may have lost these very copies from the total.
                let stock = cost.times(&N::from_count(left));
                shop.cost = lanes::max(stock.clone(), shop.cost.clone());
                let seat = least.winner(seats.places(kind));
                let per_weight = &accounts[seat].per_weight;
                let part = shop.cost.times(&shop.per_weight).over(&per_weight.times(&N::from_count(4)));
                // Turns at one chore would only split it into more shares, so a large stock fills a seat at once.
                let room = full[kind].minus(&loads[seat]).over(per_weight);
                let allowed = if left > 1 && stock >= room { lanes::max(room, part) } else { part };
                *run = Run { seat: seat as u32, taken: N::ZERO, allowed };
            }
            let seat = run.seat as usize;
            if model.copies.of(chore) == 1 {
                run.taken = run.taken.plus(&cost);
                bundles.insert(seat, chore as u32, 1)?;
                break;
            }
            let copies =
                (run.allowed.minus(&run.taken).over(&cost).estimate().to_f64() as u64).clamp(1, left);
            run.taken = run.taken.plus(&cost.times(&N::from_count(copies)));
            left -= copies;
            match bundles.recent(seat, chore as u32) {
                Some(lot) => bundles.lots[lot as usize].copies += copies,
                None => drop(bundles.insert(seat, chore as u32, copies)?),
            }
        }
    }
    Ok(bundles)
}

#[derive(Clone)]
struct Run<N> {
    seat: u32,
    taken: N,
    allowed: N,
}
