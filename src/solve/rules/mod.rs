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

use crate::instance::{Model, Network, Rules};
use crate::meter::Meter;
use crate::{Result, Solution};

pub(crate) fn fair(model: Model, rules: &Rules, meter: &mut Meter) -> Result<Solution> {
    match Network::if_binding(&model, rules)? {
        Some(network) => driver::solve(&network, meter),
        None => super::fair::solve(model, meter.options.previous, meter),
    }
}

/// The meter is patient.
pub(crate) fn makespan(model: Model, rules: &Rules, meter: &mut Meter) -> Result<Solution> {
    match Network::if_binding(&model, rules)? {
        Some(network) => makespan::solve(&network, meter),
        None => super::makespan::solve(model, meter),
    }
}
