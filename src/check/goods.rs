//! The judge for goods.
//!
//! fPO is decided as for chores, on the [reciprocals](Goods) of the values. Envy differs: the item that is left out is the envied
//! agent's. Where every holder attains its goods' prices, a bundle is worth to anybody at most its price × that agent's rate. So an agent
//! can envy only those whose [trimmed level](super::loads) is above its own level, and only their bundles are valued.

use super::coverage::admitted;
use super::loads::Loads;
use super::rates::{self, Efficiency};
use super::{require_complete, support};
use crate::allocation::Allocation;
use crate::halt::{Halt, Result};
use crate::instance::{Goods, Row};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, MARGIN, power_of_two};
use crate::result::{Finding, Justified};
use crate::util::{NONE, memory, sorted_indices};
use crate::{Certificate, Envy, Handover, Instance, Number, Options, Report, Share};
use alloc::vec::Vec;

impl Instance {
    /// Like [`check`](Self::check), but it reads the table as values of goods; see [`solve_goods`](Self::solve_goods).
    pub fn check_goods(&self, shares: &[Share]) -> crate::Result<Report> {
        self.check_goods_with(shares, &Options::new())
    }

    /// The same with the options' [progress callback](Options::progress), which can cancel it. No other option applies.
    pub fn check_goods_with(&self, shares: &[Share], options: &Options<'_>) -> crate::Result<Report> {
        let meter = &mut Meter::new(&options.step_limit(0));
        let goods = &Goods::new(self, meter)?;
        let allocation = admitted(&goods.values, shares, meter)?;
        let efficiency = match wasted(goods, &allocation, meter)? {
            Some(handover) => Err(alloc::vec![handover]),
            None => match rates::find(&goods.reciprocals.costs, &allocation, meter)? {
                Efficiency::Rates(rates) => {
                    Ok(certify(goods, &allocation, rates, meter)?.ok_or(Halt::Rejected)?)
                }
                // The same cycle helps, in the amounts at which all but the first giver keep their value.
                Efficiency::Improvement(cycle) => {
                    let givers = cycle.iter().map(|it| Share { agent: it.from, chore: it.chore, copies: 1 });
                    Err(rates::handovers(&goods.values.costs, &memory::collect(givers)?)?)
                }
            },
        };
        Ok(report(goods, allocation, efficiency, meter)?)
    }
}

/// Judges an allocation that comes with a rate for each type of the reciprocals. `None` if the rates do not prove fPO.
pub(crate) fn verify(
    goods: &Goods,
    allocation: Allocation,
    rates: Vec<Exact>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    // The reciprocals forbid all that the values do, and all that would be wasted.
    require_complete(&goods.reciprocals, &allocation, meter)?;
    let certificate = certify(goods, &allocation, rates, meter)?;
    certificate.map(|certificate| report(goods, allocation, Ok(certificate), meter)).transpose()
}

/// The transfer of a good that is worth nothing to its holder, and something to another.
fn wasted(goods: &Goods, allocation: &Allocation, meter: &mut Meter) -> Result<Option<Handover>> {
    let costs = &goods.reciprocals.costs;
    for &Share { agent: from, chore, .. } in allocation.shares() {
        meter.poll(1)?;
        if costs.of_agent(from as usize).is_forbidden(chore as usize) {
            let ty = (0..costs.types()).find(|&ty| costs.of_type(ty).is_paid(chore as usize));
            let to = costs.first_agent(ty.ok_or(Halt::Rejected)?);
            return Ok(Some(Handover { from, to, chore, amount: Number(Exact::ONE) }));
        }
    }
    Ok(None)
}

/// A certificate in terms of values, from rates for the reciprocals.
fn certify(
    goods: &Goods,
    allocation: &Allocation,
    mut rates: Vec<Exact>,
    meter: &mut Meter,
) -> Result<Option<Certificate>> {
    let (costs, values) = (&goods.reciprocals.costs, &goods.values.costs);
    let Some(mut holders) = support::holders_if_supported(costs, allocation, &rates, meter)? else {
        return Ok(None);
    };
    // A good without copies has a price too, and the type that would pay it stands in for a holder.
    for (good, holder) in holders.iter_mut().enumerate().filter(|(_, holder)| **holder == NONE) {
        meter.poll(8 * rates.len())?;
        let allowed = values.takers(good).filter(|&ty| !values.of_type(ty).is_forbidden(good));
        *holder = allowed
            .max_by_key(|&ty| &values.of_type(ty).exact(good) * &rates[ty])
            .map_or(NONE, |ty| ty as u32);
    }
    rates.iter_mut().for_each(|rate| *rate = &Exact::ONE / rate);
    Ok(Some(Certificate::new(goods.values.clone(), rates, Some(holders))))
}

/// A forbidden good is worth nothing to the agent who may not have it, so it hides no envy and excuses none.
fn report(
    goods: &Goods,
    allocation: Allocation,
    efficiency: core::result::Result<Certificate, Vec<Handover>>,
    meter: &mut Meter,
) -> Result<Report> {
    let rates = efficiency.as_ref().ok().map(Certificate::rates);
    let loads = Loads::new(&goods.values, &allocation, &allocation, rates, meter)?;
    let envy = find_envy(&loads, meter)?.map(|envy| Finding { envy, excused: false });
    loads.free(meter)?;
    let mut report = Report::new(goods.values.clone(), allocation, efficiency, envy);
    if report.envy.is_none() {
        report.justified = Justified::Holds;
    }
    Ok(report)
}

/// Of each type, only the agent with the least load needs a look.
fn find_envy(loads: &Loads, meter: &mut Meter) -> Result<Option<Envy>> {
    let (model, trimmed_level) = (loads.model, |agent: usize| loads.level(agent, &loads.trimmed[agent]));
    let mut ceiling = None;
    for ty in 0..model.types() {
        meter.poll(8 + model.costs.agents_by_type.places(ty).len())?;
        ceiling = ceiling.max(loads.worst_of(loads.agents_of(ty)).and_then(trimmed_level));
    }
    let mut enviable = None;
    for ty in 0..model.types() {
        meter.poll(8 + model.costs.agents_by_type.places(ty).len())?;
        let Some(agent) = loads.agents_of(ty).min_by_key(|&agent| &loads.movable_load[agent]) else {
            continue;
        };
        let (level, own) = (loads.level_of(agent), &loads.movable_load[agent]);
        if level.is_some() && level >= ceiling {
            continue;
        }
        let enviable = match &mut enviable {
            Some(enviable) => enviable,
            none => none.insert(by_trimmed_level(loads, meter)?),
        };
        let rough = own.estimate();
        for &other in enviable.iter().rev().take_while(|&&it| level.is_none() || trimmed_level(it) > level) {
            meter.poll(8 + loads.allocation.bundle(other).len())?;
            if !is_surely_below(loads, loads.row(agent), other, rough) {
                let seen = trimmed_load(loads, loads.row(agent), other)?;
                if seen > *own {
                    let [own, seen] = [own, &seen].map(|load| Number(model.costs.in_units_of(agent, load)));
                    return Ok(Some(Envy { agent: agent as u32, envied: other as u32, own, other: seen }));
                }
            }
        }
    }
    Ok(None)
}

/// The agents that hold more than one copy.
fn by_trimmed_level(loads: &Loads, meter: &mut Meter) -> Result<Vec<usize>> {
    let has_several =
        |&agent: &usize| !matches!(loads.allocation.bundle(agent), [] | [Share { copies: 1, .. }]);
    let agents = memory::gather((0..loads.model.agents()).filter(has_several))?;
    let level = |place: usize| loads.level(agents[place], &loads.trimmed[agents[place]]);
    let key = |place| level(place).map_or(0.0, |level| level.estimate().to_f64());
    let order = sorted_indices(agents.len(), &key, &|a, b| level(a).cmp(&level(b)), meter)?;
    memory::collect(order.iter().map(|&place| agents[place as usize]))
}

/// An agent's load at the values in `row`, without one copy of its best good.
fn trimmed_load(loads: &Loads, row: Row, agent: usize) -> Result<Exact> {
    let bundle = loads.allocation.bundle(agent).iter().copied();
    let valued = memory::gather(bundle.filter(|share| row.is_paid(share.chore as usize)))?;
    let best = valued.iter().map(|share| share.chore as usize).max_by(|&a, &b| row.cmp(a, b));
    Ok(best
        .map_or(Exact::ZERO, |best| loads.model.per_weight(agent, &(&row.total(&valued) - &row.exact(best)))))
}

/// Whether doubles show that the same is below `bound`. Should they take another good for the best, the sum is only larger.
fn is_surely_below(loads: &Loads, row: Row, agent: usize, bound: Estimate) -> bool {
    let bundle = loads.allocation.bundle(agent);
    let (mut rest, mut best) = (0.0, 0.0);
    for share in bundle.iter().filter(|share| !row.is_forbidden(share.chore as usize)) {
        let value = row.double(share.chore as usize);
        rest += value.min(best) + value * (share.copies - 1) as f64;
        best = value.max(best);
    }
    // Each addition to the sum rounds once more, and the margin covers the rest.
    let error = MARGIN + bundle.len() as f64 * power_of_two(-52);
    loads.model.costs.table.values.are_tame()
        && (Estimate::new(rest * error) / loads.model.weights.estimate(agent)).surely_below(bound)
}
