//! Shares out the free chores among the agents for whom they are free: one to each that has nothing, and the rest by weight.
//!
//! Each chore is split among types, and then all that a type got among its agents. Splitting every chore
//! among agents would make agents × chores shares.

use super::apportion::{Taker, fill, spread};
use crate::Share;
use crate::halt::Result;
use crate::instance::{Model, Reduction};
use crate::meter::Meter;
use crate::number::Estimate;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// `held` counts each agent's other copies. The copies in `kept` stay, but for so many `moves`.
pub(super) fn share_out(
    reduction: &Reduction,
    kept: &[Share],
    mut held: Vec<u64>,
    mut moves: u64,
    meter: &mut Meter,
) -> Result<Vec<Share>> {
    let (model, costs) = (&reduction.seated, &reduction.seated.costs);
    for share in kept {
        held[share.agent as usize] = held[share.agent as usize].saturating_add(share.copies);
    }
    // An agent that has other chores starts a little ahead of one that has only a free one.
    let mut leads = memory::collect(held.iter().map(|&copies| if copies > 0 { 1.5 } else { 0.0 }))?;
    // The new copies come first, for they upset nobody.
    let mut shares = memory::with_capacity(reduction.free.len() + kept.len())?;
    shares.extend(reduction.free.iter().map(|&(chore, copies)| Share { agent: NONE, chore, copies }));
    shares.extend(kept);
    let stock = shares.len();
    for kind in 0..model.types() {
        let mut place = 0;
        for &agent in costs.agents_by_type.members(kind) {
            meter.work(1)?;
            while place < stock && held[agent as usize] == 0 {
                meter.work(1)?;
                let Share { agent: giver, chore, copies } = shares[place];
                let can_give = giver == NONE || (moves > 0 && held[giver as usize] > 1);
                if copies == 0 || !can_give || !costs.of_type(kind).is_free(chore as usize) {
                    place += 1;
                    continue;
                }
                if giver != NONE {
                    (held[giver as usize], moves) = (held[giver as usize] - 1, moves - 1);
                }
                (shares[place].copies, held[agent as usize], leads[agent as usize]) = (copies - 1, 1, 1.0);
                memory::push(&mut shares, Share { agent, chore, copies: 1 })?;
            }
        }
    }
    let mut shared = by_weight(model, &shares[..reduction.free.len()], &leads, meter)?;
    shared.try_reserve_exact(shares.len() - reduction.free.len())?;
    shared.extend(&shares[reduction.free.len()..]);
    Ok(shared)
}

/// Each agent counts as having its lead in copies already.
fn by_weight(model: &Model, free: &[Share], leads: &[f64], meter: &mut Meter) -> Result<Vec<Share>> {
    let (costs, types) = (&model.costs, 0..model.types());
    let taker = |index: u32, agents: &[u32]| {
        let (lead, rise) = (
            agents.iter().map(|&agent| leads[agent as usize]).sum(),
            Estimate::ONE / model.weight_of(agents),
        );
        Taker { index, level: Estimate::new(lead) * rise, rise, copies: 0 }
    };
    let mut totals =
        memory::collect(types.clone().map(|kind| taker(kind as u32, costs.agents_by_type.members(kind))))?;
    let mut stocks = memory::filled(model.types(), Vec::new())?;
    let mut willing = memory::with_capacity(model.types())?;
    for &Share { chore, copies, .. } in free.iter().filter(|share| share.copies > 0) {
        meter.work(model.types())?;
        let kinds = types.clone().filter(|&kind| costs.of_type(kind).is_free(chore as usize));
        willing.extend(kinds.map(|kind| Taker { copies: 0, ..totals[kind] }));
        fill(&mut willing, copies.into(), meter)?;
        for taker in willing.drain(..).filter(|taker| taker.copies > 0) {
            let kind = taker.index as usize;
            memory::push(&mut stocks[kind], (chore, taker.copies as u64))?;
            totals[kind] = Taker { copies: totals[kind].copies + taker.copies, ..taker };
        }
    }

    let mut shares = Vec::new();
    for (kind, stock) in stocks.into_iter().enumerate().filter(|(_, stock)| !stock.is_empty()) {
        let agents = costs.agents_by_type.members(kind).iter();
        let mut takers = memory::collect(agents.map(|&agent| taker(agent, &[agent])))?;
        fill(&mut takers, totals[kind].copies, meter)?;
        spread(
            &mut stock.into_iter(),
            &mut takers.iter().map(|taker| (taker.index, taker.copies)),
            &mut shares,
        )?;
    }
    Ok(shares)
}
