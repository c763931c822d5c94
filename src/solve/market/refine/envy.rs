//! How each type sees each bundle, and what an exchange would do to that.
//!
//! A seat's *envy* of another is its own load less the other's load at its own costs. The *strain* is the sum of
//! the squares of all envy, each in the units of what everything would cost the envious type.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::exchange::Exchange;
use crate::solve::market::books::Books;
use crate::solve::tuning::LOT_BLOCK;
use crate::util::memory;
use alloc::vec::Vec;

pub struct Envy<N> {
    types: usize,
    /// Row-major by type: each seat's load at that type's costs.
    views: Vec<N>,
    /// 1 ÷ each type's unit of envy.
    per_unit: Vec<N>,
    /// For the exchange that was foreseen last: how each type would see the two seats.
    foreseen: [Vec<N>; 2],
}

impl<N: Scalar> Envy<N> {
    /// One pass over the table. There are no pins or forbidden pairs.
    pub fn new(books: &Books<N>, meter: &mut Meter) -> Result<Self> {
        let (terms, lots) = (books.terms(), books.bundles().lots());
        let (types, seats) = (terms.model.types(), terms.model.agents());
        let (mut views, mut per_unit) =
            (memory::filled(types * seats, N::ZERO)?, memory::with_capacity(types)?);
        for block in lots.chunks(LOT_BLOCK) {
            for (kind, row) in views.chunks_mut(seats).enumerate() {
                meter.spend(block.len())?;
                let start = terms.model.costs.of_type(kind).index(0);
                for lot in block.iter().filter(|lot| lot.copies > 0) {
                    let cost = terms.entry(start + lot.chore as usize);
                    let cost = if lot.copies == 1 { cost } else { cost.times_count(lot.copies) };
                    row[lot.seat as usize] = row[lot.seat as usize].plus(&cost);
                }
            }
        }
        for row in views.chunks_mut(seats) {
            meter.spend(seats)?;
            let total = row.iter().fold(N::ZERO, |sum, cost| sum.plus(cost));
            per_unit.push(total.inverse());
            for (seat, view) in row.iter_mut().enumerate() {
                *view = view.times(&books.account(seat).per_weight);
            }
        }
        Ok(Self {
            types,
            views,
            per_unit,
            foreseen: [memory::filled(types, N::ZERO)?, memory::filled(types, N::ZERO)?],
        })
    }

    #[inline]
    fn row(&self, kind: usize) -> &[N] {
        let seats = self.views.len() / self.types;
        &self.views[kind * seats..][..seats]
    }

    /// The seat with the most envy, if any has some.
    pub(super) fn most_envious(&self, books: &Books<N>, meter: &mut Meter) -> Result<Option<usize>> {
        let mut worst = (N::ZERO, None);
        for kind in 0..self.types {
            let row = self.row(kind);
            meter.spend(row.len())?;
            let least = row.iter().cloned().fold(N::INFINITY, N::lesser).with_noise();
            for seat in books.terms().seats(kind) {
                let envy = row[seat].minus(&least).times(&self.per_unit[kind]);
                if envy > worst.0 {
                    worst = (envy, Some(seat));
                }
            }
        }
        Ok(worst.1)
    }

    /// The chores that one side would hold, each with its copies.
    fn bundle_after<'b>(
        books: &'b Books<N>,
        exchange: &'b Exchange,
        side: usize,
    ) -> impl Iterator<Item = (usize, u64)> + 'b {
        let bundles = books.bundles();
        let given = move |lot| if lot == exchange.lots[side] { exchange.copies[side] } else { 0 };
        let kept =
            bundles.at_seat(exchange.seats[side]).map(move |lot| (lot, bundles.lot(lot).copies - given(lot)));
        let all = kept.chain([(exchange.lots[1 - side], exchange.copies[1 - side])]).filter(|it| it.1 > 0);
        all.map(|(lot, copies)| (bundles.lot(lot).chore as usize, copies))
    }

    /// Works out the views after an exchange, for the calls that follow.
    pub(super) fn foresee(&mut self, books: &Books<N>, exchange: &Exchange, meter: &mut Meter) -> Result<()> {
        meter.spend(8 * self.types)?;
        for kind in 0..self.types {
            let costs = [0, 1].map(|side| exchange.cost(books, side, kind));
            for (side, seat) in exchange.seats.into_iter().enumerate() {
                let (view, per_weight) = (&self.row(kind)[seat], &books.account(seat).per_weight);
                let leaving = costs[side].times(per_weight);
                // A subtraction that cancels most digits is avoided by adding up again.
                self.foreseen[side][kind] = if leaving.plus(&leaving) < *view {
                    view.minus(&leaving).plus(&costs[1 - side].times(per_weight))
                } else {
                    meter.spend(2 * books.bundles().seat_size(seat))?;
                    let cost = |(chore, copies)| books.terms().cost(kind, chore).times_count(copies);
                    Self::bundle_after(books, exchange, side)
                        .map(cost)
                        .fold(N::ZERO, |sum, it| sum.plus(&it))
                        .times(per_weight)
                };
            }
        }
        Ok(())
    }

    #[inline]
    fn view_after(&self, exchange: &Exchange, kind: usize, seat: usize) -> &N {
        match exchange.seats.iter().position(|&changed| changed == seat) {
            Some(side) => &self.foreseen[side][kind],
            None => &self.row(kind)[seat],
        }
    }

    /// Whether the foreseen exchange adds no envy beyond one chore. `trimmed` are the two sides' loads after it.
    pub(super) fn stays_fair(
        &self,
        books: &Books<N>,
        exchange: &Exchange,
        trimmed: &[N; 2],
        meter: &mut Meter,
    ) -> Result<bool> {
        let (terms, bundles) = (books.terms(), books.bundles());
        for (side, seat) in exchange.seats.into_iter().enumerate() {
            let is_envied = |kind: usize| {
                let view = &self.foreseen[side][kind];
                let is_alone = terms.seats(kind) == (seat..seat + 1);
                *view < self.row(kind)[seat] && !is_alone && books.type_standings(kind).1.exceeds(view)
            };
            if (0..self.types).any(is_envied) {
                return Ok(false);
            }
            let kind = bundles.type_at(seat);
            if trimmed[side] <= *books.type_standings(kind).1 {
                continue;
            }
            meter.spend(2 * terms.model.agents())?;
            if (0..terms.model.agents()).any(|it| trimmed[side].exceeds(self.view_after(exchange, kind, it)))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The strain that involves the two seats, before the foreseen exchange and after it.
    pub(super) fn strains(&self, books: &Books<N>, exchange: &Exchange, meter: &mut Meter) -> Result<[N; 2]> {
        let (bundles, seats) = (books.bundles(), books.terms().model.agents());
        meter.spend(12 * seats)?;
        let mut strains = [N::ZERO, N::ZERO];
        let mut add = |viewer: usize, other: usize| {
            let kind = bundles.type_at(viewer);
            let before = [viewer, other].map(|seat| &self.row(kind)[seat]);
            let after = [viewer, other].map(|seat| self.view_after(exchange, kind, seat));
            for (strain, [own, seen]) in strains.iter_mut().zip([before, after]) {
                if own > seen {
                    let envy = own.minus(seen).times(&self.per_unit[kind]);
                    *strain = strain.plus(&envy.times(&envy));
                }
            }
        };
        for changed in exchange.seats {
            for other in 0..seats {
                add(changed, other);
                if !exchange.seats.contains(&other) {
                    add(other, changed);
                }
            }
        }
        Ok(strains)
    }

    /// Takes the foreseen views for the present ones.
    pub(super) fn confirm(&mut self, exchange: &Exchange) {
        let seats = self.views.len() / self.types;
        for (seat, foreseen) in exchange.seats.into_iter().zip(&self.foreseen) {
            self.views.chunks_mut(seats).zip(foreseen).for_each(|(row, view)| row[seat] = view.clone());
        }
    }
}
