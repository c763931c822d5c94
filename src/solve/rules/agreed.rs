//! A fair allocation under rules, where the agents [agree](crate::solve::presolve::proportional) on the costs.
//!
//! Every allocation is then fPO, at rates that undo the scales, and justified envy compares plain loads. So the agents
//! are one type, whose forbidden pairs count as rules, and the local search levels their loads. (In a sparse table they keep their types, which
//! say who can take a chore.) With equal costs it
//! ends at the least-cost flow for the convex cost x(x − 1) ÷ weight of an agent with x copies, and among those flows
//! at the one with the fewest moves.

use crate::Share;
use crate::allocation::Allocation;
use crate::halt::{Halt, Result};
use crate::instance::{Cardinalities, Costs, Model, Rules, Table};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Precision, Scalar, Values, Varied};
use crate::solve::local::{
    Arcs, BestExchange, Loads, Schedule, SearchSpace, Settings, Start, construct_under_rules, descend,
    end_envy, reduce_moves,
};
use crate::solve::presolve::task::Task;
use crate::solve::state::{Bundles, Objective, Problem, Scaled};
use crate::solve::tuning::agreed::{EVENING, envy_steps};
use crate::solve::tuning::local::LEVEL_ENOUGH;
use crate::util::{Arc, memory};

/// An allocation without justified envy, unless the rules cannot hold or the steps run out. `sizes` has what each chore
/// costs those who can do it, and the previous plan is tidy.
pub fn solve(
    model: &Model,
    rules: &Rules,
    sizes: &[Exact],
    previous: &[Share],
    meter: &mut Meter,
) -> crate::Result<Option<Allocation>> {
    let constraints = Cardinalities::new(model, rules)?;
    let (sizes, types) = (&Values::from_exact(sizes)?, 0..model.types());
    let costs = if model.costs.is_sparse() {
        let chores =
            memory::gather(types.flat_map(|ty| model.costs.of_type(ty).chores()).map(|it| it as u32))?;
        model.costs.with_values(sizes.select(&[0], &chores)?)?
    } else {
        let row = sizes.select(&[0], &memory::collect(0..model.chores() as u32)?)?;
        Costs::new(Table::new(row, model.chores()), memory::filled(model.agents(), 0)?)?
    };
    let task =
        &Task::under_rules(Model { costs: Arc::new(costs), ..model.clone() }, &[], &constraints, meter)?;
    let (shares, scaled) = (&task.start_from(previous, meter)?, Scaled::new(task, Estimate::ZERO, meter)?);
    let start = Start { shares, is_previous: !previous.is_empty(), mixes: true };
    let rates = &memory::filled(task.reduced().types(), 1.0)?;
    let bundles =
        match construct_under_rules(&scaled, start, &Settings::new(rates, 0.0, 0.0), f64::INFINITY, meter) {
            Err(Halt::Infeasible) => return Ok(None),
            outcome => outcome?.ok_or(Halt::Rejected)?.state().bundles().copy_for(task.reduced(), meter)?,
        };
    let mut given = (0..model.chores()).filter(|&it| model.copies.of(it) > 0);
    let is_equal = task.reduced().chores() > 0
        && given.next().is_some_and(|first| {
            sizes.doubles()[first] > 0.0 && given.all(|it| sizes.cmp(first, it).is_eq())
        });
    Ok(match is_coarse(model, sizes) {
        true => level::<f64>(task, (), is_equal, bundles, shares, meter),
        false => level::<Varied>(task, Precision::Exact, is_equal, bundles, shares, meter),
    }?)
}

/// Whether the costs and the weights are such small whole numbers that doubles tell any two different loads apart.
fn is_coarse(model: &Model, costs: &Values) -> bool {
    let past = (0..model.agents())
        .filter(|_| model.history.is_some())
        .map(|it| model.past_cost(it).total.estimate().to_f64());
    let is_whole = |it: &f64| f64::from(*it as u32) == *it;
    let total = costs
        .doubles()
        .iter()
        .enumerate()
        .map(|(chore, cost)| cost * model.copies.of(chore) as f64)
        .chain(past)
        .sum::<f64>();
    let product = total * model.weights.doubles().iter().copied().fold(0.0, f64::max);
    [costs, &model.weights].iter().all(|it| it.are_doubles() && it.doubles().iter().all(is_whole))
        && !model.history.as_ref().is_some_and(|it| it.has_imputed_costs())
        && product.loosened() < product + 1.0
}

fn level<'a, N: Scalar>(
    task: &'a Task,
    precision: N::Precision,
    is_equal: bool,
    bundles: Bundles<'a>,
    previous: &[Share],
    meter: &mut Meter,
) -> Result<Option<Allocation>> {
    let model = task.reduced();
    let problem = Problem::<N> { model, pinned: task.pinned(), objective: Objective::Fairness, precision };
    let (schedule, steps) = (&mut Schedule::new(task, problem, bundles, meter)?, envy_steps(model));
    let mut is_fair = false;
    // Paths that are no chains make the loads more even than fairness asks, so they come second.
    for arcs in [Arcs::Chains, Arcs::Residual].into_iter().filter(|_| is_equal && !previous.is_empty()) {
        if !is_fair {
            end_envy(schedule, arcs, false, steps, meter)?;
            reduce_moves(schedule, previous, Loads::AsEven, meter)?;
            is_fair = end_envy(schedule, Arcs::Chains, false, 1, meter)?;
        }
    }
    if !is_fair {
        descend(schedule, &mut BestExchange::new(0), LEVEL_ENOUGH, meter.budget(EVENING.of(model)), meter)?;
        is_fair = end_envy(
            schedule,
            if is_equal { Arcs::Residual } else { Arcs::Chains },
            !is_equal,
            steps,
            meter,
        )?;
    }
    is_fair.then(|| task.restore(schedule.state().bundles().shares(), 0, meter)).transpose()
}
