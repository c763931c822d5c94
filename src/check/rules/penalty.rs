//! A guess at factors for a large table, from nothing. It has yet to be verified.
//!
//! At the right factors, the nodes have prices at which no arc of the residual network has a negative reduced cost.
//! That is a system of linear inequalities, and [L-BFGS](super::lbfgs) minimises the sum of the squares of their
//! violations. Few arcs ever matter, so it works on those that have been nearly violated, and reads the table now and
//! then to find more.

use super::lbfgs::minimise;
use super::residual::{Change, Residual};
use crate::halt::Result;
use crate::meter::{Budget, Meter};
use crate::util::memory;
use alloc::vec::Vec;

/// The most arcs into one entry that a pass over the table adds; and the slack, in an agent's typical costs, below
/// which an arc is listed, and below which it is expected to be tight.
const WIDTH: usize = 6;
const NEAR: f64 = 0.05;
const TIGHT: f64 = 0.01;
/// The part by which a pair that is not held should lose, so that the guess survives its own errors.
const MARGIN: f64 = 1e-5;
/// The most passes, and the steps after the first and after the last ones.
const PASSES: usize = 40;
const STEPS: [usize; 2] = [30, 400];
/// A factor may fall to this part of what it was at the last pass. Without a floor, all would fall to 0.
const FLOOR: f64 = 0.7;
/// The sum of the squares, for each unknown, at which the guess is good enough; and above which one that has
/// stalled is of no use.
const SOLVED: f64 = 1e-9;
const FAILED: f64 = 1e-7;

/// `cost × x[factor] + x[head] ≥ x[tail]`.
#[derive(Clone, Copy)]
struct Inequality {
    factor: u32,
    head: u32,
    tail: u32,
    cost: f64,
}

impl Inequality {
    #[inline]
    fn slack(&self, x: &[f64]) -> f64 {
        self.cost * x[self.factor as usize] + x[self.head as usize] - x[self.tail as usize]
    }
}

/// Its unknowns are the factors, each times a typical cost of its agent; then the prices of the chores, of the sink,
/// and of those entries that a limit sets apart from their parents.
struct System<'a> {
    residual: &'a Residual<'a>,
    per_typical: Vec<f64>,
    unknown_of_node: Vec<u32>,
    unknowns: usize,
    /// First those of the copies that are held and of the limits, which stay.
    inequalities: Vec<Inequality>,
    fixed: usize,
    /// For each agent: the floor of its factor, and the weight of its inequalities, which makes their slacks relative.
    floors: Vec<f64>,
    weights: Vec<f64>,
}

/// `None` if it finds none that comes close, as for an allocation that is not fPO. The costs are tame.
pub(super) fn guess(
    residual: &Residual,
    budget: Option<Budget>,
    meter: &mut Meter,
) -> Result<Option<Vec<f64>>> {
    let (mut system, agents) = (System::new(residual, meter)?, residual.network.agents());
    let mut x = memory::filled(system.unknowns, 0.0)?;
    x[..agents + residual.network.chores()].fill(1.0);
    let (mut steps, mut mean) = (STEPS[0], f64::INFINITY);
    for _ in 0..PASSES {
        for ((floor, weight), &factor) in system.floors.iter_mut().zip(&mut system.weights).zip(&x) {
            let factor = f64::max(factor, *floor);
            (*floor, *weight) = (FLOOR * factor, 1.0 / (factor * factor));
        }
        let (has_new, last) = (system.list(&x, meter)?, mean);
        let evaluate = |x: &[f64], gradient: &mut [f64]| system.evaluate(x, gradient);
        mean = minimise(
            &evaluate,
            system.inequalities.len(),
            &system.preconditioner(&x)?,
            &mut x,
            steps,
            meter,
        )? / system.unknowns as f64;
        let has_stalled = steps == STEPS[1] && mean > 0.9 * last && (!has_new || mean > 1e3 * FAILED);
        if mean < SOLVED || has_stalled || budget.is_some_and(|it| !meter.has_left(it)) {
            break;
        }
        steps = (steps * 3 / 2).min(STEPS[1]);
    }
    let factors = (0..agents).map(|agent| x[agent].max(system.floors[agent]) * system.per_typical[agent]);
    (mean < FAILED).then(|| memory::collect(factors)).transpose()
}

impl<'a> System<'a> {
    fn new(residual: &'a Residual<'a>, meter: &mut Meter) -> Result<Self> {
        let (network, agents) = (residual.network, residual.network.agents());
        let per_typical = memory::collect((0..agents).map(|agent| {
            let (row, bundle) = (network.model.costs.of_agent(agent), residual.held.bundle(agent));
            let paid = |it: &f64| *it > 0.0 && *it < f64::INFINITY;
            let highest = bundle.iter().map(|it| row.double(it.chore as usize)).filter(paid).reduce(f64::max);
            1.0 / highest
                .or_else(|| row.doubles().iter().copied().filter(paid).reduce(f64::min))
                .unwrap_or(1.0)
        }))?;
        let sink = agents + network.chores();
        let (mut unknown_of_node, mut unknowns) =
            (meter.tabulate(network.nodes(), |node| (agents + node).min(sink) as u32)?, sink + 1);
        let mut inequalities = Vec::new();
        for entry in network.chores()..network.sink() {
            let ([can_rise, can_fall], parent) =
                (residual.can_change(entry), unknown_of_node[network.parent(entry)]);
            unknown_of_node[entry] = parent;
            if !can_rise || (!can_fall && network.limits(entry)[0] > 0) {
                (unknown_of_node[entry], unknowns) = (unknowns as u32, unknowns + 1);
                let [tail, head] = if can_rise {
                    [unknown_of_node[entry], parent]
                } else {
                    [parent, unknown_of_node[entry]]
                };
                if can_rise || can_fall {
                    memory::push(
                        &mut inequalities,
                        Inequality { factor: network.agent_at(entry) as u32, head, tail, cost: 0.0 },
                    )?;
                }
            }
        }
        let mut system = Self {
            residual,
            per_typical,
            unknown_of_node,
            unknowns,
            inequalities,
            fixed: 0,
            floors: memory::filled(agents, 1.0)?,
            weights: memory::filled(agents, 1.0)?,
        };
        let mut found = Ok(());
        for chore in 0..network.chores() {
            meter.poll(residual.arcs_into(chore, None, |tail, change| {
                if let Change::Gives { agent, cost, .. } = change {
                    let inequality = system.inequality(agent, [tail, chore], -cost);
                    found = found.and(memory::push(&mut system.inequalities, inequality));
                }
            }))?;
        }
        found.map(|()| Self { fixed: system.inequalities.len(), ..system })
    }

    fn inequality(&self, agent: usize, nodes: [usize; 2], cost: f64) -> Inequality {
        let [tail, head] = nodes.map(|node| self.unknown_of_node[node]);
        Inequality { factor: agent as u32, head, tail, cost: cost * self.per_typical[agent] }
    }

    /// Lists the arcs into each entry that have the least slack, and keeps those that have little. Returns whether a
    /// new one is violated.
    fn list(&mut self, x: &[f64], meter: &mut Meter) -> Result<bool> {
        let (network, mut has_new) = (self.residual.network, false);
        let old = memory::collect(self.inequalities.drain(self.fixed..))?;
        let (mut old, mut slacks) = (&old[..], memory::with_capacity(network.chores())?);
        let prices = &x[network.agents()..][..network.chores()];
        for agent in 0..network.agents() {
            let (row, factor) = (network.model.costs.of_agent(agent), x[agent] * self.per_typical[agent]);
            meter.spend(row.places().len() / 2)?;
            let own;
            (own, old) = old.split_at(old.partition_point(|it| it.factor as usize == agent));
            let markup = |entry: usize| x[self.unknown_of_node[entry] as usize];
            let limit = NEAR * x[agent]
                - network.entries_of(agent).map(|it| markup(it.0)).fold(f64::INFINITY, f64::min);
            for (first, places) in row.runs(16) {
                let entries = network.model.costs.table.values.doubles()[places].iter().zip(&prices[first..]);
                if entries.clone().fold(false, |any, (cost, price)| any | (cost * factor - price < limit)) {
                    let slack = |(chore, (cost, price)): (usize, (&f64, &f64))| {
                        (cost * factor + markup(network.entry_for(agent, chore)) - price, chore)
                    };
                    slacks.extend((first..).zip(entries).map(slack).filter(|it| it.0 < NEAR * x[agent]));
                }
            }
            slacks.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let is_old = |chore: usize| own.iter().any(|it| it.tail as usize == network.agents() + chore);
            let open = slacks.iter().filter(|it| {
                !is_old(it.1) && self.residual.has_room(Change::Takes { agent, chore: it.1, cost: 0.0 })
            });
            for &(slack, chore) in open.take(WIDTH) {
                let is_held = self.residual.held.copies(agent, chore) > 0;
                let inequality = self.inequality(
                    agent,
                    [chore, network.entry_for(agent, chore)],
                    row.double(chore) * if is_held { 1.0 } else { 1.0 - MARGIN },
                );
                has_new |= slack < 0.0;
                memory::push(&mut self.inequalities, inequality)?;
            }
            own.iter()
                .filter(|it| it.slack(x) < NEAR * x[agent])
                .try_for_each(|&it| memory::push(&mut self.inequalities, it))?;
            slacks.clear();
        }
        Ok(has_new)
    }

    /// The sum of the squares, and its gradient. A factor is violated below its floor.
    fn evaluate(&self, x: &[f64], gradient: &mut [f64]) -> f64 {
        let mut value = 0.0;
        gradient.fill(0.0);
        for (agent, (floor, weight)) in self.floors.iter().zip(&self.weights).enumerate() {
            let slack = (x[agent] - floor).min(0.0);
            (gradient[agent], value) = (weight * slack, value + weight * slack * slack);
        }
        for it in &self.inequalities {
            let slack = it.slack(x);
            if slack < 0.0 {
                let slope = self.weights[it.factor as usize] * slack;
                value += slope * slack;
                gradient[it.factor as usize] += slope * it.cost;
                gradient[it.head as usize] += slope;
                gradient[it.tail as usize] -= slope;
            }
        }
        gradient[self.per_typical.len() + self.residual.network.chores()] = 0.0;
        value / 2.0
    }

    /// About 1 ÷ the curvature in each unknown.
    fn preconditioner(&self, x: &[f64]) -> Result<Vec<f64>> {
        let mut curvatures = memory::filled(self.unknowns, 0.0)?;
        curvatures.iter_mut().zip(&self.weights).for_each(|(it, weight)| *it = 0.1 * weight);
        for it in &self.inequalities {
            let weight = self.weights[it.factor as usize]
                * if it.slack(x) < TIGHT * x[it.factor as usize] { 1.0 } else { 0.1 };
            curvatures[it.factor as usize] += weight * it.cost * it.cost;
            curvatures[it.head as usize] += weight;
            curvatures[it.tail as usize] += weight;
        }
        memory::collect(curvatures.iter().map(|&it| if it > 0.0 { 1.0 / it } else { 0.0 }))
    }
}
