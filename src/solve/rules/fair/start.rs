//! Factors at which agents hold about as many copies as their weights ask, and a flow to go with them.
//!
//! Each agent is given a narrow quota, and a flow of least cost is found for the logarithms of the costs. There, the price of a
//! quota is added to each of an agent's logarithms: it is the logarithm of a factor that does the quota's work. Without
//! groups, that flow has the least cost at those factors, exactly and with all its ties. With groups it comes close.

use super::envy::Envy;
use crate::Share;
use crate::halt::Result;
use crate::instance::Network;
use crate::meter::Meter;
use crate::number::{Estimate, exp, ln, power_of_two};
use crate::solve::flow::{Flow, Matrix};
use crate::solve::tuning::flow::LOG_RANGE;
use crate::solve::tuning::{candidates::LOG_MARGIN, scaling::ON_LOGS};
use crate::util::memory;
use alloc::vec::Vec;

/// The factors, and shares that have about the least cost at them.
pub fn balanced(matrix: &Matrix, envy: &Envy, meter: &mut Meter) -> Result<(Vec<f64>, Vec<Share>)> {
    let (network, per_mean, agents) = (matrix.network, envy.per_mean(), 0..matrix.network.agents());
    let past = memory::collect(agents.clone().map(|agent| matrix.past_cost(agent)[0] * per_mean[agent]))?;
    let [least, most] = narrow_quotas(network, envy.capacities(), &past, meter)?;
    let rules = network.rules.narrowed(least, most);
    let narrow = Network::within_limits(&network.model, &rules)?;
    // In a sparse table, means differ by far more than nearly proportional rows do.
    let level = matrix.level_factors()?.filter(|_| network.model.costs.is_sparse());
    let per_scale = |agent: usize| level.as_ref().map_or(per_mean[agent], |it| it[agent] * per_mean[0]);
    let log = |agent: usize, _, cost: f64| {
        let log = ln((cost * per_scale(agent)).clamp(1.0 / LOG_RANGE, LOG_RANGE) * (LOG_RANGE * LOG_RANGE));
        if cost == 0.0 || cost == f64::INFINITY { cost } else { log }
    };
    let (logs, ones) = (matrix.mapped(&narrow, log, meter)?, memory::filled(agents.len(), 1.0)?);
    let mut flow = Flow::new(&logs, network.model.pinned_shares(), meter)?;
    flow.margin = LOG_MARGIN;
    if logs.is_large() && !logs.has_many_ties() {
        flow.approach(&ones, &ON_LOGS, matrix.spread(), meter)?;
    }
    // Where the narrow quotas cannot all be met, most of them still are.
    flow.try_settle(&ones, meter)?;
    let mean = agents.clone().map(|agent| flow.markup(agent)).sum::<f64>() / agents.len() as f64;
    let factor = |agent: usize| {
        per_scale(agent) * exp((flow.markup(agent) - mean).clamp(-2.0 * ln(LOG_RANGE), 2.0 * ln(LOG_RANGE)))
    };
    Ok((memory::collect(agents.map(factor))?, memory::gather(flow.shares())?))
}

/// The least and the most of each agent by Adams's method of apportionment, which is wEF1 where all chores cost the same.
/// They are within its own quota and its capacity, and no less than its pins. `past` has its history, in mean chores.
fn narrow_quotas(
    network: &Network,
    capacities: &[u64],
    past: &[f64],
    meter: &mut Meter,
) -> Result<[Vec<u64>; 2]> {
    let (model, agents) = (&network.model, 0..network.agents());
    let heaviest =
        agents.clone().map(|agent| model.weights.estimate(agent)).fold(Estimate::ZERO, Estimate::max);
    let weight = |agent: usize| (model.weights.estimate(agent) / heaviest).to_f64().max(power_of_two(-100));
    let (weights, pinned) = (
        memory::collect(agents.clone().map(weight))?,
        network.passing(model.pinned_shares().iter().copied())?,
    );
    let count = |agent: usize, level: u64| {
        let (entry, due) = (network.entry(agent, 0), f64::from_bits(level) * weights[agent] - past[agent]);
        let [least, most] = [network.limits(entry)[0], capacities[agent]];
        (due as u64).saturating_add((due >= 0.0).into()).max(pinned[entry]).max(least).min(most)
    };
    // Positive doubles are in the order of their bits.
    let mut levels = [0, f64::MAX.to_bits()];
    while levels[1] - levels[0] > 1 {
        meter.spend(4 * agents.len())?;
        let middle = levels[0].midpoint(levels[1]);
        let total = agents.clone().map(|agent| u128::from(count(agent, middle))).sum::<u128>();
        levels[usize::from(total > network.total_copies.into())] = middle;
    }
    let mut least = memory::collect(agents.clone().map(|agent| count(agent, levels[0])))?;
    let mut most = memory::collect(agents.clone().map(|agent| count(agent, levels[1])))?;
    match least.iter().map(|&count| u128::from(count)).sum::<u128>().cmp(&network.total_copies.into()) {
        core::cmp::Ordering::Less => {}
        core::cmp::Ordering::Equal => most.copy_from_slice(&least),
        // There is not one copy for everybody.
        core::cmp::Ordering::Greater => {
            agents.for_each(|agent| least[agent] = network.quota(agent)[0].min(most[agent]));
        }
    }
    Ok([least, most])
}
