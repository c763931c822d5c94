//! Factors and multipliers for the judge's [relaxation](crate::check::constraints), by Pock and Chambolle's preconditioned primal-dual method.
//!
//! The linear program has the least largest cost ÷ *yardstick* of any fractional allocation of the assigned copies. The yardstick is an agent's present cost
//! for the efficiency gap, and its weight for the makespan. A constraint with a set that is not linear is left out.

use super::costs::{Costs, clamped};
use super::graph::Graph;
use crate::Share;
use crate::allocation::Allocation;
use crate::check::constraints::{Cap, Duals, Multiplier};
use crate::halt::Result;
use crate::instance::Constrained;
use crate::meter::Meter;
use crate::number::Estimate;
use crate::solve::tuning::duals::*;
use crate::util::memory;
use alloc::vec::Vec;

pub struct Relaxation {
    pub duals: Duals,
    /// Near the fractional allocation. It may break any rule but the caps on single pairs.
    pub rounded: Allocation,
}

/// A pair's copies: now, extrapolated, and their range.
#[derive(Clone, Copy, Default)]
struct Variable {
    now: f32,
    ahead: f32,
    range: [f32; 2],
    cost: f32,
    step: f32,
}

/// A linear constraint of one agent, divided by its largest amount.
struct Row {
    constraint: u32,
    scale: f32,
    bounds: [f32; 2],
    step: f32,
    price: f32,
    sum_of_prices: f32,
}

struct Program<'a> {
    graph: &'a Graph,
    /// By agent.
    variables: Vec<Variable>,
    rows: Vec<Vec<Row>>,
    /// They add up to the number of agents.
    factors: Vec<f32>,
    factor_steps: Vec<f32>,
    /// For the makespan, each agent's history on the scale of its costs, less the least of those.
    past: Vec<f32>,
    /// The primal steps are so many times the method's. It grows with the copies of a pair, which they must be able to move.
    weight: f32,
    /// For each chore: its copies, those that the variables give out, and its price.
    chores: Vec<[f32; 3]>,
    /// By source, for one agent.
    values: Vec<f32>,
}

/// Without yardsticks, they are the costs of the `plan`, whose copies are to be allocated. Each is in its agent's unit.
pub fn propose(
    problem: &Constrained,
    graph: &Graph,
    costs: &Costs,
    plan: &[Share],
    yardsticks: Option<&[f64]>,
    work: u64,
    meter: &mut Meter,
) -> Result<Relaxation> {
    let (agents, copies) = (problem.model.agents(), plan.iter().map(|it| it.copies as f64).sum::<f64>());
    let mut own = memory::filled(agents, 0.0)?;
    plan.iter().for_each(|it| {
        own[it.agent as usize] += it.copies as f64 * costs.of(it.agent as usize)[it.chore as usize]
    });
    let yardstick =
        |agent: usize| yardsticks.map_or(own[agent].max(IDLE * costs.means[agent]), |it| it[agent]);
    let total = (0..agents).map(|agent| own[agent] / yardstick(agent)).sum::<f64>();
    let scales = memory::collect((0..agents).map(|agent| {
        clamped(Estimate::new(if total > 0.0 { copies / total } else { 1.0 } / yardstick(agent)))
    }))?;
    let cap = if yardsticks.is_some() { Constrained::whole_cap } else { Constrained::cap };
    let mut program = Program::new(problem, cap, graph, costs, plan, &scales, meter)?;
    if yardsticks.is_some() {
        let past = costs.past.iter().zip(&scales).map(|(past, scale)| past[0] * scale);
        let least = past.clone().fold(f64::INFINITY, f64::min);
        program.past = memory::collect(past.map(|it| (it - least).min(MOST_COST) as f32))?;
    }

    let size = program.variables.len() * (2 + graph.sets.len() / graph.chores.max(1))
        + program
            .rows
            .iter()
            .flatten()
            .map(|it| graph.sources.of(it.constraint as usize).len())
            .sum::<usize>();
    let (iterations, mut factors, mut counted) =
        ((work / size.max(1) as u64).min(MOST_ITERATIONS), memory::filled(agents, 0.0)?, 0.0);
    for iteration in 0..iterations {
        meter.poll(size)?;
        if meter.stop().is_some() {
            break;
        }
        let counts = iteration >= (iterations as f64 * UNCOUNTED) as u64;
        program.step(counts);
        if counts {
            factors.iter_mut().zip(&program.factors).for_each(|(sum, &factor)| *sum += f64::from(factor));
            counted += 1.0;
        }
    }
    let mut multipliers = Vec::new();
    for (agent, rows) in (0..).zip(&program.rows) {
        for row in rows.iter().filter(|it| it.sum_of_prices != 0.0) {
            memory::push(
                &mut multipliers,
                Multiplier {
                    agent,
                    constraint: row.constraint,
                    price: f64::from(row.sum_of_prices * row.scale) / counted,
                },
            )?;
        }
    }
    let factor = |agent: usize| {
        let part = Some(factors[agent] / counted).filter(|it| it.is_normal()).unwrap_or(1.0);
        Estimate::new(part * scales[agent]) / costs.units[agent]
    };
    Ok(Relaxation {
        duals: Duals { factors: memory::collect((0..agents).map(factor))?, multipliers },
        rounded: program.rounded(meter)?,
    })
}

impl<'a> Program<'a> {
    fn new(
        problem: &Constrained,
        cap: Cap,
        graph: &'a Graph,
        costs: &Costs,
        plan: &[Share],
        scales: &[f64],
        meter: &mut Meter,
    ) -> Result<Self> {
        let (agents, count) = (scales.len(), graph.chores);
        let lot = (plan.iter().map(|it| it.copies as f32).sum::<f32>() / (agents * count) as f32).max(1.0);
        let mut program = Self {
            graph,
            variables: meter.filled(agents * count, Variable::default())?,
            rows: memory::with_capacity(agents)?,
            factors: memory::filled(agents, 1.0)?,
            factor_steps: memory::with_capacity(agents)?,
            past: Vec::new(),
            weight: PRIMAL_WEIGHT * lot,
            chores: memory::filled(count, [0.0; 3])?,
            values: memory::filled(count + graph.members.keys(), 0.0)?,
        };
        for &Share { agent, chore, copies } in plan {
            let (variable, [wanted, _, price]) = (
                &mut program.variables[agent as usize * count + chore as usize],
                &mut program.chores[chore as usize],
            );
            variable.now = copies as f32;
            *price += (copies as f64 * costs.of(agent as usize)[chore as usize] * scales[agent as usize])
                .min(MOST_COST) as f32;
            *wanted += copies as f32;
        }
        program.chores.iter_mut().for_each(|[wanted, _, price]| *price /= wanted.max(1.0));
        let is_linear =
            |source: &u32| (*source as usize) < count || problem.are_exclusive(graph.chores_of(source));
        let is_linear = memory::collect((0..program.values.len() as u32).map(|it| is_linear(&it)))?;
        for (agent, per_cost) in scales.iter().enumerate() {
            let (mut rows, variables) = (Vec::new(), &mut program.variables[agent * count..][..count]);
            problem
                .model
                .pins_of(agent)
                .iter()
                .for_each(|pin| variables[pin.chore as usize].range[0] = pin.copies as f32);
            for &constraint in &graph.contract_of(agent).constraints {
                let sources = graph.sources.of(constraint as usize);
                let largest = sources.iter().map(|it| it.1.unsigned_abs()).max().unwrap_or(0);
                if largest == 0 || !sources.iter().all(|it| is_linear[it.0 as usize]) {
                    continue;
                }
                let terms = || {
                    sources.iter().flat_map(|it| {
                        graph.chores_of(&it.0).iter().map(|&chore| (chore, it.1.unsigned_abs() as f32))
                    })
                };
                let (scale, mut total) = (1.0 / largest as f32, 0.0);
                terms().for_each(|(chore, amount)| {
                    (variables[chore as usize].step, total) =
                        (variables[chore as usize].step + amount * scale, total + amount * scale)
                });
                meter.poll(total as usize)?;
                let bounds =
                    problem.constraints[constraint as usize].bounds.of(agent).map(|it| it as f32 * scale);
                memory::push(
                    &mut rows,
                    Row {
                        constraint,
                        scale,
                        bounds,
                        step: 1.0 / (program.weight * total),
                        price: 0.0,
                        sum_of_prices: 0.0,
                    },
                )?;
            }
            for (chore, variable) in variables.iter_mut().enumerate() {
                variable.range[1] = (cap(problem, agent, chore) as f32).min(program.chores[chore][0]);
                variable.cost = (costs.of(agent)[chore] * per_cost).min(MOST_COST) as f32;
                variable.step = program.weight / (variable.step + 1.0 + variable.cost);
            }
            let open = variables.iter().filter(|it| it.range[0] < it.range[1]);
            let response = open.map(|it| it.cost * it.cost * it.step).sum::<f32>();
            program.factor_steps.push(1.0 / (DAMPING * response).max(lot * count as f32));
            program.rows.push(rows);
        }
        Ok(program)
    }

    /// Each chore's copies go by the largest remainders.
    fn rounded(&self, meter: &mut Meter) -> Result<Allocation> {
        let (agents, mut shares) = (self.factors.len(), Vec::new());
        let mut remainders = memory::with_capacity(agents)?;
        for (chore, [copies, ..]) in (0..).zip(&self.chores) {
            let mut left = *copies as u64;
            remainders.clear();
            for (agent, it) in (0..)
                .zip(self.variables[chore as usize..].iter().step_by(self.chores.len()))
                .filter(|it| it.1.now > 0.0)
            {
                let copies = left.min(it.now as u64);
                left -= copies;
                memory::push(&mut shares, Share { agent, chore, copies })?;
                remainders.extend((it.now < it.range[1]).then_some((it.now - copies as f32, agent)));
            }
            remainders.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            remainders
                .iter()
                .take(left as usize)
                .try_for_each(|it| memory::push(&mut shares, Share { agent: it.1, chore, copies: 1 }))?;
        }
        Allocation::new(agents, shares.iter().copied(), meter)
    }

    /// If it `counts`, its prices go into their sums.
    fn step(&mut self, counts: bool) {
        let Self { graph, variables, rows, factors, factor_steps, past, weight, chores, values } = self;
        let count = chores.len();
        for ((variables, rows), (factor, step)) in
            variables.chunks_mut(count.max(1)).zip(rows).zip(factors.iter_mut().zip(&*factor_steps))
        {
            values.fill(0.0);
            for row in rows.iter().filter(|it| it.price != 0.0) {
                graph.sources.of(row.constraint as usize).iter().for_each(|&(source, amount)| {
                    values[source as usize] += row.price * row.scale * amount as f32
                });
            }
            for set in 0..graph.members.keys() {
                let price = values[count + set];
                if price != 0.0 {
                    graph.members.of(set).iter().for_each(|&chore| values[chore as usize] += price);
                }
            }
            for ((it, value), chore) in variables.iter_mut().zip(values.iter()).zip(chores.iter()) {
                let next = (it.now - it.step * (*factor * it.cost + value - chore[2]))
                    .min(it.range[1])
                    .max(it.range[0]);
                (it.ahead, it.now) = (2.0 * next - it.now, next);
            }

            values.fill(0.0);
            let mut cost = 0.0;
            for (chore, it) in variables.iter().enumerate().filter(|it| it.1.ahead != 0.0) {
                (values[chore], chores[chore][1], cost) =
                    (it.ahead, chores[chore][1] + it.ahead, cost + it.ahead * it.cost);
                graph.sets.of(chore).iter().for_each(|&set| values[count + set as usize] += it.ahead);
            }
            for row in rows {
                let sum = graph
                    .sources
                    .of(row.constraint as usize)
                    .iter()
                    .map(|&(source, amount)| values[source as usize] * amount as f32)
                    .sum::<f32>();
                let moved = row.price / row.step + sum * row.scale;
                row.price = row.step * (moved - moved.max(row.bounds[0]).min(row.bounds[1]));
                row.sum_of_prices += if counts { row.price } else { 0.0 };
            }
            *factor += cost * step;
        }
        factors.iter_mut().zip(&*factor_steps).zip(past).for_each(|((it, step), past)| *it += *past * step);
        let agents = factors.len() as f32;
        for [wanted, given, price] in chores {
            *price += (*wanted - core::mem::take(given)) / (*weight * agents);
        }
        let excess = (factors.iter().sum::<f32>() - agents) / factor_steps.iter().sum::<f32>();
        factors
            .iter_mut()
            .zip(factor_steps)
            .for_each(|(it, step)| *it = (*it - excess * *step).max(LEAST_FACTOR));
    }
}
