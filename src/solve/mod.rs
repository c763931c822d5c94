//! The solvers' entry points: what each accepts, and which algorithm runs.

mod apportion;
mod free_chores;
mod market;
mod picking;
mod queue;
mod task;
mod three_types;
mod two_types;

use crate::instance::{Model, count_chore_types, two_chore_types};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::{Error, Instance, Options, Result, Solution, Solver};
use task::Task;

impl Instance {
    /// Finds a wEF1 and fPO allocation of any instance. With forbidden pairs it is feasibly wEF1.
    ///
    /// With at most two chore types, or three agent types and no forbidden pair, this takes polynomial time.
    /// Elsewhere no bound is known, and the search runs on a budget; see [`Error::Unsolved`].
    pub fn solve(&self, options: &Options) -> Result<Solution> {
        let (task, mut meter) = Task::start(self.model()?, options)?;
        let (model, meter) = (task.reduced(), &mut meter);
        if let Some(types) = two_chore_types(&model.costs, meter)? {
            return two_types::solve(&task, &types, meter);
        }
        Limit::TotalCopies.admit(model.total_copies())?;
        for restart in 0..=options.max_restarts {
            if let Some(report) = market::search(&task, restart, meter)? {
                return Ok(Solution::new(report, Solver::MarketSearch, meter.statistics));
            }
            if model.types() <= three_types::GROUPS && model.costs.forbidden_pair().is_none() {
                meter.statistics.restarts += 1;
                return three_types::solve(&task, meter);
            }
            meter.statistics.restarts += u64::from(restart < options.max_restarts);
        }
        Err(Error::Unsolved { restarts: meter.statistics.restarts })
    }

    /// The paper's algorithm for at most three agent types, without forbidden pairs.
    ///
    /// Past [`MAX_TOTAL_COPIES`](crate::limits::MAX_TOTAL_COPIES), it hands an instance with two chore types
    /// to their solver.
    pub fn solve_three_agent_types(&self, options: &Options) -> Result<Solution> {
        let (task, mut meter) = Task::start(self.unbarred_model()?, options)?;
        let found = task.reduced().types();
        if found > three_types::GROUPS {
            return Err(Error::TooManyAgentTypes { found });
        }
        match Limit::TotalCopies.admit(task.reduced().total_copies()) {
            Ok(()) => three_types::solve(&task, &mut meter),
            Err(refusal) => two_types_or(refusal, &task, &mut meter),
        }
    }

    /// The paper's algorithm for at most two chore types, without forbidden pairs. Its time depends on the
    /// number of agents, and hardly on that of copies.
    pub fn solve_two_chore_types(&self, options: &Options) -> Result<Solution> {
        let (task, mut meter) = Task::start(self.unbarred_model()?, options)?;
        let costs = &task.reduced().costs;
        match two_chore_types(costs, &mut meter)? {
            Some(types) => two_types::solve(&task, &types, &mut meter),
            None => Err(Error::TooManyChoreTypes { found: count_chore_types(costs, &mut meter)? }),
        }
    }

    /// The weighted picking sequence, reversed: wEF1 on any instance without forbidden pairs, but seldom fPO.
    /// [`Solution::properties`] says whether it is.
    ///
    /// Past [`MAX_TOTAL_COPIES`](crate::limits::MAX_TOTAL_COPIES), it hands an instance with two chore types
    /// to their solver.
    pub fn solve_picking_sequence(&self, options: &Options) -> Result<Solution> {
        let model = self.unbarred_model()?;
        match Limit::TotalCopies.admit(model.total_copies()) {
            Ok(()) => picking::solve(&model, &mut Meter::new(options)),
            Err(refusal) => {
                let (task, mut meter) = Task::start(model, options)?;
                two_types_or(refusal, &task, &mut meter)
            }
        }
    }

    fn unbarred_model(&self) -> Result<Model> {
        let model = self.model()?;
        match model.costs.forbidden_pair() {
            Some((agent, chore)) => Err(Error::ForbiddenUnsupported { agent, chore }),
            None => Ok(model),
        }
    }
}

fn two_types_or(refusal: Error, task: &Task, meter: &mut Meter) -> Result<Solution> {
    let types = two_chore_types(&task.reduced().costs, meter)?.ok_or(refusal)?;
    two_types::solve(task, &types, meter)
}
