//! What a solver or the judge has found. Numbers are made when they are asked for, as `Fraction`s.

use crate::refusal::Outcome;
use crate::{words, worker};
use fairchore::{
    BigRational, Certificate, Comparison, Envy, Explanation, Handover, Instance, Number, Options, Share,
    Solution, Solver, Stop,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::sync::Arc;

#[pyclass(frozen, module = "fairchore._native")]
pub struct Answer(Arc<Found>);

enum Found {
    Solution(Box<Solution>, Instance),
    Report(Box<Judged>),
}

struct Judged {
    explanation: Explanation,
    /// With whether those are all.
    envious: (Vec<Comparison>, bool),
    improvement: Vec<Handover>,
}

fn explain(
    instance: &Instance,
    shares: &[Share],
    are_goods: bool,
    options: &Options,
) -> fairchore::Result<Explanation> {
    if are_goods { instance.explain_goods(shares, options) } else { instance.explain(shares, options) }
}

/// Calls a method that a solution and a report both have.
macro_rules! either {
    ($answer:expr, $method:ident($($argument:expr)?)) => {
        match &*$answer.0 {
            Found::Solution(solution, _) => solution.$method($($argument)?),
            Found::Report(judged) => judged.explanation.report().$method($($argument)?),
        }
    };
}

impl Answer {
    pub fn of_solution(solution: Solution, instance: Instance) -> Self {
        Self(Arc::new(Found::Solution(solution.into(), instance)))
    }

    pub fn of_plan(
        instance: &Instance,
        shares: &[Share],
        are_goods: bool,
        options: &Options,
    ) -> fairchore::Result<Self> {
        let explanation = explain(instance, shares, are_goods, options)?;
        let (envious, improvement) = (explanation.envious(options)?, explanation.improvement(options)?);
        Ok(Self(Arc::new(Found::Report(Box::new(Judged { explanation, envious, improvement })))))
    }

    fn solution(&self) -> PyResult<&Solution> {
        match &*self.0 {
            Found::Solution(solution, _) => Ok(solution),
            Found::Report(_) => Err(PyTypeError::new_err("this answer is not a solver's")),
        }
    }

    fn judged(&self) -> PyResult<&Judged> {
        match &*self.0 {
            Found::Report(judged) => Ok(judged),
            Found::Solution(..) => Err(PyTypeError::new_err("this answer is not the judge's")),
        }
    }

    fn certificate(&self) -> PyResult<&Certificate> {
        either!(self, certificate()).ok_or_else(|| PyTypeError::new_err("this answer is not fPO"))
    }

    /// The chores whose count is not 0, each with its count.
    fn by_chore(&self, count: impl Fn(u32) -> fairchore::Result<u64>) -> Outcome<Vec<(u32, u64)>> {
        let counts = (0..either!(self, chores()) as u32).map(|chore| Ok((chore, count(chore)?)));
        counts.filter(|it| !matches!(it, Ok((_, 0)))).collect()
    }
}

type EnvyTuple = (u32, u32, BigRational, BigRational);
type HandoverTuple = (u32, u32, u32, BigRational);
type ComparisonTuple =
    (u32, u32, BigRational, Option<BigRational>, Option<u32>, BigRational, Option<u32>, String);

fn comparison(it: &Comparison) -> ComparisonTuple {
    let ([own, trimmed], theirs) =
        ([&it.own, &it.trimmed].map(Number::to_rational), it.theirs.as_ref().map(Number::to_rational));
    (it.agent, it.other, own, theirs, it.dropped, trimmed, it.forbidden, it.verdict.name().replace('-', "_"))
}

fn envy(envy: &Envy) -> EnvyTuple {
    (envy.agent, envy.envied, envy.own.to_rational(), envy.other.to_rational())
}

fn handovers(steps: &[Handover]) -> Vec<HandoverTuple> {
    steps.iter().map(|it| (it.from, it.to, it.chore, it.amount.to_rational())).collect()
}

#[pymethods]
impl Answer {
    fn properties(&self) -> (bool, bool, bool, bool) {
        let properties = either!(self, properties());
        (properties.wef1, properties.feasible_wef1, properties.justified_wef1, properties.fpo)
    }

    fn justified_envy(&self) -> Option<(EnvyTuple, Vec<HandoverTuple>, bool)> {
        let witness = match &*self.0 {
            Found::Solution(solution, _) => solution.justified_envy(),
            Found::Report(judged) => {
                let worst = judged.envious.0.first().and_then(|worst| worst.justified_envy.as_ref());
                worst.or(judged.explanation.report().justified_envy())
            }
        };
        witness.map(|it| (envy(&it.envy), handovers(&it.transfers), it.is_swap))
    }

    fn cost(&self, agent: u32) -> Outcome<BigRational> {
        Ok(either!(self, cost(agent))?.to_rational())
    }

    fn total_cost(&self, agent: u32) -> Outcome<BigRational> {
        Ok(either!(self, total_cost(agent))?.to_rational())
    }

    fn load(&self, agent: u32) -> Outcome<BigRational> {
        Ok(either!(self, load(agent))?.to_rational())
    }

    fn rate(&self, agent: u32) -> Outcome<BigRational> {
        Ok(self.certificate()?.rate(agent)?.to_rational())
    }

    fn payment(&self, chore: u32) -> Outcome<BigRational> {
        Ok(self.certificate()?.payment(chore)?.to_rational())
    }

    fn efficiency_gap(&self) -> f64 {
        either!(self, efficiency_gap())
    }

    fn unfilled(&self) -> Outcome<Vec<(u32, u64)>> {
        self.by_chore(|chore| either!(self, unfilled(chore)))
    }

    fn extra(&self) -> Outcome<Vec<(u32, u64)>> {
        self.by_chore(|chore| either!(self, extra(chore)))
    }

    fn comparisons(&self, py: Python, closest: bool) -> Outcome<Vec<ComparisonTuple>> {
        let (found, compare) =
            (self.0.clone(), if closest { Explanation::closest } else { Explanation::comparisons });
        worker::run(py, None, move |watch| {
            let callback = watch.callback(None);
            let options = &Options::new().progress(&callback);
            let comparisons = match &*found {
                Found::Solution(solution, instance) => compare(
                    &explain(instance, solution.shares(), solution.solver() == Solver::Goods, options)?,
                    options,
                ),
                Found::Report(judged) => compare(&judged.explanation, options),
            };
            Ok(comparisons?.iter().map(comparison).collect())
        })
    }

    fn shares<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        words::of_shares(py, self.solution()?.shares())
    }

    fn load_bound(&self) -> PyResult<Option<BigRational>> {
        Ok(self.solution()?.load_bound().map(Number::to_rational))
    }

    fn bound_rate(&self, agent: u32) -> Outcome<BigRational> {
        let rate = self.solution()?.bound_rate(agent)?;
        Ok(rate.ok_or_else(|| PyTypeError::new_err("this answer has no bound"))?.to_rational())
    }

    fn moved(&self) -> PyResult<u64> {
        Ok(self.solution()?.moved())
    }

    fn move_cost(&self) -> PyResult<u64> {
        Ok(self.solution()?.move_cost())
    }

    /// Only the time limit cancels a solve whose answer is still awaited.
    fn stopped(&self) -> PyResult<Option<&'static str>> {
        let limit = |stop| if stop == Stop::StepLimit { "step_limit" } else { "time_limit" };
        Ok(self.solution()?.stopped().map(limit))
    }

    fn solver(&self) -> PyResult<&'static str> {
        Ok(match self.solution()?.solver() {
            Solver::ThreeAgentTypes => "three_agent_types",
            Solver::TwoChoreTypes => "two_chore_types",
            Solver::PickingSequence => "picking_sequence",
            Solver::MarketSearch => "market_search",
            Solver::EvenLoads => "even_loads",
            Solver::Makespan => "makespan",
            Solver::FlowSearch => "flow_search",
            Solver::Annealing => "annealing",
            Solver::Goods => "goods",
            Solver::Bivalued => "bivalued",
            _ => "other",
        })
    }

    fn statistics(&self) -> PyResult<(u64, u64, u64, u64)> {
        let statistics = self.solution()?.statistics();
        Ok((statistics.steps, statistics.transfers, statistics.payment_drops, statistics.restarts))
    }

    fn envy(&self) -> PyResult<Option<EnvyTuple>> {
        Ok(self.judged()?.explanation.report().envy().map(envy))
    }

    fn improvement(&self) -> PyResult<Vec<HandoverTuple>> {
        Ok(handovers(&self.judged()?.improvement))
    }

    fn envious(&self) -> PyResult<(Vec<ComparisonTuple>, bool)> {
        let (envious, is_complete) = &self.judged()?.envious;
        Ok((envious.iter().map(comparison).collect(), *is_complete))
    }
}
