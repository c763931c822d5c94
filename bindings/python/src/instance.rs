//! An instance: its setters, the solvers and the judge.

use crate::answer::Answer;
use crate::numbers::{self, Numbers};
use crate::refusal::Outcome;
use crate::worker::{self, Watch};
use crate::{scores, words};
use fairchore::{Error, Flaw, Options, Rows, Solution};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::time::{Duration, Instant};

/// A table of so many entries is stored, and mostly solved, sooner than a thread starts.
const SMALL_TABLE: usize = 1024;

#[pyclass(module = "fairchore._native")]
pub struct Instance(fairchore::Instance);

/// The attributes of the package's `Options`, which has checked them.
#[derive(FromPyObject)]
struct Settings {
    seed: u64,
    step_limit: u64,
    time_limit: f64,
    warm_start: bool,
    search_budget: u64,
    max_restarts: u32,
    effort: f64,
    tolerance: f64,
    max_moves: u64,
    balance_all: bool,
}

impl Settings {
    fn options<'a>(&self) -> Options<'a> {
        Options::new()
            .seed(self.seed)
            .step_limit(self.step_limit)
            .warm_start(self.warm_start)
            .search_budget(self.search_budget)
            .max_restarts(self.max_restarts)
            .effort(self.effort)
            .tolerance(self.tolerance)
            .max_moves(self.max_moves)
            .balance_all(self.balance_all)
    }

    /// A time that the clock cannot hold is no limit.
    fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(Duration::try_from_secs_f64(self.time_limit).ok()?)
    }
}

type Solver = fn(&fairchore::Instance, &Options) -> fairchore::Result<Solution>;

fn solver_named(name: &str) -> PyResult<Solver> {
    Ok(match name {
        "solve" => fairchore::Instance::solve,
        "makespan" => fairchore::Instance::solve_makespan,
        "even_loads" => fairchore::Instance::solve_even_loads,
        "three_agent_types" => fairchore::Instance::solve_three_agent_types,
        "two_chore_types" => fairchore::Instance::solve_two_chore_types,
        "picking_sequence" => fairchore::Instance::solve_picking_sequence,
        "bivalued" => fairchore::Instance::solve_bivalued,
        "goods" => fairchore::Instance::solve_goods,
        _ => return Err(PyValueError::new_err(format!("there is no solver {name}"))),
    })
}

/// Which cost is whose.
enum Shape {
    /// So many rows, and each agent's row if they are shared.
    Rows(usize, Option<Vec<u32>>),
    /// The agent and the chore of each.
    Listed(Vec<u32>, Vec<u32>),
}

impl Shape {
    fn store(&self, instance: &mut fairchore::Instance, costs: Numbers) -> fairchore::Result<()> {
        let rows = match *self {
            Self::Rows(rows, Some(ref row_of_agent)) => Rows::Shared { rows, row_of_agent },
            _ => Rows::PerAgent,
        };
        match (self, costs) {
            (Self::Rows(..), Numbers::Words(costs)) => instance.set_costs_u64(costs, rows),
            (Self::Rows(..), Numbers::Doubles(costs)) => instance.set_costs_f64(costs, rows),
            (Self::Rows(..), Numbers::Exact(costs)) => instance.set_costs_exact(costs, rows),
            (Self::Listed(agents, chores), Numbers::Words(costs)) => {
                instance.set_sparse_costs_u64(agents, chores, costs)
            }
            (Self::Listed(agents, chores), Numbers::Doubles(costs)) => {
                instance.set_sparse_costs_f64(agents, chores, costs)
            }
            (Self::Listed(agents, chores), Numbers::Exact(costs)) => {
                instance.set_sparse_costs_exact(agents, chores, costs)
            }
        }
    }
}

impl Instance {
    /// Sorting millions of agents into types takes seconds, so it must not keep Ctrl-C waiting either.
    fn store(&mut self, costs: Bound<PyAny>, shape: Shape, are_scores: bool) -> Outcome<()> {
        let (py, costs, mut instance) = (costs.py(), costs.unbind(), self.0.clone());
        let entries = match &shape {
            Shape::Rows(rows, _) => rows.saturating_mul(instance.chores()),
            Shape::Listed(agents, _) => agents.len(),
        };
        let work = move || {
            let mut store = |costs: Numbers| shape.store(&mut instance, costs);
            let take = |numbers: Numbers| {
                if are_scores { scores::reflected(numbers, store) } else { store(numbers) }
            };
            Python::attach(|py| numbers::lend(&costs.into_bound(py), take)).map(|()| instance)
        };
        self.0 = if entries <= SMALL_TABLE { work() } else { worker::run(py, None, |_| work()) }?;
        Ok(())
    }
}

#[pymethods]
impl Instance {
    #[new]
    fn new(agents: usize, chores: usize) -> Outcome<Self> {
        Ok(Self(fairchore::Instance::new(agents, chores)?))
    }

    fn set_costs(
        &mut self,
        costs: Bound<PyAny>,
        rows: usize,
        shared: Option<&[u8]>,
        are_scores: bool,
    ) -> Outcome<()> {
        self.store(costs, Shape::Rows(rows, shared.map(words::indices).transpose()?), are_scores)
    }

    fn set_sparse_costs(
        &mut self,
        costs: Bound<PyAny>,
        agents: &[u8],
        chores: &[u8],
        are_scores: bool,
    ) -> Outcome<()> {
        self.store(costs, Shape::Listed(words::indices(agents)?, words::indices(chores)?), are_scores)
    }

    fn set_weights(&mut self, weights: &Bound<PyAny>) -> Outcome<()> {
        numbers::lend(weights, |weights| match weights {
            Numbers::Words(weights) => self.0.set_weights_u64(weights),
            Numbers::Doubles(weights) => self.0.set_weights_f64(weights),
            Numbers::Exact(weights) => {
                let mut finite = words::reserved(weights.len())?;
                for (agent, weight) in (0..).zip(weights) {
                    finite.push(weight.clone().ok_or(Error::InvalidWeight { agent, flaw: Flaw::Infinite })?);
                }
                self.0.set_weights_exact(&finite)
            }
        })
    }

    fn set_copies(&mut self, copies: &[u8]) -> Outcome<()> {
        Ok(self.0.set_copies(&words::counts(copies)?)?)
    }

    fn set_pins(&mut self, pins: &[u8]) -> Outcome<()> {
        Ok(self.0.set_pins(&words::shares(pins)?)?)
    }

    fn set_history(&mut self, shares: &[u8]) -> Outcome<()> {
        Ok(self.0.set_history(&words::shares(shares)?)?)
    }

    /// Takes the fields of each period, and returns the agents that were ever absent.
    fn set_history_with_absences(
        &mut self,
        plans: Vec<(Bound<PyBytes>, Vec<u32>, bool)>,
    ) -> Outcome<Vec<u32>> {
        let mut read = Vec::new();
        for (shares, named, names_idle) in plans {
            read.push((words::shares(shares.as_bytes())?, named, names_idle));
        }
        let periods =
            read.iter().map(|it| fairchore::Period { shares: &it.0, named: &it.1, names_idle: it.2 });
        Ok(self.0.set_history_with_absences(&Vec::from_iter(periods))?)
    }

    fn set_quotas(&mut self, least: &[u8], most: &[u8]) -> Outcome<()> {
        Ok(self.0.set_quotas(Some(&words::counts(least)?), Some(&words::counts(most)?))?)
    }

    fn set_copy_caps(&mut self, caps: &[u8]) -> Outcome<()> {
        Ok(self.0.set_copy_caps(Some(&words::counts(caps)?))?)
    }

    fn set_groups(&mut self, group_of_chore: &[u8], caps: &[u8]) -> Outcome<()> {
        Ok(self.0.set_groups(Some(&words::indices(group_of_chore)?), &words::counts(caps)?)?)
    }

    fn set_cover(&mut self, least: &[u8], most: &[u8]) -> Outcome<()> {
        Ok(self.0.set_cover(Some(&words::counts(least)?), Some(&words::counts(most)?))?)
    }

    fn add_constraint(&mut self, terms: &[u8], least: &[u8], most: &[u8]) -> Outcome<()> {
        let (least, most) = (words::amounts(least)?, words::amounts(most)?);
        Ok(self.0.add_constraint(&words::terms(terms)?, Some(&least), Some(&most))?)
    }

    fn add_total(&mut self, amounts: &[u8], days: u32, least: &[u8], most: &[u8]) -> Outcome<()> {
        let (least, most) = (words::amounts(least)?, words::amounts(most)?);
        Ok(self.0.add_total(&words::amounts(amounts)?, days, Some(&least), Some(&most))?)
    }

    fn add_together(&mut self, chores: &[u8]) -> Outcome<()> {
        Ok(self.0.add_together(&words::indices(chores)?)?)
    }

    fn add_apart(&mut self, chores: &[u8]) -> Outcome<()> {
        Ok(self.0.add_apart(&words::indices(chores)?)?)
    }

    fn add_even_share(&mut self, chores: &[u8]) -> Outcome<()> {
        Ok(self.0.add_even_share(&words::indices(chores)?)?)
    }

    fn add_succession_ban(&mut self, first: &[u8], next: &[u8]) -> Outcome<()> {
        Ok(self.0.add_succession_ban(&words::indices(first)?, &words::indices(next)?)?)
    }

    fn add_runs(&mut self, longest_run: &[u8], shortest_run: &[u8], shortest_rest: &[u8]) -> Outcome<()> {
        let [longest, shortest, rest] = [longest_run, shortest_run, shortest_rest].map(words::indices);
        Ok(self.0.add_runs(Some(&longest?), Some(&shortest?), Some(&rest?))?)
    }

    fn add_weekend_cap(&mut self, saturday: u32, most: &[u8]) -> Outcome<()> {
        Ok(self.0.add_weekend_cap(saturday, &words::amounts(most)?)?)
    }

    fn solve(
        &self,
        py: Python,
        solver: &str,
        previous: &[u8],
        move_costs: &[u8],
        options: Settings,
        progress: Option<&Bound<PyAny>>,
    ) -> Outcome<Answer> {
        let (instance, solver, previous) = (self.0.clone(), solver_named(solver)?, words::shares(previous)?);
        let (move_costs, deadline) = (words::counts(move_costs)?, options.deadline());
        let work = move |watch: &Watch| {
            let (callback, options) = (watch.callback(deadline), options.options().move_costs(&move_costs));
            let solution = solver(&instance, &options.previous(&previous).progress(&callback))?;
            Ok(Answer::of_solution(solution, instance.clone()))
        };
        let is_small = progress.is_none() && self.0.agents().saturating_mul(self.0.chores()) <= SMALL_TABLE;
        is_small.then(|| worker::if_brief(&work)).flatten().unwrap_or_else(|| worker::run(py, progress, work))
    }

    fn check(
        &self,
        py: Python,
        plan: &[u8],
        are_goods: bool,
        options: Settings,
        progress: Option<&Bound<PyAny>>,
    ) -> Outcome<Answer> {
        let (instance, shares) = (self.0.clone(), words::shares(plan)?);
        worker::run(py, progress, move |watch| {
            let callback = watch.callback(options.deadline());
            Ok(Answer::of_plan(&instance, &shares, are_goods, &Options::new().progress(&callback))?)
        })
    }
}
