//! Finds rates that prove an allocation fPO, or transfers that disprove it.
//!
//! Rates and payments must satisfy `rate × payment ≤ cost`, with equality for a holder. That is symmetric in
//! types and chores, so either side can be eliminated, and the search runs over whichever has fewer members.

use super::cycle::{Graph, Outcome};
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::instance::Costs;
use crate::meter::Meter;
use crate::number::{Estimate, Exact};
use crate::util::{NONE, Partition, memory};
use crate::{Handover, Number, Share};
use alloc::vec::Vec;

pub(super) enum Efficiency {
    /// One for each type.
    Rates(Vec<Exact>),
    Improvement(Vec<Handover>),
}

pub(super) fn find(costs: &Costs, allocation: &Allocation, meter: &mut Meter) -> Result<Efficiency> {
    let held = paid_holdings(costs, allocation, meter)?;
    if let Some(handover) = free_for_another(costs, &held)? {
        return Ok(Efficiency::Improvement(alloc::vec![handover]));
    }
    let ty_of = |share: &Share| costs.type_of(share.agent as usize);
    let types = Side::new(costs.types(), &held, ty_of, meter)?;
    let chores = Side::new(costs.chores(), &held, |share| share.chore as usize, meter)?;
    // The other types that can do a holding's chore, or the other chores of its type.
    let line = |share: &Share, over_types: bool| match over_types {
        true => costs.list(share.chore as usize),
        false => costs.of_type(ty_of(share)).list(),
    };
    let edges = |over_types| held.iter().flat_map(|it| line(it, over_types)).map(<[u32]>::len).sum::<usize>();
    let over_types = if costs.is_sparse() {
        edges(true) <= edges(false)
    } else {
        types.members.len() <= chores.members.len()
    };
    let side = if over_types { &types } else { &chores };

    // The entry of a holding, and the one that it turns into when its node is swapped for another.
    let own = |holding: usize| costs.of_type(ty_of(&held[holding])).index(held[holding].chore as usize);
    let swapped = |holding: usize, node: usize| match over_types {
        true => costs.of_type(side.members[node] as usize).index(held[holding].chore as usize),
        false => costs.of_type(ty_of(&held[holding])).index(side.members[node] as usize),
    };
    let holdings = Partition::new(side.members.len(), &side.node_of_holding)?;
    meter.poll(held.len())?;
    let graph = Graph::new(&costs.table.values, side.members.len(), own, swapped);
    let heads = |holding: usize| {
        let members = line(&held[holding], over_types).into_iter().flatten();
        members.map(|&it| side.node_of_member[it as usize]).filter(|&node| node != NONE)
    };
    let graph = match costs.is_sparse() {
        true => graph.with_edges_to(heads, &holdings, meter),
        false => graph.with_all_edges(&holdings, meter),
    }?;
    let labels = match graph.solve(meter)? {
        Outcome::Labels(labels) => labels,
        Outcome::Cycle(mut cycle) => {
            // Over chores, an edge leads from what an agent gives to what it takes: against the transfers.
            if !over_types {
                cycle.reverse();
            }
            let shares = cycle.iter().map(|&holding| held[holding as usize]);
            let to_another = shares.clone().zip(shares.cycle().skip(1)).filter(|(a, b)| a.agent != b.agent);
            let givers = memory::gather(to_another.map(|(giver, _)| giver))?;
            return Ok(Efficiency::Improvement(handovers(costs, &givers)?));
        }
    };

    // A holding ties its type's rate to its chore's payment.
    let label = |holding: usize| &labels[side.node_of_holding[holding] as usize];
    let partner = |holding: usize| &costs.table.values.exact(own(holding)) / label(holding);
    let mut rates = memory::filled(costs.types(), Exact::ZERO)?;
    for (holding, share) in held.iter().enumerate() {
        meter.poll(1)?;
        if rates[ty_of(share)].is_zero() {
            rates[ty_of(share)] = if over_types { label(holding).clone() } else { partner(holding) };
        }
    }
    rate_idle_types(costs, &held, &mut rates, meter)?;
    Ok(Efficiency::Rates(rates))
}

/// One share for each type and chore that it holds at a positive cost.
fn paid_holdings(costs: &Costs, allocation: &Allocation, meter: &mut Meter) -> Result<Vec<Share>> {
    let (mut held, mut last_holder) = (Vec::new(), meter.filled(costs.chores(), NONE)?);
    for &agent in costs.agents_by_type.all() {
        let ty = costs.type_of_agent[agent as usize];
        for share in allocation.bundle(agent as usize) {
            meter.poll(1)?;
            let chore = share.chore as usize;
            if last_holder[chore] != ty && !costs.of_type(ty as usize).is_free(chore) {
                last_holder[chore] = ty;
                memory::push(&mut held, *share)?;
            }
        }
    }
    Ok(held)
}

fn free_for_another(costs: &Costs, held: &[Share]) -> Result<Option<Handover>> {
    if !costs.table.values.has_zero() {
        return Ok(None);
    }
    let free_for = costs.first_types_where(|cost| cost == 0.0)?;
    Ok(held.iter().find(|share| free_for[share.chore as usize] != NONE).map(|share| Handover {
        from: share.agent,
        to: costs.first_agent(free_for[share.chore as usize] as usize),
        chore: share.chore,
        amount: Number(Exact::ONE),
    }))
}

/// The types, or the chores, that occur in holdings, numbered as the nodes of a graph.
struct Side {
    members: Vec<u32>,
    node_of_member: Vec<u32>,
    node_of_holding: Vec<u32>,
}

impl Side {
    fn new(all: usize, held: &[Share], member: impl Fn(&Share) -> usize, meter: &mut Meter) -> Result<Self> {
        let (mut node_of_member, mut members) = (meter.filled(all, NONE)?, memory::with_capacity(all)?);
        let node_of_holding = meter.tabulate(held.len(), |holding| {
            let member = member(&held[holding]);
            if node_of_member[member] == NONE {
                node_of_member[member] = members.len() as u32;
                members.push(member as u32);
            }
            node_of_member[member]
        })?;
        Ok(Self { members, node_of_member, node_of_holding })
    }
}

/// Each giver hands its chore to the next. All but the first pass on just what they take in, by their own
/// costs; the first then gains, because the cost ratios multiply to less than one.
pub(super) fn handovers(costs: &Costs, givers: &[Share]) -> Result<Vec<Handover>> {
    let mut cycle = memory::with_capacity(givers.len())?;
    let mut amount = Exact::ONE;
    for (giver, taker) in givers.iter().zip(givers.iter().cycle().skip(1)) {
        let row = costs.of_agent(taker.agent as usize);
        let passed_on = &(&amount * &row.exact(giver.chore as usize)) / &row.exact(taker.chore as usize);
        let amount = Number(core::mem::replace(&mut amount, passed_on));
        cycle.push(Handover { from: giver.agent, to: taker.agent, chore: giver.chore, amount });
    }
    let largest = cycle.iter().map(|handover| &handover.amount.0).max().cloned().unwrap_or(Exact::ONE);
    cycle.iter_mut().for_each(|handover| handover.amount.0 = &handover.amount.0 / &largest);
    Ok(cycle)
}

/// Gives each type that has no rate yet the largest one at which it undercuts no payment.
fn rate_idle_types(costs: &Costs, held: &[Share], rates: &mut [Exact], meter: &mut Meter) -> Result<()> {
    if !rates.iter().any(Exact::is_zero) {
        return Ok(());
    }
    let mut paid = memory::filled(costs.chores(), None)?;
    for share in held {
        let (holder, chore) = (costs.type_of(share.agent as usize), share.chore as usize);
        paid[chore] = Some((holder, costs.of_type(holder).estimate(chore) / rates[holder].estimate()));
    }
    for ty in 0..rates.len() {
        if !rates[ty].is_zero() {
            continue;
        }
        let row = costs.of_type(ty);
        meter.poll(row.places().len())?;
        let bounds = || {
            let open = row.chores().filter(|&chore| !row.is_forbidden(chore));
            open.filter_map(|chore| {
                paid[chore].map(|(holder, payment)| (chore, holder, row.estimate(chore) / payment))
            })
        };
        let least = bounds().fold(Estimate::INFINITY, |least, (.., next)| least.min(next));
        let exact = bounds().filter(|&(.., bound)| !least.surely_below(bound)).map(|(chore, holder, _)| {
            &(&row.exact(chore) / &costs.of_type(holder).exact(chore)) * &rates[holder]
        });
        rates[ty] = exact.min().unwrap_or(Exact::ONE);
    }
    Ok(())
}
