//! Opens a market at a plan: what fits is kept, and the rest is dealt.

use super::deal::deal;
use crate::instance::{Copies, Model};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::books::{Books, Bundles, Terms};
use crate::solve::market::graph::{Pairs, fit, lanes};
use crate::solve::market::search::Market;
use crate::util::{NONE, memory};
use crate::{Result, Share};
use alloc::sync::Arc;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// Sorted by chore, on no forbidden pair, and with no more copies than there are.
    pub shares: &'a [Share],
    /// Whether its holders are origins, so that moving a copy upsets somebody.
    pub is_previous: bool,
}

/// A plan's kept part, and the copies that are yet to be dealt.
struct Sorted<'a, N> {
    bundles: Bundles<'a>,
    /// By seat, with the pins.
    held: Vec<N>,
    /// Their agent is the seat of their origin, or `NONE`.
    loose: Vec<Share>,
}

impl Plan<'_> {
    /// A market that keeps the whole plan, unless that is not fPO.
    pub fn resume<'a, N: Scalar>(
        self,
        terms: Terms<'a, N>,
        meter: &mut Meter,
    ) -> Result<Option<Market<'a, N>>> {
        let sorted = self.sort(terms, &|_| true, meter)?;
        let mut pairs = Pairs::new(terms, &sorted.bundles, None, meter)?;
        let Some(rates) = fitting_rates(terms, &sorted, &pairs, meter)? else { return Ok(None) };
        let kept = sorted.bundles.lots().len();
        let bundles = sorted.complete(terms, &rates, meter)?;
        for lot in kept..bundles.lots().len() {
            pairs.arrive(&bundles, lot as u32, meter)?;
        }
        let mut market = Market::new(Books::open(terms, bundles, rates)?, pairs);
        market.recount(meter)?;
        Ok(Some(market))
    }

    /// A market that keeps each copy whose holder attains its payment at these rates.
    pub fn adapt<'a, N: Scalar>(
        self,
        terms: Terms<'a, N>,
        rates: Vec<N>,
        meter: &mut Meter,
    ) -> Result<Market<'a, N>> {
        let mut payments = memory::filled(terms.model.chores(), N::INFINITY)?;
        let per_rate = memory::collect(rates.iter().map(N::inverse))?;
        for (run, payments) in payments.chunks_mut(N::RUN).enumerate() {
            for (kind, per_rate) in per_rate.iter().enumerate() {
                meter.work(payments.len())?;
                lanes::lower(payments, &terms.run(kind, run * N::RUN), per_rate);
            }
        }
        let attains = |share: &Share| {
            let (kind, chore) = (terms.model.costs.type_of(share.agent as usize), share.chore as usize);
            !terms.cost(kind, chore).times(&per_rate[kind]).exceeds(&payments[chore])
        };
        let bundles = self.sort(terms, &attains, meter)?.complete(terms, &rates, meter)?;
        let books = Books::open(terms, bundles, rates)?;
        let pairs = Pairs::new(terms, books.bundles(), Some(books.scales()), meter)?;
        let mut market = Market::new(books, pairs);
        market.recount(meter)?;
        Ok(market)
    }

    fn sort<'a, N: Scalar>(
        self,
        terms: Terms<'a, N>,
        keeps: &dyn Fn(&Share) -> bool,
        meter: &mut Meter,
    ) -> Result<Sorted<'a, N>> {
        let (model, seats) = (terms.model, 0..terms.model.agents());
        let mut seat_of_agent = memory::filled(seats.len(), 0)?;
        seats.clone().for_each(|seat| seat_of_agent[terms.agent(seat)] = seat);
        let mut held = memory::collect(seats.map(|seat| terms.pinned_cost(seat)))?;
        let (mut bundles, mut loose) = (Bundles::new(model, self.is_previous)?, Vec::new());
        let mut shares = self.shares.iter().peekable();
        for chore in 0..model.chores() as u32 {
            meter.work(2)?;
            let mut left = model.copies.of(chore as usize);
            while let Some(share) = shares.next_if(|share| share.chore == chore) {
                let seat = seat_of_agent[share.agent as usize];
                let origin = if self.is_previous { seat as u32 } else { NONE };
                left -= share.copies;
                if keeps(share) {
                    bundles.add(seat, chore, share.copies, origin)?;
                    let cost = terms.cost(bundles.type_at(seat), chore as usize);
                    held[seat] = held[seat].plus(&cost.times_count(share.copies));
                } else {
                    memory::push(&mut loose, Share { agent: origin, ..*share })?;
                }
            }
            if left > 0 {
                memory::push(&mut loose, Share { agent: NONE, chore, copies: left })?;
            }
        }
        Ok(Sorted { bundles, held, loose })
    }
}

impl<'a, N: Scalar> Sorted<'a, N> {
    /// Deals the loose copies, as an instance of their own.
    fn complete(mut self, terms: Terms<'a, N>, rates: &[N], meter: &mut Meter) -> Result<Bundles<'a>> {
        let chores = memory::collect(self.loose.iter().map(|share| share.chore))?;
        let model = Model {
            costs: Arc::new(terms.model.costs.with_chores(&chores)?),
            copies: Copies::new(memory::collect(self.loose.iter().map(|share| share.copies))?),
            ..terms.model.clone()
        };
        let rest = Terms { model: &model, pinned: terms.pinned, aim: terms.aim, precision: terms.precision };
        for lot in deal(rest, rates, self.held, meter)?.lots() {
            let Share { agent: origin, chore, .. } = self.loose[lot.chore as usize];
            self.bundles.add(lot.seat as usize, chore, lot.copies, origin)?;
        }
        Ok(self.bundles)
    }
}

/// The largest rates at which the kept lots are fPO and no seat's level is below 1. They make every trimmed level
/// as small as it can be, so if any rates show that there is no over-earner, these do.
fn fitting_rates<N: Scalar>(
    terms: Terms<N>,
    sorted: &Sorted<N>,
    pairs: &Pairs<N>,
    meter: &mut Meter,
) -> Result<Option<Vec<N>>> {
    let (bundles, types) = (&sorted.bundles, 0..terms.model.types());
    let least_load = |kind: usize| {
        let loads = terms.seats(kind).map(|seat| sorted.held[seat].times(&terms.per_weight(seat)));
        loads.filter(|load| *load > N::ZERO).fold(N::INFINITY, N::lesser)
    };
    let mut rates = memory::collect(types.clone().map(least_load))?;
    if !bundles.nodes_are_chores() {
        if !fit(pairs, &mut rates, meter)? {
            return Ok(None);
        }
    } else {
        let mut scales = memory::filled(bundles.nodes(), N::INFINITY)?;
        for (chore, kind) in bundles.holders() {
            scales[chore] = rates[kind].over(&terms.cost(kind, chore)).lesser(scales[chore].clone());
        }
        if !fit(pairs, &mut scales, meter)? {
            return Ok(None);
        }
        for kind in types {
            meter.work(scales.len())?;
            let bounds = scales.iter().enumerate().map(|(chore, scale)| terms.cost(kind, chore).times(scale));
            rates[kind] = bounds.fold(rates[kind].clone(), N::lesser);
        }
    }
    rates.iter_mut().filter(|rate| **rate >= N::INFINITY).for_each(|rate| *rate = terms.one());
    Ok(Some(rates))
}
