//! The two solvers under constraints: the answer without them if it will do, and else the search, the relaxation and the judge.

use super::Objective;
use super::candidates::Candidates;
use super::costs::{Costs, clamped};
use super::duals::{self, Relaxation};
use super::envy::Envy;
use super::graph::Graph;
use super::rounds::{Relax, Rounds};
use super::search::{Aim, Search};
use super::state::State;
use crate::allocation::Allocation;
use crate::check::{self, constraints};
use crate::halt::{self, Halt};
use crate::instance::{Constrained, Model};
use crate::meter::Meter;
use crate::number::{Estimate, Exact};
use crate::solve::rules;
use crate::solve::tuning::JUSTIFYING;
use crate::solve::tuning::rounds::{BASE, MOST_WORK, PER_COPY, RELAXING, TRIAL_BASE, TRIAL_PART};
use crate::util::memory;
use crate::{Certificate, Error, Number, Report, Result, RuleFault, Share, Solution, Solver, Stop};

pub struct Driver<'a> {
    problem: &'a Constrained,
    /// With the copies that could be assigned without the constraints.
    model: Model,
    costs: Costs,
    graph: Graph,
    previous: &'a [Share],
    /// Of a round of the search.
    work: f64,
}

impl<'a> Driver<'a> {
    /// The previous plan is tidy.
    pub fn new(
        problem: &'a Constrained,
        model: Model,
        objective: Objective,
        previous: &'a [Share],
        meter: &mut Meter,
    ) -> halt::Result<Self> {
        let copies =
            (0..model.chores()).map(|it| model.copies.of(it).min(model.agents() as u64)).sum::<u64>() as f64;
        let work = (BASE + PER_COPY * copies).min(MOST_WORK.max(PER_COPY / 16.0 * copies));
        let (mut costs, graph) = (Costs::new(&model, meter)?, Graph::new(problem, meter)?);
        if objective == Objective::Fair && Candidates::are_wanted(&graph, model.agents(), true) {
            costs.lower_means(meter)?;
        }
        Ok(Self { problem, costs, graph, model, previous, work })
    }

    pub fn fair(&self, meter: &mut Meter) -> Result<Solution> {
        let unconstrained =
            |meter: &mut Meter| optional(rules::fair(self.model.clone(), &self.problem.rules, meter));
        let mut plain = meter.within((TRIAL_BASE + TRIAL_PART * self.work) as u64, unconstrained)?.flatten();
        let keeps = plain.as_mut().map_or(Ok(false), |it| self.rejudge(it, meter))?;
        let mut plain = plain.filter(|it| keeps && it.properties().fpo && it.properties().justified_wef1);
        if let Some(plain) =
            plain.take_if(|it| it.properties().wef1 && it.moved() == 0 || it.shares() == self.previous)
        {
            return self.concluded(plain, meter);
        }
        // Fairness comes before few moves, and those before efficiency.
        let is_better = |it: &Solution, plain: &Solution| {
            let shortfall = |it: &Solution| {
                (0..it.chores() as u32)
                    .flat_map(|chore| [it.unfilled(chore), it.extra(chore)])
                    .flatten()
                    .sum::<u64>()
            };
            let rank = |it: &Solution| (!it.properties().wef1 && it.shares() != self.previous, it.moved());
            it.properties().justified_wef1 && shortfall(it) <= shortfall(plain) && rank(it) < rank(plain)
        };
        match (self.annealed(meter), plain) {
            (Ok(found), Some(plain)) if !is_better(&found, &plain) => self.concluded(plain, meter),
            (Err(Error::Cancelled | Error::StepLimit { .. } | Error::Rules(_)), Some(plain)) => {
                self.concluded(plain, meter)
            }
            (found, _) => found,
        }
    }

    fn annealed(&self, meter: &mut Meter) -> Result<Solution> {
        let (problem, effort) = (self.problem, meter.options.effort.min(1.0));
        let factors = memory::collect(self.costs.means.iter().map(|mean| 1.0 / mean))?;
        let state = State::new(problem, &self.graph, &self.costs, [&factors; 2], meter)?;
        let mut duals = None;
        let mut relax = |plan: &Allocation, meter: &mut Meter| {
            let Relaxation { duals: next, rounded } = self.relaxation(plan, None, effort, meter)?;
            duals = duals.take().filter(|_| meter.stop().is_some()).or(Some(next));
            Ok(rounded)
        };
        let allocation = self.searched(
            state,
            Aim::Fair(&mut Envy::new(problem, &self.costs, meter)?),
            &[],
            &mut relax,
            meter,
        )?;
        let mut report = self.judged(allocation.shares(), None, meter)?;
        if !report.properties().fpo {
            relax(&allocation, meter)?;
            report.gap = constraints::efficiency_gap(problem, &report, &duals.ok_or(Halt::Rejected)?, meter)?;
        }
        self.concluded(Solution::new(report, Solver::Annealing, meter.statistics), meter)
    }

    pub fn makespan(&self, meter: &mut Meter) -> Result<Solution> {
        let (problem, effort, agents) = (self.problem, meter.options.effort, 0..self.model.agents());
        let mut near = None;
        if !self.previous.is_empty() {
            let mut plain = self.plain_makespan(true, meter)?;
            near = self.rejudge(&mut plain, meter)?.then_some(plain);
        }
        if let Some(near) = near.take_if(|it| it.moved() == 0 || meter.stop().is_some()) {
            return self.concluded(near, meter);
        }
        // It is the search's start, and so part of the fresh plan that a previous one is held against.
        let mut plain = self.plain_makespan(false, meter)?;
        let rates = memory::gather(plain.bound_rates.iter().flatten().cloned())?;
        let (bound, mut makespan) = (
            plain.load_bound.clone().ok_or(Halt::Rejected)?.0,
            self.model.largest_load(&plain.report.allocation, meter)?,
        );
        let is_enough = effort <= 1.0 || makespan == bound || meter.stop().is_some();
        if (near.is_some() || is_enough && self.previous.is_empty()) && self.rejudge(&mut plain, meter)? {
            return self.concluded(near.unwrap_or(plain), meter);
        }

        // The search has loads and pay in mean chores, which a history does not make any larger.
        if self.model.history.is_some() {
            makespan = Model { history: None, ..self.model.clone() }
                .largest_load(&plain.report.allocation, meter)?;
        }
        let (copies, start, units) = (self.model.total_copies(), plain.shares(), &self.costs.units);
        let unit = match makespan.is_zero() {
            true => units[0] / self.model.weights.estimate(0),
            false => makespan.estimate() / Estimate::from_count((copies / agents.len() as u128).max(1)),
        };
        let slowness = memory::collect(
            agents.clone().map(|it| clamped(units[it] / self.model.weights.estimate(it) / unit)),
        )?;
        let mut factors =
            memory::collect(agents.map(|it| clamped(units[it] / units[0] / rates[it].estimate())))?;
        let pay = |it: &Share| {
            it.copies as f64
                * factors[it.agent as usize]
                * self.costs.of(it.agent as usize)[it.chore as usize]
        };
        let per_pay = Some(copies as f64 / start.iter().map(pay).sum::<f64>())
            .filter(|it| it.is_normal())
            .unwrap_or(1.0);
        factors.iter_mut().for_each(|it| *it = clamped(Estimate::new(*it * per_pay)));
        let mut state = State::new(problem, &self.graph, &self.costs, [&slowness, &factors], meter)?;
        state.set_move_costs(meter.options.move_costs);

        // With other copies than these, the bound could be lower.
        let is_fixed = (0..self.model.chores()).all(|it| problem.least.of(it) == problem.model.copies.of(it));
        let least = if is_fixed { (bound.estimate() / unit).to_f64() } else { 0.0 };
        let (speeds, mut duals) = (memory::collect(slowness.iter().map(|it| 1.0 / it))?, None);
        let mut relax = |plan: &Allocation, meter: &mut Meter| {
            let relaxation = self.relaxation(plan, Some(&speeds), effort.min(1.0), meter)?;
            duals = Some(relaxation.duals);
            Ok(relaxation.rounded)
        };
        let allocation =
            self.searched(state, Aim::Makespan { bound: least, goal: least }, start, &mut relax, meter)?;
        let report = self.judged(allocation.shares(), None, meter)?;
        let mut proof =
            (if is_fixed { bound } else { check::makespan_bound(&report.model, &rates, meter)? }, rates);
        let has_room = proof.0 < self.model.largest_load(&allocation, meter)?;
        if has_room && meter.stop().is_none() && (duals.is_none() || !is_fixed) {
            duals = Some(self.relaxation(&allocation, Some(&speeds), effort.min(1.0), meter)?.duals);
        }
        if let Some(duals) = &duals {
            proof = Some(constraints::makespan_bound(problem, &report, duals, meter)?)
                .filter(|it| it.0 > proof.0)
                .unwrap_or(proof);
        }
        let mut solution = Solution::new(report, Solver::Makespan, meter.statistics);
        (solution.load_bound, solution.bound_rates) = (Some(Number(proof.0)), Some(proof.1));
        self.concluded(solution, meter)
    }

    /// The answer without the constraints, afresh or `near` the previous plan. Its rates are by agent.
    fn plain_makespan(&self, near: bool, meter: &mut Meter) -> Result<Solution> {
        let (effort, previous) = (meter.options.effort, meter.options.previous);
        (meter.options.effort, meter.options.previous) = (effort.min(1.0), if near { previous } else { &[] });
        let mut plain = rules::makespan(self.model.clone(), &self.problem.rules, meter)?;
        (meter.options.effort, meter.options.previous) = (effort, previous);
        let mut rates = memory::with_capacity(self.model.agents())?;
        for agent in 0..self.model.agents() as u32 {
            rates.push(plain.bound_rate(agent)?.ok_or(Halt::Rejected)?.0);
        }
        plain.bound_rates = Some(rates);
        Ok(plain)
    }

    /// For the makespan it has the agents' `speeds`.
    pub fn relaxation(
        &self,
        plan: &Allocation,
        speeds: Option<&[f64]>,
        effort: f64,
        meter: &mut Meter,
    ) -> halt::Result<Relaxation> {
        let work = effort * self.work * RELAXING[usize::from(speeds.is_some() && self.model.types() > 1)];
        duals::propose(self.problem, &self.graph, &self.costs, plan.shares(), speeds, work as u64, meter)
    }

    /// The best allocation that the search finds, if that keeps the rules.
    fn searched<'r, 's>(
        &'r self,
        state: State<'s>,
        aim: Aim<'s>,
        start: &'r [Share],
        relax: &'r mut Relax<'r>,
        meter: &mut Meter,
    ) -> Result<Allocation> {
        let mut search = Search::new(state, aim, self.model.pinned_shares(), meter)?;
        for chore in 0..self.model.chores() {
            let more = self.model.copies.of(chore) as i64 - self.problem.wanted.of(chore) as i64;
            search.least_cover[usize::from(more > 0)] += more.abs();
        }
        let plan =
            Rounds { problem: self.problem, search, work: self.work, start, previous: self.previous, relax }
                .best(meter)?;
        match meter.stop() {
            _ if plan.score.violations == 0 => Ok(plan.allocation),
            Some(Stop::Cancelled) => Err(Error::Cancelled),
            Some(Stop::StepLimit) => Err(Error::StepLimit { limit: meter.options.step_limit }),
            None => {
                let (assigned, least) =
                    (self.problem.as_assigned(plan.allocation.shares())?.copies, &self.problem.least);
                let chores = memory::gather(
                    (0..self.model.chores() as u32)
                        .filter(|&it| assigned.of(it as usize) < least.of(it as usize)),
                )?;
                Err(RuleFault::Unsatisfied {
                    breaches: constraints::breaches(self.problem, &plan.allocation, meter)?,
                    chores,
                }
                .into())
            }
        }
    }

    /// Judges an answer without the constraints under them, if it keeps them. Returns whether it does.
    fn rejudge(&self, solution: &mut Solution, meter: &mut Meter) -> halt::Result<bool> {
        let keeps = constraints::breaches(self.problem, &solution.report.allocation, meter)?.is_empty();
        if keeps {
            let guess = solution.certificate().map(Certificate::factors).transpose()?;
            solution.report = self.judged(solution.shares(), guess.as_deref(), meter)?;
        }
        Ok(keeps)
    }

    fn judged(&self, shares: &[Share], guess: Option<&[Exact]>, meter: &mut Meter) -> halt::Result<Report> {
        constraints::judge(self.problem, shares, guess, JUSTIFYING.of(&self.model), meter)
    }

    fn concluded(&self, mut solution: Solution, meter: &mut Meter) -> Result<Solution> {
        solution.moved = check::moved(self.previous, &solution.report, meter)?;
        let costs = Some(meter.options.move_costs)
            .filter(|it| it.are_given() && solution.solver() == Solver::Makespan);
        solution.move_cost =
            costs.map(|it| check::move_cost(self.previous, &solution.report, it, meter)).transpose()?;
        (solution.statistics, solution.stop) = (meter.statistics, meter.stop());
        Ok(solution)
    }
}

/// The answer of a solver that need not have one.
fn optional(outcome: Result<Solution>) -> halt::Result<Option<Solution>> {
    match outcome {
        Err(Error::TooLarge { .. } | Error::Unsolved { .. }) => Ok(None),
        Err(Error::Cancelled) => Err(Halt::Cancelled),
        Err(Error::OutOfMemory) => Err(Halt::OutOfMemory),
        outcome => outcome.map(Some).map_err(|_| Halt::Rejected),
    }
}
