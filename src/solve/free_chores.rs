//! Shares out the free chores, by weight, among the agents for whom they are free.
//!
//! No property depends on how they are split, so estimates are good enough to order the agents.

use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, power_of_two};
use crate::util::{Tournament, memory};
use crate::{Result, Share};
use alloc::vec::Vec;

pub(super) fn share_out(model: &Model, free: &[u32], meter: &mut Meter) -> Result<Vec<Share>> {
    if free.is_empty() {
        return Ok(Vec::new());
    }
    let (costs, seats) = (&model.costs, &model.costs.agents_by_type);
    let mut dealer = Dealer::new(model)?;
    let mut willing = memory::with_capacity(costs.types())?;
    let mut turns = Tournament::new(costs.types())?;
    for &chore in free {
        meter.work(costs.types())?;
        willing.clear();
        willing.extend((0..costs.types()).filter(|&kind| costs.of_type(kind).is_free(chore as usize)));
        let willing_seats = || willing.iter().flat_map(|&kind| seats.places(kind));
        let count = willing.iter().map(|&kind| seats.places(kind).len() as u64).sum::<u64>();

        let mut left = model.copies.of(chore as usize);
        while left > 2 * count {
            meter.work(count as usize)?;
            // Aiming a little low leaves what rounding might overdraw to the next round.
            let low = Estimate::from_count(left.into()) * Estimate::new(1.0 - power_of_two(-24));
            let per_weight =
                low / willing_seats().fold(Estimate::ZERO, |sum, seat| sum + dealer.weight(seat));
            for seat in willing_seats() {
                let copies = ((per_weight * dealer.weight(seat)).to_f64() as u64).min(left);
                dealer.give(seat, chore, copies)?;
                left -= copies;
            }
        }

        let all = 0..willing.len();
        let first_seat = |dealer: &Dealer, turn: usize| dealer.next.winner(seats.places(willing[turn]));
        let beats =
            |dealer: &Dealer, a, b| before(&dealer.loads, first_seat(dealer, a), first_seat(dealer, b));
        turns.play(all.clone(), |a, b| beats(&dealer, a, b));
        for _ in 0..left {
            meter.work(8)?;
            let turn = turns.winner(all.clone());
            dealer.give(first_seat(&dealer, turn), chore, 1)?;
            turns.replay(all.clone(), turn, |a, b| beats(&dealer, a, b));
        }
    }
    Ok(dealer.shares)
}

/// Agents are known by their seats: their places among the agents sorted by type.
struct Dealer<'a> {
    model: &'a Model,
    counts: Vec<u128>,
    /// Free copies per unit of weight.
    loads: Vec<Estimate>,
    /// The least loaded seat of each type.
    next: Tournament,
    shares: Vec<Share>,
}

fn before(loads: &[Estimate], a: usize, b: usize) -> bool {
    (loads[a], a) < (loads[b], b)
}

impl<'a> Dealer<'a> {
    fn new(model: &'a Model) -> Result<Self> {
        let mut next = Tournament::new(model.agents())?;
        (0..model.types()).for_each(|kind| next.play(model.costs.agents_by_type.places(kind), |a, b| a < b));
        let (counts, loads) =
            (memory::filled(model.agents(), 0)?, memory::filled(model.agents(), Estimate::ZERO)?);
        Ok(Self { model, counts, loads, next, shares: Vec::new() })
    }

    fn weight(&self, seat: usize) -> Estimate {
        self.model.weights.estimate(self.model.costs.agents_by_type.all()[seat] as usize)
    }

    fn give(&mut self, seat: usize, chore: u32, copies: u64) -> Result<()> {
        let costs = &self.model.costs;
        let agent = costs.agents_by_type.all()[seat];
        self.counts[seat] += u128::from(copies);
        self.loads[seat] = Estimate::from_count(self.counts[seat]) / self.weight(seat);
        let colleagues = costs.agents_by_type.places(costs.type_of(agent as usize));
        self.next.replay(colleagues, seat, |a, b| before(&self.loads, a, b));
        memory::push(&mut self.shares, Share { agent, chore, copies })
    }
}
