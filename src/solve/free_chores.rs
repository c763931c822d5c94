//! Shares out the free chores, by weight, among the agents for whom they are free.
//!
//! Each chore is split among types, and then all that a type got among its agents. Splitting every chore
//! among agents would make agents × chores shares.

use super::apportion::{Taker, fill, spread};
use crate::Share;
use crate::halt::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Estimate;
use crate::util::memory;
use alloc::vec::Vec;

/// `free` lists chores with their copies.
pub(super) fn share_out(model: &Model, free: &[(u32, u64)], meter: &mut Meter) -> Result<Vec<Share>> {
    if free.is_empty() {
        return Ok(Vec::new());
    }
    let (costs, types) = (&model.costs, 0..model.types());
    let idle =
        |index: u32, weight| Taker { index, level: Estimate::ZERO, rise: Estimate::ONE / weight, copies: 0 };
    let weight_of_type = |kind: usize| model.weight_of(costs.agents_by_type.members(kind));
    let mut totals = memory::collect(types.clone().map(|kind| idle(kind as u32, weight_of_type(kind))))?;
    let mut stocks = memory::filled(model.types(), Vec::new())?;
    let mut willing = memory::with_capacity(model.types())?;
    for &(chore, copies) in free {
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
        let mut takers = memory::collect(agents.map(|&agent| idle(agent, model.weight_of(&[agent]))))?;
        fill(&mut takers, totals[kind].copies, meter)?;
        spread(
            &mut stock.into_iter(),
            &mut takers.iter().map(|taker| (taker.index, taker.copies)),
            &mut shares,
        )?;
    }
    Ok(shares)
}
