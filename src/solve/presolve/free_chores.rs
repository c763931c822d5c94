//! Shares out the free chores among the agents for whom they are free: by weight, but first to those that have nothing.
//!
//! Each chore is split among types, and then all that a type got among its agents. Splitting every chore
//! among agents would make agents × chores shares.

use crate::Share;
use crate::halt::Result;
use crate::instance::{Model, Reduction};
use crate::meter::Meter;
use crate::number::Estimate;
use crate::solve::apportion::{Taker, fill, spread};
use crate::util::{Partition, memory};
use alloc::vec::Vec;

/// An agent with other chores counts as having so many free ones, so that it also loses the tie for a second.
const LEAD: f64 = 1.5;

/// `held` counts each agent's other copies. The copies in `kept` stay, but for so many `moves`.
pub(super) fn share_out(
    reduction: &Reduction,
    kept: &[Share],
    mut held: Vec<u64>,
    mut moves: u64,
    meter: &mut Meter,
) -> Result<Vec<Share>> {
    let (model, costs) = (&reduction.whole, &reduction.whole.costs);
    count(&mut held, kept.iter().copied());
    let mut shares = by_weight(model, &reduction.free, &held, meter)?;
    count(&mut held, shares.iter().copied());

    // The new copies come first, for their transfers are no moves.
    let new = shares.len();
    shares.try_reserve_exact(kept.len())?;
    shares.extend(kept);
    if !held.contains(&0) {
        return Ok(shares);
    }
    let heap = |place: usize| shares[place].chore + if place < new { 0 } else { model.chores() as u32 };
    let heaps = Partition::new(2 * model.chores(), &memory::collect((0..shares.len()).map(heap))?)?;
    // A share that cannot give never can again, so each heap is passed through once.
    let mut stock = memory::collect((0..2 * model.chores()).map(|heap| heaps.members(heap)))?;
    let filled = memory::gather((0..stock.len()).filter(|&heap| !stock[heap].is_empty()))?;
    for ty in 0..model.types() {
        let own = [0, model.chores()]
            .into_iter()
            .flat_map(|first| costs.of_type(ty).chores().map(move |it| first + it));
        let [listed, all] = if costs.is_sparse() { [usize::MAX, 0] } else { [0, usize::MAX] };
        let mut heaps = own.take(listed).chain(filled.iter().copied().take(all)).peekable();
        for &agent in costs.agents_by_type.members(ty) {
            meter.poll(1)?;
            while let Some(&next) = heaps.peek().filter(|_| held[agent as usize] == 0) {
                meter.poll(1)?;
                let is_free =
                    |&&place: &&u32| costs.of_type(ty).is_free(shares[place as usize].chore as usize);
                let Some(place) = stock[next].first().filter(is_free).map(|&place| place as usize) else {
                    heaps.next();
                    continue;
                };
                let Share { agent: giver, chore, copies } = shares[place];
                if copies > 0 && held[giver as usize] > 1 && (place < new || moves > 0) {
                    (shares[place].copies, moves) = (copies - 1, moves - u64::from(place >= new));
                    (held[giver as usize], held[agent as usize]) = (held[giver as usize] - 1, 1);
                    memory::push(&mut shares, Share { agent, chore, copies: 1 })?;
                } else {
                    stock[next] = &stock[next][1..];
                }
            }
        }
    }
    Ok(shares)
}

/// Adds the copies of some shares to their agents' counts.
pub(super) fn count(held: &mut [u64], shares: impl Iterator<Item = Share>) {
    shares.for_each(|share| {
        held[share.agent as usize] = held[share.agent as usize].saturating_add(share.copies)
    });
}

fn by_weight(model: &Model, free: &[(u32, u64)], held: &[u64], meter: &mut Meter) -> Result<Vec<Share>> {
    let (costs, types) = (&model.costs, 0..model.types());
    let taker = |index: u32, agents: &[u32]| {
        let busy = agents.iter().filter(|&&agent| held[agent as usize] > 0).count();
        let rise = Estimate::ONE / model.weight_of(agents);
        Taker { index, level: Estimate::new(LEAD * busy as f64) * rise, rise, copies: 0 }
    };
    let mut totals =
        memory::collect(types.clone().map(|ty| taker(ty as u32, costs.agents_by_type.members(ty))))?;
    let mut stocks = memory::filled(model.types(), Vec::new())?;
    let mut willing = memory::with_capacity(model.types())?;
    for &(chore, copies) in free {
        meter.poll(costs.takers(chore as usize).len())?;
        let able = costs.takers(chore as usize).filter(|&ty| costs.of_type(ty).is_free(chore as usize));
        willing.extend(able.map(|ty| Taker { copies: 0, ..totals[ty] }));
        fill(&mut willing, copies.into(), meter)?;
        for taker in willing.drain(..).filter(|taker| taker.copies > 0) {
            let ty = taker.index as usize;
            memory::push(&mut stocks[ty], (chore, taker.copies as u64))?;
            totals[ty] = Taker { copies: totals[ty].copies + taker.copies, ..taker };
        }
    }

    let mut shares = Vec::new();
    for (ty, stock) in stocks.into_iter().enumerate().filter(|(_, stock)| !stock.is_empty()) {
        let agents = costs.agents_by_type.members(ty).iter();
        let mut takers = memory::collect(agents.map(|&agent| taker(agent, &[agent])))?;
        fill(&mut takers, totals[ty].copies, meter)?;
        spread(
            &mut stock.into_iter(),
            &mut takers.iter().map(|taker| (taker.index, taker.copies)),
            &mut shares,
        )?;
    }
    Ok(shares)
}
