//! `solve` on a sparse table that is too large for the search to [follow all chains](follows_chains).
//!
//! With few choices each, some agents cannot earn their share at any rate. The market then piles ever costlier chores on them, although nobody could
//! envy them: hardly a bundle is allowed as a whole to anybody else. So unless the agents agree on the costs, the first try is an fPO allocation with even
//! loads, each in units of its agent's typical cost. Where that is not feasibly wEF1, single copies pass to the agents that are envied.

use super::presolve::task::Task;
use super::state::Scaled;
use super::tuning::follows_chains;
use super::{even_loads, market};
use crate::halt::Halt;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Values};
use crate::util::Arc;
use crate::{Report, Result, Share, check};

/// The instance with its weights multiplied by the typical costs, if the table is of that kind.
pub(super) fn rescaled(task: &Task, meter: &mut Meter) -> Result<Option<Model>> {
    if follows_chains(task.reduced()) {
        return Ok(None);
    }
    let (model, scaled) = (task.original(), Scaled::new(task, Estimate::ZERO, meter)?);
    if market::agreed_rates(scaled.problem(), meter)?.is_some() {
        return Ok(None);
    }
    let scales = scaled.original_rates(&market::rates_by_scale(scaled.problem(), meter)?)?;
    let weights = meter.tabulate(model.agents(), |agent| {
        model.weights.estimate(agent)
            * model.costs.in_units_of(agent, &scales[model.costs.type_of(agent)]).estimate()
    })?;
    Ok(Some(Model { weights: Arc::new(Values::from_estimates(&weights)?), ..model.clone() }))
}

/// The report in the real instance on even loads in the rescaled one.
pub(super) fn solve(
    model: &Model,
    rescaled: &Model,
    previous: &[Share],
    meter: &mut Meter,
) -> Result<Option<Report>> {
    let task = Task::plan(rescaled.clone(), previous, &[], meter)?;
    let Some(report) = even_loads::fixed_point(&task, meter)? else { return Ok(None) };
    let rates = report.certificate().ok_or(Halt::Rejected)?.rates();
    let rates = meter.tabulate(rates.len(), |ty| rates[ty].clone())?;
    Ok(check::verify(model, report.allocation, rates, meter)?)
}
