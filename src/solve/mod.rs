//! The solvers' entry points: what each accepts, and which algorithm runs.

mod apportion;
pub(crate) mod constrained;
mod even_loads;
mod fair;
mod fair_sparse;
mod flow;
mod goods;
mod local;
mod makespan;
mod market;
mod paper;
mod polish;
mod precision;
mod presolve;
mod replan;
pub(crate) mod rules;
#[cfg(test)]
mod samples;
mod state;
mod tuning;

use crate::instance::{Model, count_chore_types, require_in_range, two_chore_types};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::{Error, Instance, Options, Result, Solution, Solver};
use paper::{bivalued, picking, three_types, two_types};
use presolve::task::{Task, solution};

impl Instance {
    /// Finds a wEF1 and fPO allocation of any instance, and among those tries for one with little envy and even
    /// loads. With forbidden pairs or pins it is feasibly wEF1, and tries to leave no
    /// [justified envy](crate::JustifiedEnvy). With a [history](Self::set_history) it tries the same for the totals, which may be too
    /// far apart for any kind of wEF1; the answer is still fPO.
    ///
    /// Without pins or a history, and with at most two chore types or with three agent types and no forbidden pair, this takes
    /// polynomial time. It always finishes on [bivalued](Self::solve_bivalued) chores too. Elsewhere no bound is known, and the search runs on a budget; see [`Error::Unsolved`].
    ///
    /// Under [rules](Self::set_quotas) the answer is always fPO among the allocations that keep them, but wEF1 may be
    /// impossible. The search ends justified envy where it can, and [`Solution::properties`] says whether it has.
    pub fn solve(&self, options: &Options) -> Result<Solution> {
        solving(options, || match &self.ruled {
            Some(ruled) => ruled.solve(self, options),
            None => fair::solve(self.model_for(options)?, options.previous, &mut Meter::new(options)),
        })
    }

    /// Finds an allocation of any instance whose largest load is as small as the search can make it: with weights of 1,
    /// the earliest finish. [`Solution::load_bound`] proves how near the least possible that is. It is fPO or wEF1 only
    /// where that happens. The scale of a row matters: an agent with twice the costs is half as fast.
    ///
    /// Without constraints it always has an answer: when it is [stopped](Solution::stopped), the best so far. A
    /// [previous plan](Options::previous) stays if it is within the [tolerance](Options::tolerance), except that an idle
    /// agent gets a chore. The answer never has a larger load than a previous plan that is still complete and allowed.
    ///
    /// ```
    /// # use fairchore::{Instance, Options, Rows};
    /// let mut instance = Instance::new(2, 5)?;
    /// instance.set_costs_u64(&[3, 3, 2, 2, 2], Rows::Shared { rows: 1, row_of_agent: &[0, 0] })?;
    /// let plan = instance.solve_makespan(&Options::new())?;
    /// assert_eq!(plan.load(0)?.max(plan.load(1)?).to_string(), "6");
    /// assert_eq!(plan.load_bound().unwrap().to_string(), "6");
    /// # Ok::<(), fairchore::Error>(())
    /// ```
    pub fn solve_makespan(&self, options: &Options) -> Result<Solution> {
        match &self.ruled {
            Some(ruled) => ruled.solve_makespan(self, options),
            None => makespan::solve(self.model_for(options)?, &mut Meter::patient(&options.admitted()?)),
        }
    }

    /// Finds an fPO allocation of any instance whose largest load is as small as the search can make it.
    /// [`Solution::load_bound`] proves how near the least possible that is. It is wEF1 only where that happens.
    ///
    /// Here the scale of a row matters: an agent with twice the costs is half as fast.
    pub fn solve_even_loads(&self, options: &Options) -> Result<Solution> {
        solving(options, || {
            self.require_no_rules()?;
            even_loads::solve(self.model_for(options)?, &mut Meter::new(options))
        })
    }

    /// The paper's algorithm for at most three agent types, without forbidden pairs.
    ///
    /// Past [`MAX_TOTAL_COPIES`](crate::limits::MAX_TOTAL_COPIES), it hands an instance with two chore types
    /// to their solver.
    pub fn solve_three_agent_types(&self, options: &Options) -> Result<Solution> {
        solving(options, || {
            let (task, mut meter) = Task::start(self.plain_model(options)?, options)?;
            let found = task.reduced().types();
            if found > three_types::GROUPS {
                return Err(Error::TooManyAgentTypes { found });
            }
            match Limit::TotalCopies.admit(task.reduced().total_copies()) {
                Ok(()) => Ok(three_types::solve(&task, &mut meter)?),
                Err(refusal) => two_types_or(refusal, &task, &mut meter),
            }
        })
    }

    /// The paper's algorithm for at most two chore types, without forbidden pairs. Its time depends on the
    /// number of agents, and hardly on that of copies.
    pub fn solve_two_chore_types(&self, options: &Options) -> Result<Solution> {
        solving(options, || {
            let (task, mut meter) = Task::start(self.plain_model(options)?, options)?;
            let costs = &task.reduced().costs;
            match two_chore_types(costs, &mut meter)? {
                Some(types) => Ok(two_types::solve(&task, &types, &mut meter)?),
                None => Err(Error::TooManyChoreTypes { found: count_chore_types(costs, &mut meter)? }),
            }
        })
    }

    /// The weighted picking sequence, reversed: wEF1 on any instance without forbidden pairs, but seldom fPO.
    /// [`Solution::properties`] says whether it is.
    ///
    /// Past [`MAX_TOTAL_COPIES`](crate::limits::MAX_TOTAL_COPIES), it hands an instance with two chore types
    /// to their solver.
    pub fn solve_picking_sequence(&self, options: &Options) -> Result<Solution> {
        solving(options, || {
            let model = self.plain_model(options)?;
            match Limit::TotalCopies.admit(model.total_copies()) {
                Ok(()) => Ok(picking::solve(&model, &mut Meter::new(options))?),
                Err(refusal) => {
                    let (task, mut meter) = Task::start(model, options)?;
                    two_types_or(refusal, &task, &mut meter)
                }
            }
        })
    }

    /// The algorithm of Wu, Zhang and Zhou for *bivalued* chores: each row has at most two costs, and their ratio is the same in all rows
    /// that have two. Chores that are free for somebody or have no copies do not count. It takes no forbidden pairs, and its time and
    /// memory grow with the copies.
    ///
    /// Past [`MAX_TOTAL_COPIES`](crate::limits::MAX_TOTAL_COPIES), it hands an instance with two chore types
    /// to their solver.
    pub fn solve_bivalued(&self, options: &Options) -> Result<Solution> {
        solving(options, || {
            let (task, mut meter) = Task::start(self.plain_model(options)?, options)?;
            let costs = &task.reduced().costs;
            let scales = bivalued::scales(costs, &mut meter)?.map_err(|[ty, chore]| Error::NotBivalued {
                agent: costs.first_agent(ty),
                chore: task.reduction().original_chore(chore as u32),
            })?;
            match Limit::TotalCopies.admit(task.reduced().total_copies()) {
                Ok(()) if costs.chores() == 0 => {
                    Ok(solution(task.judge_without_chores(&mut meter)?, Solver::Bivalued, &meter)?)
                }
                Ok(()) => Ok(bivalued::solve(&task, &scales, &mut meter)?),
                Err(refusal) => two_types_or(refusal, &task, &mut meter),
            }
        })
    }

    /// Reads the table as the *values* of goods, and finds a wEF1 and fPO allocation; among those it tries for one with little envy. A
    /// weight is the share that an agent is entitled to. wEF1 now means that nobody would rather have another's bundle, per unit of weight, once
    /// its best good is left out. A forbidden good is worth nothing to that agent, and is never given to it.
    ///
    /// It always finishes. It takes no pins, history, previous plan or rules.
    ///
    /// ```
    /// # use fairchore::{Instance, Options, Rows};
    /// let mut estate = Instance::new(2, 3)?;
    /// estate.set_costs_u64(&[70, 10, 20, 40, 35, 25], Rows::PerAgent)?;
    /// let division = estate.solve_goods(&Options::new())?;
    /// assert_eq!(division.owners()?, [0, 1, 1]);
    /// assert!(estate.check_goods(division.shares())?.properties().wef1);
    /// # Ok::<(), fairchore::Error>(())
    /// ```
    pub fn solve_goods(&self, options: &Options) -> Result<Solution> {
        solving(options, || goods::solve(self, options))
    }

    /// The model, if the previous plan names only its agents and chores.
    pub(crate) fn model_for(&self, options: &Options) -> Result<Model> {
        let model = self.model()?;
        require_in_range(options.previous, model.agents(), model.chores())?;
        Ok(model)
    }

    fn require_no_rules(&self) -> Result<()> {
        if self.ruled.as_ref().is_some_and(|it| !it.is_void()) {
            Err(Error::RulesUnsupported)
        } else {
            Ok(())
        }
    }

    /// The model, if it is one that the paper knows.
    fn plain_model(&self, options: &Options) -> Result<Model> {
        self.require_no_rules()?;
        let model = self.model()?;
        if model.pins.is_some() {
            return Err(Error::PinsUnsupported);
        }
        if self.has_history() {
            return Err(Error::HistoryUnsupported);
        }
        if !options.previous.is_empty() {
            return Err(Error::PreviousUnsupported);
        }
        match model.costs.forbidden_pair() {
            Some((agent, chore)) => Err(Error::ForbiddenUnsupported { agent, chore }),
            None => Ok(model),
        }
    }
}

/// Names the limit where that has ended a solve.
fn solving(options: &Options, solve: impl FnOnce() -> Result<Solution>) -> Result<Solution> {
    let mut outcome = solve();
    if let Err(Error::StepLimit { limit }) = &mut outcome {
        *limit = options.step_limit;
    }
    outcome
}

fn two_types_or(refusal: Error, task: &Task, meter: &mut Meter) -> Result<Solution> {
    let types = two_chore_types(&task.reduced().costs, meter)?.ok_or(refusal)?;
    Ok(two_types::solve(task, &types, meter)?)
}
