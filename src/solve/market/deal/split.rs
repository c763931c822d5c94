//! Splits the copies of a chore among the types that tie for it, raising the lowest levels first.
//!
//! Any split keeps the market's invariant, so estimates are good enough.

use super::{Portion, Shop};
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::util::{Tournament, memory};
use alloc::vec::Vec;

/// The most passes that leave out types which are already above the common level.
const PASSES: usize = 8;

struct Taker {
    kind: usize,
    level: Estimate,
    /// What a copy adds to its level.
    rise: Estimate,
    copies: u64,
}

impl Taker {
    fn take(&mut self, copies: u64, left: &mut u64) {
        let copies = copies.min(*left);
        self.level = self.level + self.rise * Estimate::from_count(copies.into());
        (self.copies, *left) = (self.copies + copies, *left - copies);
    }
}

/// `bidder` has the lowest bid.
pub(super) fn split<N: Scalar>(
    model: &Model,
    chore: usize,
    bidder: usize,
    shops: &mut [Shop<N>],
    portions: &mut Vec<Portion>,
    meter: &mut Meter,
) -> Result<()> {
    meter.work(PASSES * shops.len())?;
    let bid = |kind: usize| model.costs.of_type(kind).read::<N>(chore).times(&shops[kind].per_rate);
    let payment = bid(bidder).with_noise();
    let mut takers = memory::gather((0..shops.len()).filter(|&kind| bid(kind) <= payment).map(|kind| {
        let rise = payment.estimate() * shops[kind].per_weight.estimate();
        Taker { kind, level: shops[kind].level().estimate(), rise, copies: 0 }
    }))?;

    // Up to the common level in bulk, with a copy to spare for each taker's rounding up.
    let mut left = model.copies.of(chore);
    let bulk = Estimate::from_count(left.saturating_sub(takers.len() as u64).into());
    let mut common = Estimate::INFINITY;
    for _ in 0..PASSES {
        let below = takers.iter().filter(|taker| taker.level <= common);
        let (copies, per_level) = below.fold((bulk, Estimate::ZERO), |(copies, per_level), taker| {
            (copies + taker.level / taker.rise, per_level + Estimate::ONE / taker.rise)
        });
        if per_level > Estimate::ZERO {
            common = copies / per_level;
        }
    }
    for taker in takers.iter_mut().filter(|taker| taker.level < common) {
        taker.take(((common.minus(&taker.level) / taker.rise).to_f64() as u64).saturating_add(1), &mut left);
    }

    // The rest one by one, or in equal parts where rounding has left more than a few.
    let (all, part) = (0..takers.len(), (left / (2 * takers.len() as u64)).max(1));
    let mut least = Tournament::new(takers.len())?;
    least.play(all.clone(), |a, b| takers[a].level < takers[b].level);
    while left > 0 {
        meter.work(8)?;
        let next = least.winner(all.clone());
        takers[next].take(part, &mut left);
        least.replay(all.clone(), next, |a, b| takers[a].level < takers[b].level);
    }

    for &Taker { kind, copies, .. } in takers.iter().filter(|taker| taker.copies > 0) {
        shops[kind].take(model, kind, chore, copies);
        memory::push(portions, Portion { kind: kind as u32, chore: chore as u32, copies })?;
    }
    Ok(())
}
