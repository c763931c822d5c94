//! The solvers under rules. The allocations that keep the rules are the [flows](super::flow) through a
//! [`Network`](crate::instance::Network).
//!
//! | part | what it does |
//! | --- | --- |
//! | [`driver`] | picks the cheapest engine that gives a fair answer |
//! | [`agreed`] | has the local search level the loads of agents that agree on the costs |
//! | [`classes`] | divides the copies among classes of like agents, and levels each class |
//! | [`mod@fair`] | the flow search: changes the factors until nobody has justified envy |
//! | [`mod@makespan`] | gives the makespan solver a higher bound, and a mix of flows as one more start |
//! | [`feasibility`] | finds whether the rules can hold, and why not |

mod agreed;
mod classes;
mod driver;
mod fair;
mod feasibility;
mod makespan;
mod ties;

pub(crate) use feasibility::{conflict, cut};

use super::tuning::follows_chains;
use super::tuning::rules::DENSE_RETRY;
use crate::instance::{Model, Network, Rules};
use crate::meter::Meter;
use crate::util::Arc;
use crate::{Result, Solution};

pub(crate) fn fair(model: Model, rules: &Rules, meter: &mut Meter) -> Result<Solution> {
    let Some(network) = Network::if_binding(&model, rules)? else {
        return super::fair::solve(model, meter.options.previous, meter);
    };
    let answer = driver::solve(&network, meter)?;
    let is_fair = |it: &Solution| it.properties().feasible_wef1 || it.properties().justified_wef1;
    if is_fair(&answer)
        || follows_chains(&network.model)
        || model.agents() as u64 * model.chores() as u64 > DENSE_RETRY
    {
        return Ok(answer);
    }
    let dense = Model { costs: Arc::new(model.costs.densified()?), ..model };
    let other = fair(dense, rules, meter)?;
    Ok(if is_fair(&other) { other } else { answer })
}

/// The meter is patient.
pub(crate) fn makespan(model: Model, rules: &Rules, meter: &mut Meter) -> Result<Solution> {
    match Network::if_binding(&model, rules)? {
        Some(network) => makespan::solve(&network, meter),
        None => super::makespan::solve(model, meter),
    }
}
