//! Moves and swaps between two seats.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::ledger::Bundles;
use crate::solve::market::books::Books;
use crate::solve::market::search::Market;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// How many lots of a bundle are considered for a move, and for a swap.
const MOVE_CHOICES: usize = 128;
const SWAP_CHOICES: usize = 12;
/// How many other seats of its type a seat tries to exchange with.
pub(super) const PARTNERS: usize = 16;
/// How many of the best exchanges between two seats may be refused.
const TRIES: usize = 12;
/// An exchange is worth upsetting a plan if it lowers a load by one part in this many.
const WORTH_AN_UPSET: u64 = 16;

/// Each seat gives the other some copies of one of its lots. The second may give none.
#[derive(Clone, Copy)]
pub(super) struct Exchange {
    pub seats: [usize; 2],
    pub lots: [u32; 2],
    pub copies: [u64; 2],
}

impl Exchange {
    pub fn one_way(giver: usize, taker: usize, lot: u32, copies: u64) -> Self {
        Self { seats: [giver, taker], lots: [lot, NONE], copies: [copies, 0] }
    }

    /// The lot, the copies and the taker of each hand-over. The two lots are of different chores.
    pub fn moves(self) -> impl Iterator<Item = (u32, u64, usize)> {
        (0..2)
            .map(move |side| (self.lots[side], self.copies[side], self.seats[1 - side]))
            .filter(|it| it.1 > 0)
    }

    pub fn make<N: Scalar>(self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        meter.step()?;
        self.moves().try_for_each(|(lot, copies, taker)| market.shift(lot, copies, taker, meter))
    }

    /// What the copies that one side gives would cost a type.
    pub fn cost<N: Scalar>(&self, books: &Books<N>, side: usize, kind: usize) -> N {
        match self.copies[side] {
            0 => N::ZERO,
            copies => books
                .terms()
                .cost(kind, books.bundles().lot(self.lots[side]).chore as usize)
                .times_count(copies),
        }
    }
}

/// How many of these lots would leave their origin.
fn upset(bundles: &Bundles, lots: [u32; 2]) -> usize {
    lots.iter().filter(|&&lot| lot != NONE && !bundles.is_loose(lot)).count()
}

pub(super) type Allows<'a> = dyn FnMut(&Exchange, &mut Meter) -> Result<bool> + 'a;

/// Finds exchanges within a type, all of which keep fPO.
pub(super) struct Relief<N> {
    /// How many more exchanges may take a lot from its origin. Unless that is without limit, each must be worth it.
    upsets: usize,
    /// Each seat's lots with the cost of a copy.
    offers: [Vec<(u32, N)>; 2],
    found: Vec<(N, Exchange)>,
}

impl<N: Scalar> Relief<N> {
    pub fn new(upsets: usize) -> Self {
        Self { upsets, offers: [Vec::new(), Vec::new()], found: Vec::new() }
    }

    /// An exchange that leaves a seat, and another of its type, below the load that the seat has now.
    pub fn find(
        &mut self,
        books: &Books<N>,
        seat: usize,
        partners: usize,
        allows: &mut Allows,
        meter: &mut Meter,
    ) -> Result<Option<Exchange>> {
        let kind = books.bundles().type_at(seat);
        let (seats, lowest) = (books.terms().seats(kind), books.lowest_of(kind));
        if seats.len() == 1 {
            return Ok(None);
        }
        self.list(books, 0, seat, MOVE_CHOICES, meter)?;
        let others = (seat + 1..seats.end).chain(seats.start..seat).filter(|&other| other != lowest);
        for partner in
            [lowest].into_iter().chain(others).take(if self.offers[0].is_empty() { 0 } else { partners })
        {
            if books.account(seat).load().exceeds(&books.account(partner).load()) {
                self.list(books, 1, partner, SWAP_CHOICES, meter)?;
                self.weigh(books, [seat, partner], meter)?;
                for _ in 0..TRIES.min(self.found.len()) {
                    meter.work(self.found.len())?;
                    let better = |a: usize, b: usize| if self.found[b].0 > self.found[a].0 { b } else { a };
                    let (_, exchange) = self.found.swap_remove((0..self.found.len()).fold(0, better));
                    if allows(&exchange, meter)? {
                        if self.upsets != usize::MAX && upset(books.bundles(), exchange.lots) > 0 {
                            self.upsets -= 1;
                        }
                        return Ok(Some(exchange));
                    }
                }
            }
        }
        Ok(None)
    }

    fn list(
        &mut self,
        books: &Books<N>,
        side: usize,
        seat: usize,
        most: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let (bundles, offers) = (books.bundles(), &mut self.offers[side]);
        offers.clear();
        // Loose lots have come lately, and so stand at the front.
        for lot in bundles.at_seat(seat).take(most).filter(|&lot| self.upsets > 0 || bundles.is_loose(lot)) {
            memory::push(offers, (lot, books.unit_cost(lot)))?;
        }
        meter.work(4 + 2 * bundles.seat_size(seat).min(most))
    }

    /// Lists the exchanges that lower the larger load, by how much they do for each lot that leaves its origin.
    fn weigh(&mut self, books: &Books<N>, seats: [usize; 2], meter: &mut Meter) -> Result<()> {
        let (bundles, [from, to]) = (books.bundles(), seats.map(|seat| books.account(seat)));
        let (load, gap) = (from.load(), from.load().minus(&to.load()));
        let (ideal, noise) =
            (gap.over(&from.per_weight.plus(&to.per_weight)), load.with_noise().minus(&load));
        // The two counts around the one at which copies of a lot cost `wanted`.
        let counts = |lot: u32, cost: &N, wanted: &N| match bundles.lot(lot).copies {
            1 => 1..=1,
            held => {
                let fitting = wanted.over(cost).to_f64() as u64;
                fitting.clamp(1, held)..=fitting.saturating_add(1).min(held)
            }
        };
        self.found.clear();
        let mut consider = |lots: [u32; 2], copies: [u64; 2], net: N| {
            let gain = net.times(&from.per_weight).lesser(gap.minus(&net.times(&to.per_weight)));
            let upset = upset(bundles, lots);
            if gain <= noise
                || (upset > 0 && self.upsets != usize::MAX && gain.times_count(WORTH_AN_UPSET) < load)
            {
                return Ok(());
            }
            memory::push(
                &mut self.found,
                (gain.times_count([16, 4, 1][upset]), Exchange { seats, lots, copies }),
            )
        };
        for (place, (lot, cost)) in self.offers[0].iter().enumerate() {
            for copies in counts(*lot, cost, &ideal) {
                consider([*lot, NONE], [copies, 0], cost.times_count(copies))?;
            }
            let others = if place < SWAP_CHOICES { &self.offers[1][..] } else { &[] };
            meter.work(2 + 2 * others.len())?;
            for (other, other_cost) in others {
                if cost > other_cost {
                    for back in counts(*other, other_cost, &cost.minus(&ideal)) {
                        consider([*lot, *other], [1, back], cost.minus(&other_cost.times_count(back)))?;
                    }
                } else if bundles.lot(*lot).copies > 1 && cost < other_cost {
                    for copies in counts(*lot, cost, &other_cost.plus(&ideal)) {
                        consider([*lot, *other], [copies, 1], cost.times_count(copies).minus(other_cost))?;
                    }
                }
            }
        }
        Ok(())
    }
}
