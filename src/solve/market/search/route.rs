//! Passes chores from an over-earner to the seat that stands lowest, along a path of tight edges.

use super::market::Market;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::ledger::{Aim, Bundles};
use crate::solve::market::books::Books;
use crate::solve::tuning::upset::DISCOUNT;
use crate::solve::tuning::{GLANCE, SMALL_SET};
use crate::util::memory;
use alloc::vec::Vec;

/// A lot on the route. Where a type holds several of them, a gift can take one away before its turn.
#[derive(Clone, Copy)]
struct Hop {
    lot: u32,
    chore: u32,
    holder: usize,
}

impl Hop {
    fn is_intact(&self, bundles: &Bundles) -> bool {
        let lot = bundles.lot(self.lot);
        lot.copies > 0 && lot.chore == self.chore && bundles.holder(self.lot) == self.holder
    }
}

pub(super) struct Route {
    rich: usize,
    needy: usize,
    /// From the over-earner's end.
    hops: Vec<Hop>,
    /// Whether more than a lump may pass at once.
    is_bulk: bool,
}

impl Route {
    pub fn new(nodes: usize, is_bulk: bool) -> Result<Self> {
        Ok(Self { rich: 0, needy: 0, hops: memory::with_capacity(nodes + 1)?, is_bulk })
    }

    pub fn hops(&self) -> usize {
        self.hops.len()
    }

    /// From an over-earner to a needy seat, by the lots behind a path's edges.
    #[inline]
    pub fn trace<N: Scalar>(
        &mut self,
        market: &Market<N>,
        [rich, needy]: [usize; 2],
        lots: impl Iterator<Item = u32>,
    ) {
        let (books, bundles) = (market.books(), market.books().bundles());
        (self.rich, self.needy) = (rich, needy);
        self.hops.clear();
        if bundles.type_at(self.rich) == bundles.type_at(needy) {
            return;
        }
        let standing = |seat: usize| books.level(bundles.type_at(seat), books.standings(seat).0.clone());
        for lot in books.home_lot(self.rich).into_iter().chain(lots) {
            // A seat that stands as low would pass nothing on, so its lot must not limit how many copies it gets.
            let seat = bundles.seat_of(lot);
            if seat == needy || (self.is_bulk && !standing(seat).exceeds(&standing(needy))) {
                self.needy = seat;
                if bundles.type_at(seat) == bundles.type_at(rich) {
                    self.hops.clear();
                }
                break;
            }
            self.hops.push(Hop { lot, chore: bundles.lot(lot).chore, holder: bundles.holder(lot) });
        }
    }

    /// Passes a lump or more over each hop, far end first, while every giver stays strictly above the least standing.
    pub fn pass<N: Scalar>(&self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        let (&Self { rich, needy, .. }, books) = (self, market.books());
        if self.hops.is_empty() {
            let lot = gift(books, rich, needy);
            return hand_over(market, lot, needy, &mut self.evening_pay(books), meter);
        }
        let least = books.level(books.bundles().type_at(needy), books.standings(needy).0.clone());
        let (mut pay, mut has_moved) = (self.evening_pay(books), false);
        for (place, hop) in self.hops.iter().enumerate() {
            let (bundles, next) = (market.books().bundles(), self.hops.get(place + 1));
            let (giver, taker) =
                (bundles.seat_of(hop.lot), next.map_or(needy, |next| bundles.seat_of(next.lot)));
            let is_open = |market: &Market<N>| {
                [hop].into_iter().chain(next).all(|it| it.is_intact(market.books().bundles()))
            };
            let can_spare = |market: &Market<N>| market.books().level_without(hop.lot).exceeds(&least);
            if bundles.type_at(taker) == hop.holder {
                // The seat that has just been paid may not be the one that gives next.
                pay = if has_moved && giver != taker { N::ZERO } else { pay };
                continue;
            }
            if !has_moved && giver != rich {
                let books = market.books();
                let is_bulk = copies_for(books, hop.lot, &pay) > books.lump(hop.lot).0;
                if is_bulk || !can_spare(market) {
                    hand_over(market, gift(books, rich, giver), giver, &mut pay, meter)?;
                }
            }
            if !is_open(market) || (has_moved || giver != rich) && !can_spare(market) {
                break;
            }
            hand_over(market, hop.lot, taker, &mut pay, meter)?;
            has_moved = true;
        }
        Ok(())
    }

    /// The pay that would bring both ends to one standing, as far as the lots on the way hold that much. Zero unless
    /// copies go in bulk.
    #[inline]
    fn evening_pay<N: Scalar>(&self, books: &Books<N>) -> N {
        if !self.is_bulk {
            return N::ZERO;
        }
        let ends = [
            (self.rich, books.account(self.rich).load()),
            (self.needy, books.standings(self.needy).0.clone()),
        ];
        let [(high, fall), (low, rise)] = ends.map(|(seat, load)| {
            let (account, kind) = (books.account(seat), books.bundles().type_at(seat));
            (books.level(kind, load), books.level(kind, account.per_weight.times(&books.rate(kind))))
        });
        let held = self
            .hops
            .iter()
            .map(|hop| payment(books, hop.lot).times_count(books.bundles().lot(hop.lot).copies));
        held.fold(high.minus(&low).over(&fall.plus(&rise)), N::lesser)
    }
}

/// Leaves in `pay` what the taker can pass on.
#[inline]
fn hand_over<N: Scalar>(
    market: &mut Market<N>,
    lot: u32,
    taker: usize,
    pay: &mut N,
    meter: &mut Meter,
) -> Result<()> {
    let copies = copies_for(market.books(), lot, pay);
    if *pay > N::ZERO {
        *pay = payment(market.books(), lot).times_count(copies).lesser(pay.clone());
    }
    market.shift(lot, copies, taker, meter)
}

#[inline]
fn payment<N: Scalar>(books: &Books<N>, lot: u32) -> N {
    books.unit_cost(lot).over(&books.rate(books.bundles().holder(lot)))
}

/// A lump of a lot, or as many more copies as `pay` covers.
#[inline]
fn copies_for<N: Scalar>(books: &Books<N>, lot: u32, pay: &N) -> u64 {
    match books.bundles().lot(lot).copies {
        1 => 1,
        held => (pay.over(&payment(books, lot)).to_f64() as u64).clamp(books.lump(lot).0, held),
    }
}

/// The lot that an over-earner gives to a seat of its own type. It can spare any, so this is the one that closes
/// most of the gap between them. With a previous plan it looks further, and prefers a lot that has moved already.
fn gift<N: Scalar>(books: &Books<N>, giver: usize, taker: usize) -> u32 {
    let (bundles, [from, to]) = (books.bundles(), [giver, taker].map(|seat| books.account(seat)));
    let (gap, choices) =
        (from.load().minus(&to.load()), if bundles.has_origins() { SMALL_SET } else { GLANCE });
    let ideal = gap.over(&from.per_weight.plus(&to.per_weight));
    let mut best = (N::ZERO, from.top_lot);
    for lot in bundles.at_seat(giver).take(choices).chain([from.top_lot]) {
        let cost = match bundles.lot(lot).copies {
            1 => books.unit_cost(lot),
            held => books.unit_cost(lot).times_count(held).lesser(ideal.clone()).greater(books.lump(lot).1),
        };
        let (rise, fall) = (cost.times(&to.per_weight), cost.times(&from.per_weight));
        let gain = match books.terms().aim {
            Aim::Fairness => rise.lesser(gap.minus(&fall)),
            Aim::EvenLoads | Aim::Outline => fall.lesser(gap.minus(&rise)),
        };
        let gain = gain.times_count(if bundles.is_loose(lot) { DISCOUNT } else { 1 });
        if gain > best.0 {
            best = (gain, lot);
        }
    }
    best.1
}
