//! One run of the search for little envy, among the flows of least cost.

use super::envy::Envy;
use super::score::{Score, Sought};
use crate::allocation::{Allocation, less};
use crate::halt::{Halt, Result};
use crate::meter::{Budget, Meter};
use crate::solve::flow::{Flow, ParametricStep, StepSizes};
use crate::solve::tuning::candidates::UNPRICED_ROUNDS;
use crate::solve::tuning::flow::{
    FACTOR_RANGE, LONGEST_PARAMETRIC_STEP, PARAMETRIC_STEP, PATIENCE, PERSISTENCE, REFLECTIONS, SETBACK,
    TIE_MARGIN, TURN, VAIN_PARAMETRIC_STEPS, VAIN_ROUNDS, VAIN_TURNS, search,
};
use crate::util::{Random, memory};
use crate::{Report, Share};
use alloc::vec::Vec;

/// The best flow of least cost that a run has come to.
#[derive(Default)]
pub struct Incumbent {
    pub score: Score,
    pub shares: Vec<Share>,
    pub factors: Vec<f64>,
}

pub struct Search<'a> {
    pub flow: Flow<'a>,
    pub envy: Envy<'a>,
    pub random: Random,
    /// What the search is content with, and the best flow since the last start.
    goal: Score,
    pub best: Incumbent,
    first_factors: Vec<f64>,
}

impl<'a> Search<'a> {
    pub fn new(flow: Flow<'a>, envy: Envy<'a>, meter: &Meter) -> Self {
        Self {
            flow,
            envy,
            random: Random(meter.options.seed),
            goal: Score::default(),
            best: Incumbent::default(),
            first_factors: Vec::new(),
        }
    }

    /// Forgets all, and holds some shares. The flow then needs to be settled.
    pub fn reset(&mut self, shares: &[Share], meter: &mut Meter) -> Result<()> {
        self.random = Random(meter.options.seed);
        self.flow.load(&[], meter)?;
        self.flow.forget_prices();
        self.flow.load(shares, meter)
    }

    /// From the flow as it is, which is settled.
    pub fn start(&mut self, goal: Score, meter: &mut Meter) -> Result<()> {
        self.goal = goal;
        self.envy.recount(&self.flow, meter)?;
        self.first_factors = memory::collect(self.flow.factors().iter().copied())?;
        self.best.factors = memory::collect(self.flow.factors().iter().copied())?;
        self.best.score = Score::WORST;
        self.note(meter).map(drop)
    }

    /// Returns whether the flow is the best so far.
    fn note(&mut self, meter: &mut Meter) -> Result<bool> {
        let (sought, mut score) = (self.envy.sought, self.envy.rough_score());
        if sought == Sought::Justified || score.feasible <= self.goal.feasible {
            score = self.envy.score(&self.flow, meter)?;
        }
        let is_best = score.is_within(self.goal) || sought.rank(score) < sought.rank(self.best.score);
        if is_best {
            self.best.shares.clear();
            self.flow.shares().try_for_each(|share| memory::push(&mut self.best.shares, share))?;
            self.best.factors.copy_from_slice(self.flow.factors());
            self.best.score = score;
            meter.spend(self.best.shares.len())?;
        }
        Ok(is_best)
    }

    /// Goes back to the best flow.
    pub fn restore(&mut self, meter: &mut Meter) -> Result<()> {
        self.flow.settle(&self.best.factors, meter)?;
        self.flow.load(&self.best.shares, meter)?;
        self.flow.settle(&self.best.factors, meter)?;
        self.envy.recount(&self.flow, meter)
    }

    /// Goes to the flow of an answer.
    pub fn resume(&mut self, answer: &Report, meter: &mut Meter) -> Result<()> {
        let factors =
            self.flow.matrix.own_factors(&answer.certificate().ok_or(Halt::Rejected)?.factors()?)?;
        self.flow.forget_prices();
        self.flow.settle(&factors, meter)?;
        self.flow.load(answer.allocation.shares(), meter)?;
        self.flow.settle(&factors, meter)
    }

    /// The best flow's factors, each raised by up to a part.
    pub fn perturbed(&mut self, part: f64) -> Result<Vec<f64>> {
        memory::collect(self.best.factors.iter().map(|it| it * (1.0 + part * self.random.unit())))
    }

    /// Factors near the best flow's at which it has the least cost without a tie, if Motzkin and Schoenberg's
    /// reflections find any. Among nearly proportional rows, exact factors that keep the ties of a search would take
    /// thousands of bits.
    pub fn off_the_ties(&mut self, meter: &mut Meter) -> Result<Option<Vec<f64>>> {
        let (matrix, agents, margin) =
            (self.flow.matrix, self.best.factors.len(), TIE_MARGIN * self.flow.matrix.spread());
        let mut factors = self.perturbed(margin)?;
        let (mut changes, budget) =
            (memory::filled(agents, 0.0)?, meter.budget(PERSISTENCE * search(&matrix.network.model)));
        let best = Allocation::new(agents, self.best.shares.iter().copied(), meter)?;
        for _ in 0..agents * REFLECTIONS {
            self.flow.load(best.shares(), meter)?;
            self.flow.settle(&factors, meter)?;
            let cheapest = self.flow.allocation(meter)?;
            changes.fill(0.0);
            for (sign, from, to) in [(1.0, &cheapest, &best), (-1.0, &best, &cheapest)] {
                for Share { agent, chore, copies } in less(from.shares(), to.shares()) {
                    let agent = agent as usize;
                    changes[agent] +=
                        sign * factors[agent] * matrix.cost(agent, chore as usize) * copies as f64;
                }
            }
            let [saved, square, length] = changes.iter().fold([0.0; 3], |[saved, square, length], it| {
                [saved - it, square + it * it, length + it.abs()]
            });
            if square == 0.0 || !meter.has_left(budget) {
                return Ok((square == 0.0).then_some(factors));
            }
            let step = (2.0 * saved + margin * length) / square;
            factors
                .iter_mut()
                .zip(&changes)
                .for_each(|(factor, change)| *factor *= 1.0 + (step * change).clamp(-0.5, 0.5));
        }
        Ok(None)
    }

    /// Lowers the envy from a start that is still rough.
    pub fn run(&mut self, goal: Score, budget: Budget, meter: &mut Meter) -> Result<()> {
        let model = &self.flow.network.model;
        self.start(goal, meter)?;
        let (is_large, is_tied) = (self.flow.matrix.is_large(), self.flow.matrix.has_many_ties());
        // A move in bulk breaks all ties, and where there are none, it does in one round what would take many exchanges.
        if is_large && is_tied {
            return self.descend(budget, meter);
        }
        let (enough, patience) =
            if is_large { (0.0, VAIN_ROUNDS[1]) } else { (model.agents() as f64, VAIN_ROUNDS[0]) };
        if !self.in_bulk(enough, patience, budget, meter)? {
            self.restore(meter)?;
        }
        // Ties need single exchanges, but in a large table those are dear and get stuck. So the two ways take turns, and
        // each goes on from where the other has ended.
        let mut vain = 0;
        while vain < VAIN_TURNS && meter.has_left(budget) {
            let (before, turn) = (self.best.score, meter.budget(TURN.of(model).min(search(model) / 4)));
            self.by_exchanges(goal, turn, meter)?;
            if self.best.score.is_within(goal) || meter.has_left(turn) {
                break;
            }
            let [envy, _] = self.envy.guide();
            self.in_bulk(0.0, VAIN_ROUNDS[1], budget, meter)?;
            // Where costs tie widely, any move in bulk undoes what the exchanges have reached.
            if self.best.score.is_within(goal) || self.envy.guide()[0] > SETBACK * envy {
                break;
            }
            vain = if self.best.score != before { 0 } else { vain + 1 };
        }
        if !self.best.score.is_within(goal) {
            self.restore(meter)?;
        }
        self.descend(budget, meter)
    }

    /// Raises the factor of each agent that has more envy than it draws, lowers those that draw more, and settles again: until
    /// the envy is low `enough`, or so many rounds in a row have been in vain. The first round breaks ties, and may do harm.
    /// Returns whether it has ended at the best flow.
    fn in_bulk(&mut self, enough: f64, patience: usize, budget: Budget, meter: &mut Meter) -> Result<bool> {
        let mut step_sizes = StepSizes::new(self.flow.factors(), self.flow.network)?;
        step_sizes.scale = self.flow.matrix.spread();
        let mut round = 0;
        let (mut least, mut vain, mut is_best) = ([f64::INFINITY; 2], 0, true);
        while vain < patience
            && self.envy.guide()[0] > enough
            && !self.best.score.is_within(self.goal)
            && meter.has_left(budget)
        {
            meter.step()?;
            round += 1;
            if round % UNPRICED_ROUNDS == 0 {
                self.flow.finds_gain(meter)?;
            }
            let factors = step_sizes.next(|agent| self.envy.of(agent)[0] - self.envy.of(agent)[1]);
            self.flow.settle_listed(factors, meter)?;
            self.envy.refresh(&self.flow, meter)?;
            is_best = self.note(meter)?;
            let now = self.envy.guide();
            let has_gained = is_best || (enough == 0.0 && (now[0] < least[0] || now[1] < least[1]));
            (vain, least) =
                (if has_gained { 0 } else { vain + 1 }, [now[0].min(least[0]), now[1].min(least[1])]);
            if self.has_run_apart(meter)? {
                break;
            }
        }
        Ok(is_best)
    }

    /// Lowers the envy to the goal if it can. Where seeking both kinds has kept alive the one that comes first, it goes on with that alone, on a
    /// budget of its own.
    pub fn descend(&mut self, budget: Budget, meter: &mut Meter) -> Result<()> {
        self.by_exchanges(self.goal, budget, meter)?;
        let (model, goal) = (&self.flow.network.model, self.goal);
        let first = Sought::first(model);
        if (first == Sought::Feasible || goal == Score::JUSTIFIED) && !self.best.score.is_within(first.goal())
        {
            (self.envy.sought, self.goal) = (first, first.goal());
            self.restore(meter)?;
            self.note(meter)?;
            self.by_exchanges(first.goal(), meter.budget(search(model)), meter)?;
            (self.envy.sought, self.goal) = (Sought::Both, goal);
        }
        Ok(())
    }

    /// Makes one exchange at a time until the envy is within the goal, or has not fallen for long. Exchanges see only
    /// the listed pairs, so the best flow is then priced; and where that changes it, they go on from there.
    fn by_exchanges(&mut self, goal: Score, budget: Budget, meter: &mut Meter) -> Result<()> {
        loop {
            if self.flow.matrix.has_many_ties() {
                self.flow.widen(meter)?;
            }
            let is_current = self.among_listed(goal, budget, meter)?;
            if !self.flow.matrix.is_large() || (is_current && !self.flow.finds_gain(meter)?) {
                return Ok(());
            }
            let score = self.best.score;
            match is_current {
                true => self
                    .flow
                    .settle(&self.best.factors, meter)
                    .and_then(|()| self.envy.refresh(&self.flow, meter))?,
                false => self.restore(meter)?,
            }
            self.best.score = Score::WORST;
            self.note(meter)?;
            if self.best.score.rank(&self.flow.network.model) <= score.rank(&self.flow.network.model)
                || !meter.has_left(budget)
            {
                return Ok(());
            }
        }
    }

    /// Returns whether it has ended at the best flow.
    fn among_listed(&mut self, goal: Score, budget: Budget, meter: &mut Meter) -> Result<bool> {
        let agents = self.flow.network.agents();
        let patience = PATIENCE[0] * agents + PATIENCE[1];
        let (mut parametric_step, mut vain, mut stale) = (ParametricStep::new(&self.flow, meter)?, 0, 0);
        while !self.best.score.is_within(goal) && stale < patience && meter.has_left(budget) {
            meter.step()?;
            meter.spend(4 * agents)?;
            let Some((agent, sheds)) = self.envy.pick(&mut self.random) else { break };
            let is_forced = vain >= VAIN_PARAMETRIC_STEPS;
            vain = if self.exchange(&mut parametric_step, agent, sheds, is_forced, meter)? {
                0
            } else {
                vain + 1
            };
            stale = if self.note(meter)? { 0 } else { stale + 1 };
            if self.has_run_apart(meter)? {
                break;
            }
        }
        Ok(self.flow.factors() == self.best.factors && stale == 0)
    }

    /// Where envy cannot end, factors run apart until rounding makes false exchanges.
    fn has_run_apart(&self, meter: &mut Meter) -> Result<bool> {
        meter.spend(self.first_factors.len())?;
        let mut changes = self.flow.factors().iter().zip(&self.first_factors).map(|(now, first)| now / first);
        Ok(!changes.all(|change| (1.0 / FACTOR_RANGE..FACTOR_RANGE).contains(&change)))
    }

    fn exchange(
        &mut self,
        parametric_step: &mut ParametricStep,
        agent: usize,
        sheds: bool,
        is_forced: bool,
        meter: &mut Meter,
    ) -> Result<bool> {
        let Self { flow, envy, .. } = self;
        let [budget, limit] = [1, LONGEST_PARAMETRIC_STEP]
            .map(|times| meter.budget(times * PARAMETRIC_STEP.of(&flow.network.model)));
        parametric_step.start(flow, agent, sheds)?;
        while parametric_step.advance(flow, limit, meter)? {
            if envy.try_send(flow, parametric_step.cycle(), 1, is_forced, meter)? {
                let mut copies = 1;
                loop {
                    meter.count_transfers(
                        u128::from(copies) * flow.steps(parametric_step.cycle()).count() as u128,
                    );
                    copies = (2 * copies).min(flow.room_along(parametric_step.cycle()));
                    if copies == 0 || !envy.try_send(flow, parametric_step.cycle(), copies, false, meter)? {
                        break;
                    }
                }
                parametric_step.commit(flow);
                return Ok(true);
            }
            if !meter.has_left(budget) || !parametric_step.refuse(flow)? {
                return Ok(false);
            }
        }
        if is_forced {
            parametric_step.commit(flow);
        }
        Ok(false)
    }
}
