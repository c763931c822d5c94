//! The best move or swap between two seats of a type.

use super::{Exchange, Host};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::ledger::{Bundles, Ledger};
use crate::solve::tuning::upset::{DISCOUNT, WORTH};
use crate::solve::tuning::{GLANCE, SMALL_SET};
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// How many of these lots would leave their origin.
fn upset(bundles: &Bundles, lots: [u32; 2]) -> usize {
    lots.iter().filter(|&&lot| lot != NONE && !bundles.is_loose(lot)).count()
}

/// Finds exchanges within a type, all of which keep fPO.
pub struct Relief<N> {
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
        host: &mut dyn Host<N>,
        seat: usize,
        meter: &mut Meter,
    ) -> Result<Option<Exchange>> {
        let (ledger, kind) = (host.ledger(), host.ledger().bundles().type_at(seat));
        let (seats, lowest) = (ledger.terms().seats(kind), host.lowest_of(kind));
        if seats.len() == 1 {
            return Ok(None);
        }
        self.list(ledger, 0, seat, SMALL_SET, meter)?;
        let others = (seat + 1..seats.end).chain(seats.start..seat).filter(|&other| other != lowest);
        for partner in
            [lowest].into_iter().chain(others).take(if self.offers[0].is_empty() { 0 } else { GLANCE })
        {
            let ledger = host.ledger();
            if ledger.account(seat).load().exceeds(&ledger.account(partner).load()) {
                self.list(ledger, 1, partner, GLANCE, meter)?;
                self.weigh(ledger, [seat, partner], meter)?;
                for _ in 0..GLANCE.min(self.found.len()) {
                    meter.spend(self.found.len())?;
                    let better = |a: usize, b: usize| if self.found[b].0 > self.found[a].0 { b } else { a };
                    let (_, exchange) = self.found.swap_remove((0..self.found.len()).fold(0, better));
                    if host.allows(&exchange, meter)? {
                        if self.upsets != usize::MAX && upset(host.ledger().bundles(), exchange.lots) > 0 {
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
        ledger: &Ledger<N>,
        side: usize,
        seat: usize,
        most: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let (bundles, offers) = (ledger.bundles(), &mut self.offers[side]);
        offers.clear();
        // Loose lots have come lately, and so stand at the front.
        for lot in bundles.at_seat(seat).take(most).filter(|&lot| self.upsets > 0 || bundles.is_loose(lot)) {
            memory::push(offers, (lot, ledger.unit_cost(lot)))?;
        }
        meter.spend(4 + 2 * bundles.seat_size(seat).min(most))
    }

    /// Lists the exchanges that lower the larger load, by how much they do for each lot that leaves its origin.
    fn weigh(&mut self, ledger: &Ledger<N>, seats: [usize; 2], meter: &mut Meter) -> Result<()> {
        let (bundles, [from, to]) = (ledger.bundles(), seats.map(|seat| ledger.account(seat)));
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
            if gain <= noise || (upset > 0 && self.upsets != usize::MAX && gain.times_count(WORTH) < load) {
                return Ok(());
            }
            memory::push(
                &mut self.found,
                (gain.times_count(DISCOUNT.pow(2 - upset as u32)), Exchange { seats, lots, copies }),
            )
        };
        for (place, (lot, cost)) in self.offers[0].iter().enumerate() {
            for copies in counts(*lot, cost, &ideal) {
                consider([*lot, NONE], [copies, 0], cost.times_count(copies))?;
            }
            let others = if place < GLANCE { &self.offers[1][..] } else { &[] };
            meter.spend(2 + 2 * others.len())?;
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
