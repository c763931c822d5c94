//! `solve` on a sparse table that is too large for the search to [follow all chains](follows_chains).
//!
//! With few choices each, some agents cannot earn their share at any rate. The market then piles ever costlier chores on them, although nobody could
//! envy them: hardly a bundle is allowed as a whole to anybody else. So unless the agents agree on the costs, the first try is an fPO allocation with even
//! loads, each in units of its agent's typical cost. Where that is not feasibly wEF1, single copies pass to the agents that are envied.

use super::even_loads::Runs;
use super::market;
use super::presolve::task::Task;
use super::state::Scaled;
use super::tuning::follows_chains;
use crate::halt::Halt;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Values};
use crate::util::Arc;
use crate::{Report, Result, Share, check};

pub(super) struct Rescaled {
    /// The instance with its weights multiplied by the typical costs.
    model: Model,
    runs: Runs,
}

impl Rescaled {
    /// `None` unless the table is of that kind.
    pub fn new(task: &Task, meter: &mut Meter) -> Result<Option<Self>> {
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
        let model = Model { weights: Arc::new(Values::from_estimates(&weights)?), ..model.clone() };
        Ok(Some(Self { model, runs: Runs { needs_bound: false, reference: None.into() } }))
    }

    /// The report in the `real` instance on even loads in this one.
    pub fn solve(&self, real: &Model, previous: &[Share], meter: &mut Meter) -> Result<Option<Report>> {
        let task = Task::plan(self.model.clone(), previous, &[], meter)?;
        let Some(report) = self.runs.fixed_point(&task, meter)? else { return Ok(None) };
        let rates = report.certificate().ok_or(Halt::Rejected)?.rates();
        let rates = meter.tabulate(rates.len(), |ty| rates[ty].clone())?;
        Ok(check::verify(real, report.allocation, rates, meter)?)
    }
}
