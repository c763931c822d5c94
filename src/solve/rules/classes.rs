//! A fair allocation for many agents in a few [classes](Merged), in time that is linear in the agents.
//!
//! The answer without rules divides the copies among the classes if each has room for its part, and else the
//! [flow search](super::fair) does. Within a class the agents [agree](super::agreed) on the costs, and however they
//! divide its copies, the factors of the classes prove fPO. But bundles differ within a class, so an agent may envy one
//! in a class that it does not envy on average. The classes are then kept from envy by a margin, which grows.

use super::feasibility::can_hold;
use super::{agreed, fair};
use crate::allocation::Allocation;
use crate::check::rules::is_lawful;
use crate::halt;
use crate::instance::{Copies, Merged, Model, Network};
use crate::meter::Meter;
use crate::number::Exact;
use crate::solve::presolve::proportional::Proportional;
use crate::solve::tuning::rules::MARGINS;
use crate::util::{Arc, NONE};
use crate::{Report, Result, Share};
use alloc::vec::Vec;

/// The report of `judge` on the first allocation without justified envy, or else on the first. `None` if the rules
/// cannot hold that way.
pub fn solve(
    network: &Network,
    merged: &Merged,
    previous: &Allocation,
    unruled: Option<Allocation>,
    judge: impl Fn(Allocation, &mut Meter) -> halt::Result<Report>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    let coarse = &merged.network;
    let unruled = unruled.map(|it| merged.gather(it.shares(), meter)).transpose()?;
    let mut totals = match unruled {
        Some(totals) if is_lawful(coarse, &totals, meter)? => totals,
        _ if !can_hold(coarse, meter)? => return Ok(None),
        _ => {
            let (proportional, before) =
                (Proportional::new(&coarse.typed.costs, meter)?, merged.gather(previous.shares(), meter)?);
            fair::solve(coarse, &proportional, before.shares(), meter)?.allocation
        }
    };
    let (mut first, mut margins) = (None, MARGINS.into_iter());
    while let Some(allocation) = by_members(network, merged, &totals, previous, meter)? {
        let report = judge(allocation, meter)?;
        if report.properties().justified_wef1 {
            return Ok(Some(report));
        }
        first.get_or_insert(report);
        let Some(margin) = margins.next() else { break };
        totals = fair::with_margin(coarse, totals.shares(), margin, meter)?.allocation;
    }
    Ok(first)
}

/// The totals of the classes, divided among their members.
fn by_members(
    network: &Network,
    merged: &Merged,
    totals: &Allocation,
    previous: &Allocation,
    meter: &mut Meter,
) -> Result<Option<Allocation>> {
    let mut shares = Vec::new();
    for class in 0..merged.network.agents() {
        let members = merged.members.members(class);
        let Some(part) = divided(network, members, totals.bundle(class), previous, meter)? else {
            return Ok(None);
        };
        shares.try_reserve(part.shares().len())?;
        shares.extend(part.shares().iter().map(|it| Share { agent: members[it.agent as usize], ..*it }));
    }
    Ok(Some(Allocation::new(network.agents(), shares.iter().copied(), meter)?))
}

/// A bundle divided among some agents of one type, who are numbered by their places.
fn divided(
    network: &Network,
    agents: &[u32],
    bundle: &[Share],
    previous: &Allocation,
    meter: &mut Meter,
) -> Result<Option<Allocation>> {
    let whole = &network.typed;
    let of_agents = |plan: &Allocation, meter: &mut Meter| {
        let bundles = (0..).zip(agents).map(|(place, &agent)| (place, plan.bundle(agent as usize)));
        Allocation::new(
            agents.len(),
            bundles.flat_map(|(agent, it)| it.iter().map(move |it| Share { agent, ..*it })),
            meter,
        )
    };
    let mut copies = meter.filled(whole.chores(), 0)?;
    bundle.iter().for_each(|share| copies[share.chore as usize] = share.copies);
    let mut history = None;
    if let Some(all) = &whole.history {
        let mut places = meter.filled(whole.agents(), NONE)?;
        (0..).zip(agents).for_each(|(place, &agent)| places[agent as usize] = place);
        history = Some(all.renumbered(&places, agents.len(), meter)?);
    }
    let model = Model {
        costs: Arc::new(whole.costs.reordered(agents)?),
        weights: Arc::new(whole.weights.select(&[0], agents)?),
        copies: Copies::new(copies),
        pins: whole.pins.as_ref().map(|pins| of_agents(pins, meter)).transpose()?.map(Arc::new),
        history,
    };
    let row = model.costs.of_type(0);
    let sizes = meter
        .tabulate(model.chores(), |it| if row.is_forbidden(it) { Exact::ZERO } else { row.exact(it) })?;
    let rules = network.rules.of_agents(agents, Vec::new())?;
    agreed::solve(&model, &rules, &sizes, of_agents(previous, meter)?.shares(), meter)
}
