//! What must still hold after an exchange.

use super::envy::Envy;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::exchange::{Exchange, Host};
use crate::solve::ledger::Ledger;
use crate::solve::market::books::Books;
use crate::solve::market::search::Market;
use crate::solve::tuning::fair::SMALL_TABLE;
use crate::solve::tuning::{FINE_GRAIN, SPARE_ENTRIES};

pub enum Promise<N> {
    /// wEF1, judged by how each type sees each bundle.
    Views(Envy<N>),
    /// wEF1, as far as the levels prove it. The rates must then stay as they are.
    Levels,
    /// No load rises past this, and nobody is left idle.
    Cap(N),
}

impl<N: Scalar> Promise<N> {
    /// wEF1, by the views if they are affordable. They would let forbidden pairs and pins hide envy.
    pub fn of_fairness(books: &Books<N>, meter: &mut Meter) -> Result<Self> {
        let model = books.terms().model;
        let is_worthwhile = books.bundles().has_origins() || model.types() * model.chores() <= SMALL_TABLE;
        let fits = is_worthwhile
            && model.agents() <= model.chores() / 2 + SPARE_ENTRIES / model.types()
            && model.chores() / FINE_GRAIN < model.agents();
        Ok(match fits && model.types() > 1 && books.terms().is_plain() {
            true => Self::Views(Envy::new(books, meter)?),
            false => Self::Levels,
        })
    }

    pub(super) fn lets_rates_change(&self) -> bool {
        !matches!(self, Self::Levels)
    }

    pub(super) fn allows(
        &mut self,
        books: &Books<N>,
        exchange: &Exchange,
        meter: &mut Meter,
    ) -> Result<bool> {
        let [(load, trimmed), (other_load, other_trimmed)] =
            [after(books, exchange, 0, meter)?, after(books, exchange, 1, meter)?];
        let (loads, trimmed) = ([load, other_load], [trimmed, other_trimmed]);
        match self {
            Self::Cap(cap) => Ok(!leaves_idle(books, exchange)
                && (0..2).all(|side| {
                    loads[side] <= cap.clone().greater(books.account(exchange.seats[side]).load())
                })),
            Self::Levels => Ok(keeps_levels(books, exchange, &loads, &trimmed)),
            Self::Views(envy) => {
                envy.foresee(books, exchange, meter)?;
                envy.stays_fair(books, exchange, &trimmed, meter)
            }
        }
    }

    pub(super) fn make(
        &mut self,
        market: &mut Market<N>,
        exchange: &Exchange,
        meter: &mut Meter,
    ) -> Result<()> {
        if let Self::Views(envy) = self {
            envy.foresee(market.books(), exchange, meter)?;
            envy.confirm(exchange);
        }
        market.make(exchange, meter)
    }
}

/// A market as a host that keeps a promise.
pub(super) struct Promised<'m, 'a, N: Scalar> {
    pub market: &'m mut Market<'a, N>,
    pub promise: &'m mut Promise<N>,
}

impl<'a, N: Scalar> Host<'a, N> for Promised<'_, 'a, N> {
    fn ledger(&self) -> &Ledger<'a, N> {
        self.market.ledger()
    }

    fn lowest_of(&self, kind: usize) -> usize {
        self.market.lowest_of(kind)
    }

    fn level(&self, kind: usize, load: N) -> N {
        self.market.books().level(kind, load)
    }

    fn admits(&self, kind: usize, lot: u32) -> bool {
        self.market.admits(kind, lot)
    }

    fn allows(&mut self, exchange: &Exchange, meter: &mut Meter) -> Result<bool> {
        self.promise.allows(self.market.books(), exchange, meter)
    }

    fn make(&mut self, exchange: &Exchange, meter: &mut Meter) -> Result<()> {
        self.promise.make(self.market, exchange, meter)
    }
}

fn leaves_idle<N: Scalar>(books: &Books<N>, &Exchange { seats, lots, copies }: &Exchange) -> bool {
    copies == [books.bundles().lot(lots[0]).copies, 0]
        && books.bundles().seat_size(seats[0]) == 1
        && books.terms().pinned_cost(seats[0]) <= N::ZERO
}

/// One side's load and trimmed load after an exchange.
fn after<N: Scalar>(books: &Books<N>, exchange: &Exchange, side: usize, meter: &mut Meter) -> Result<(N, N)> {
    let (bundles, seat, lot) = (books.bundles(), exchange.seats[side], exchange.lots[side]);
    let (account, kind) = (books.account(seat), bundles.type_at(seat));
    let (mut cost, mut top) = (account.cost().minus(&exchange.cost(books, side, kind)), account.top.clone());
    meter.spend(8)?;
    if lot == account.top_lot && exchange.copies[side] > 0 && exchange.copies[side] == bundles.lot(lot).copies
    {
        meter.spend(2 * bundles.seat_size(seat))?;
        cost = account.rest.minus(&account.top.times_count(exchange.copies[side] - 1));
        top = bundles
            .at_seat(seat)
            .filter(|&it| it != lot)
            .map(|it| books.unit_cost(it))
            .fold(N::ZERO, N::greater);
    }
    if exchange.copies[1 - side] > 0 {
        top = top.greater(books.terms().cost(kind, bundles.lot(exchange.lots[1 - side]).chore as usize));
        cost = cost.plus(&exchange.cost(books, 1 - side, kind));
    }
    let trimmed = if top > N::ZERO { cost.minus(&top.greater(books.pinned_top(seat))) } else { N::ZERO };
    Ok((cost.times(&account.per_weight), trimmed.times(&account.per_weight)))
}

/// Whether both sides stay within the span in which their types' levels prove wEF1. Where forbidden pairs leave
/// over-earners, that is the span that the type has now, and only exchanges within it are safe.
fn keeps_levels<N: Scalar>(books: &Books<N>, exchange: &Exchange, loads: &[N; 2], trimmed: &[N; 2]) -> bool {
    let (kinds, (least, most)) = (exchange.seats.map(|seat| books.bundles().type_at(seat)), books.extremes());
    (kinds[0] == kinds[1] || !most.exceeds(least))
        && (0..2).all(|side| {
            let level = |load: &N| books.level(kinds[side], load.clone());
            let (own_least, own_most) = books.type_standings(kinds[side]);
            let ceiling = level(own_most).greater(least.clone());
            let other = books.level(kinds[1 - side], loads[1 - side].clone());
            !level(own_least).lesser(most.clone()).exceeds(&level(&loads[side]))
                && !level(&trimmed[side]).exceeds(&ceiling.lesser(other))
        })
}
