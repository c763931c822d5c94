//! Simulated annealing on the penalised objective, in rounds of two phases.
//!
//! The first phase is hot, and seeks an allocation that keeps the rules and leaves few copies unfilled. The second cools from the best of those, and
//! lowers the envy or the makespan, and the pay. Each round goes on from the last one's best.

use super::candidates::Candidates;
use super::envy::Envy;
use super::incumbent::{Incumbent, Score};
use super::moves::Moves;
use super::state::{Prices, State};
use super::weights::Weights;
use crate::Share;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{exp, ln, power_of_two};
use crate::solve::tuning::annealing::*;
use crate::util::{NONE, Random, memory};
use alloc::vec::Vec;

/// A makespan must fall by this factor to count as lower, for running sums drift.
const LOWER: f64 = 1.0 - power_of_two(-42);
/// Counting afresh takes at most one part of the work in so many.
const RECOUNTS: u64 = 32;

/// What the second phase seeks.
pub enum Aim<'a> {
    Fair(&'a mut Envy<'a>),
    /// No makespan is below the `bound`. All that reach the `goal` are as good as each other.
    Makespan {
        bound: f64,
        goal: f64,
    },
}

pub struct Search<'a> {
    pub state: State<'a>,
    pub aim: Aim<'a>,
    pub best: Incumbent,
    /// No allocation has fewer unfilled copies, nor with that many fewer extra ones.
    pub least_cover: [i64; 2],
    /// With a previous plan, the most copies that agents may lose.
    pub most_lost: Option<i64>,
    /// Whether cover is weighed against moves, so that a rota is not upset to fill one more shift.
    pub weighs_cover: bool,
    /// If so, the unfilled and the extra copies that a phase may leave. The second may not add any, for cover comes before fairness.
    tolerated_cover: [i64; 2],
    weights: Weights,
    candidates: Candidates,
    pub random: Random,
    is_polishing: bool,
}

impl<'a> Search<'a> {
    pub fn new(mut state: State<'a>, aim: Aim<'a>, pins: &[Share], meter: &mut Meter) -> Result<Self> {
        let mut best = Incumbent::new(&state, meter)?;
        for pin in pins {
            let (pair, copies) = (
                &mut state.pairs[pin.agent as usize * state.graph.chores + pin.chore as usize],
                pin.copies as u32,
            );
            (pair.least, pair.most) = (copies, pair.most.max(copies));
            state.change(pin.agent as usize, pin.chore, copies as i32)?;
        }
        best.keep(&mut state)?;
        let (weights, random) = (Weights::new(&state)?, Random(meter.options.seed));
        let candidates = Candidates::new(&state, matches!(aim, Aim::Fair(_)), meter)?;
        Ok(Self {
            state,
            candidates,
            aim,
            best,
            least_cover: [0; 2],
            most_lost: None,
            weighs_cover: false,
            tolerated_cover: [0; 2],
            weights,
            random,
            is_polishing: false,
        })
    }

    /// Goes to as much of a tidy plan as the caps allow.
    pub fn load(&mut self, plan: &[Share]) -> Result<()> {
        let (chores, state) = (self.state.cover.len(), &mut self.state);
        for pair in 0..state.pairs.len() {
            let spare = state.pairs[pair].held - state.pairs[pair].least;
            if spare > 0 {
                state.change(pair / chores, (pair % chores) as u32, -(spare as i32))?;
            }
        }
        self.best.keep(state)?;
        for &Share { agent, chore, copies } in plan {
            let (pair, cover) = (state.pair(agent as usize, chore), &state.cover[chore as usize]);
            let copies =
                (copies.min(pair.most.into()) as u32).saturating_sub(pair.held).min(cover.most - cover.count);
            if copies > 0 && state.on_day(agent as usize, state.graph.day_of[chore as usize]) == NONE {
                state.change(agent as usize, chore, copies as i32)?;
            }
        }
        self.best.keep(state)?;
        state.sort_lists();
        state.work += state.pairs.len() as u64;
        self.begin(false);
        Ok(())
    }

    /// Goes to greedy's allocation: the longest block first, each where it fits and ends soonest. Many copies go in lots.
    pub fn load_greedily(&mut self, meter: &mut Meter) -> Result<()> {
        self.load(&[])?;
        let (graph, agents) = (self.state.graph, self.state.agents());
        let (mut blocks, mut is_seen) = (Vec::new(), memory::filled(graph.chores, false)?);
        for chore in 0..graph.chores as u32 {
            if !is_seen[chore as usize] {
                let block = || graph.mates_of(chore).chain([chore]);
                meter.poll(agents * block().count())?;
                let length = |agent: usize| block().map(|it| self.state.pair(agent, it).load).sum::<f64>();
                memory::push(&mut blocks, (chore, (0..agents).map(length).fold(f64::MAX, f64::min)))?;
                block().for_each(|it| is_seen[it as usize] = true);
            }
        }
        blocks.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        for (chore, _) in blocks {
            while meter.stop().is_none() {
                let (cover, before) = (self.state.cover[chore as usize], self.state.work);
                let copies =
                    cover.wanted.saturating_sub(cover.count).min(cover.wanted.div_ceil(2 * agents as u32));
                let mut moves = Moves {
                    state: &mut self.state,
                    candidates: &self.candidates,
                    random: &mut self.random,
                    sides: [0; 2],
                };
                let is_placed = copies > 0 && moves.place(chore, copies)?;
                meter.poll((self.state.work - before) as usize)?;
                if !is_placed {
                    break;
                }
                self.best.keep(&mut self.state)?;
            }
        }
        self.begin(true);
        Ok(())
    }

    /// Changes count from what the present allocation has in common with a tidy plan, if there is one.
    pub fn stay_near(&mut self, plan: Option<&[Share]>) {
        (self.most_lost, self.weighs_cover) =
            (plan.map(|_| i64::MAX), plan.is_some() && matches!(self.aim, Aim::Fair(_)));
        let (state, mut plan) = (&mut self.state, plan.unwrap_or_default().iter().peekable());
        (state.totals.lost, state.totals.gained) = (0, 0);
        for (place, pair) in state.pairs.iter_mut().enumerate() {
            let share = plan.next_if(|it| it.agent as usize * state.cover.len() + it.chore as usize == place);
            pair.had = share.map_or(0, |it| it.copies.min(pair.held.into()) as u32).max(pair.least);
            state.totals.gained +=
                i64::from(pair.held - pair.had) * state.cover[place % state.cover.len()].move_cost;
        }
    }

    pub fn is_legal(&self) -> bool {
        self.best.score.violations == 0
    }

    fn is_covered(&self) -> bool {
        self.is_legal() && self.best.cover <= self.least_cover
    }

    /// Whether no allocation could be better. The pay counts only for a fresh fair plan, whose efficiency gap it narrows.
    pub fn is_final(&self) -> bool {
        let [first, second] = self.best.score.aims;
        self.is_polishing
            && self.is_covered()
            && second == 0.0
            && match self.aim {
                Aim::Makespan { goal, .. } => first <= goal,
                Aim::Fair(_) => first <= 0.0 && (self.most_lost.is_some() || self.best.score.pay <= 0.0),
            }
    }

    /// The state is the best one, and has no trail.
    pub(super) fn begin(&mut self, is_polishing: bool) {
        self.is_polishing = is_polishing;
        self.tolerated_cover = match (self.weighs_cover, is_polishing) {
            (false, _) => [0; 2],
            (true, false) => [i64::MAX; 2],
            (true, true) => [self.state.totals.unfilled, self.state.totals.extra],
        };
        self.recount();
        self.best.replace(&self.state, self.score());
    }

    /// Running sums drift, and lose small costs beside large ones.
    fn recount(&mut self) {
        if let (Aim::Fair(envy), true) = (&mut self.aim, self.is_polishing) {
            envy.recount(&mut self.state);
        }
        (0..self.state.agents()).for_each(|agent| self.state.recount(agent));
    }

    /// The unfilled and extra copies that come before all other aims.
    #[inline]
    fn cover_first(&self) -> [i64; 2] {
        let (totals, [unfilled, extra]) = (&self.state.totals, self.tolerated_cover);
        [(totals.unfilled - unfilled).max(0), (totals.extra - extra).max(0)]
    }

    pub(super) fn score(&self) -> Score {
        let totals = &self.state.totals;
        let [unfilled, extra] = self.cover_first();
        let rest = REPAIRING.cover[0] * (totals.unfilled - unfilled) as f64
            + REPAIRING.cover[1] * (totals.extra - extra) as f64;
        let moves =
            if self.most_lost.is_some() { (totals.lost + totals.gained) as f64 / 2.0 + rest } else { 0.0 };
        let aims = match &self.aim {
            _ if !self.is_polishing => [0.0, moves],
            Aim::Fair(envy) => [rounded(envy.total * ENVY_IN_MOVES + moves), 0.0],
            Aim::Makespan { goal, .. } => {
                let (makespan, best) =
                    (self.state.loads.iter().fold(*goal, |most, it| it.max(most)), self.best.score.aims[0]);
                [if (best * LOWER..best / LOWER).contains(&makespan) { best } else { makespan }, moves]
            }
        };
        let is_within = self.most_lost.is_none_or(|most| totals.lost <= most);
        Score {
            violations: totals.violations + i64::from(!is_within),
            unfilled,
            extra,
            aims,
            pay: rounded(totals.pay),
        }
    }

    /// Takes the allocation for the best, if it is. The envy may be `stale`.
    #[inline]
    pub(super) fn offer(&mut self, is_stale: bool) {
        let best = &self.best.score;
        if (self.state.totals.violations, self.cover_first())
            <= (best.violations, [best.unfilled, best.extra])
        {
            if is_stale {
                self.recount();
            }
            self.state.work += self.state.agents() as u64 / 4;
            let score = self.score();
            if score < self.best.score {
                self.best.replace(&self.state, score);
            }
        }
    }

    /// Makes a change that is allowed, and keeps it.
    pub(super) fn put(&mut self, agent: usize, chore: u32, copies: i32) -> Result<()> {
        if copies != 0 {
            self.state.change(agent, chore, copies)?;
        }
        self.best.keep(&mut self.state)
    }

    /// The first phase, for so much work. While no allocation keeps the rules, it goes on for up to the second amount.
    pub fn cover(&mut self, work: [u64; 2], meter: &mut Meter) -> Result<()> {
        self.begin(false);
        self.anneal(
            if self.most_lost.is_some() { &REPAIRING } else { &COVERING },
            work,
            &Self::is_covered,
            meter,
        )
    }

    /// The second phase, likewise.
    pub fn polish(&mut self, work: [u64; 2], meter: &mut Meter) -> Result<()> {
        self.begin(true);
        if let Aim::Fair(_) = self.aim {
            return self.anneal(&POLISHING, work, &Self::is_final, meter);
        }
        self.descend(work[0], meter)?;
        self.anneal(&LEVELLING, work, &Self::is_final, meter)?;
        self.descend(work[0], meter)
    }

    /// From the best allocation, for at most so much work. It knows nothing of moves.
    fn descend(&mut self, work: u64, meter: &mut Meter) -> Result<()> {
        if self.candidates.are_none() || !self.is_legal() || self.most_lost.is_some() {
            return Ok(());
        }
        let end = self.state.work + work;
        while self.state.work < end && meter.stop().is_none() && !self.is_final() {
            let (before, Self { state, candidates, random, .. }) = (self.state.work, &mut *self);
            if !(Moves { state, candidates, random, sides: [0; 2] }).lower_the_top()? {
                break;
            }
            self.best.keep(&mut self.state)?;
            self.offer(false);
            meter.poll((self.state.work - before) as usize)?;
        }
        self.best.restore(&mut self.state)
    }

    /// Ends at the best allocation.
    fn anneal(
        &mut self,
        phase: &Phase,
        [work, most]: [u64; 2],
        is_done: &dyn Fn(&Self) -> bool,
        meter: &mut Meter,
    ) -> Result<()> {
        let Phase { cover: [unfilled, extra], violation, pay, change, temperatures: [first, last] } = *phase;
        let change = if self.most_lost.is_some() { change } else { 0.0 };
        self.state.prices = Prices { unfilled, extra, violation, pay, change, target: f64::INFINITY };
        self.weights.reset(&mut self.state);
        let (start, agents) = (self.state.work, self.state.agents());
        let (mut next_recount, mut calm) = (start, 1.0);
        while self.state.work - start < if self.is_legal() { work } else { most } && !is_done(self) {
            let (now, mut polled) = (self.state.work, self.state.work);
            let period = PERIOD
                .max(8 * (self.state.cover.len() + agents) as u64)
                .min(work.max(now - start) / PERIODS + 1);
            meter.step()?;
            let cutoff = self.aim_at_makespan();
            self.weights.adapt(&mut self.state, cutoff)?;
            if self.is_polishing && now >= next_recount {
                self.recount();
                next_recount = now + RECOUNTS * (self.state.work - now);
            }
            let progress = ((now - start) as f64 / (work + 1) as f64).min(1.0);
            // In a large table some row is nearly always violated, until all else counts for less.
            calm = if progress < QUENCH_FROM
                || self.is_polishing
                || self.state.totals.violations == 0
                || calm < CALMEST
            {
                1.0
            } else {
                calm * QUENCH
            };
            (self.state.prices.unfilled, self.state.prices.extra) = (calm * unfilled, calm * extra);
            let temperature = calm * first * exp(ln(last / first) * progress);
            while self.state.work - now < period && meter.stop().is_none() {
                self.attempt(temperature)?;
                meter.poll((self.state.work - core::mem::replace(&mut polled, self.state.work)) as usize)?;
            }
            if meter.stop().is_some() {
                break;
            }
        }
        self.best.restore(&mut self.state)
    }

    /// Sets the target for loads and the price of a change, and returns the load that a better allocation stays below.
    fn aim_at_makespan(&mut self) -> f64 {
        let (Aim::Makespan { bound, goal }, true) = (&self.aim, self.is_polishing) else {
            return f64::INFINITY;
        };
        let (best, prices) = (self.best.score.aims[0], &mut self.state.prices);
        if self.best.score.violations > 0 {
            prices.target = bound.max(*goal);
            return f64::INFINITY;
        }
        let cutoff = if best > *goal { best * LOWER } else { *goal };
        prices.target = if self.most_lost.is_some() && best <= *goal {
            *goal
        } else {
            bound.max(*goal) + TARGET * (cutoff - bound.max(*goal))
        };
        if let Some(most) = self.most_lost {
            let is_over = self.state.totals.lost > most
                || (best <= *goal && self.state.loads.iter().all(|it| it <= goal));
            prices.change =
                (prices.change * CHANGE_STEPS[usize::from(is_over)]).clamp(CHANGE_RANGE[0], CHANGE_RANGE[1]);
        }
        cutoff
    }

    #[inline]
    fn attempt(&mut self, temperature: f64) -> Result<()> {
        let (mark, state, random) = (self.state.mark(), &mut self.state, &mut self.random);
        let mut envy =
            if let (Aim::Fair(envy), true) = (&mut self.aim, self.is_polishing) { Some(envy) } else { None };
        let [first, second] = [(); 2].map(|()| random.below(state.agents()));
        let is_pressed = state.loads[second] > state.prices.target
            || envy.as_ref().is_some_and(|it| it.involved[second] > 0.0);
        let agent = if is_pressed { second } else { first };
        Moves { state, candidates: &self.candidates, random, sides: [0; 2] }.propose(agent)?;
        if state.trail.is_empty() {
            return Ok(());
        }
        let room = -temperature * ln(1.0 - random.unit()) - state.totals.value;
        let envy_price =
            if self.most_lost.is_some() { 2.0 * state.prices.change * ENVY_IN_MOVES } else { ENVY };
        match envy.as_mut().map_or(Ok(room > 0.0), |envy| envy.accepts(state, room / envy_price))? {
            true => self.best.keep(state).map(|()| self.offer(false)),
            false => state.undo(&mark),
        }
    }
}

/// Without the last digits, in which running sums drift.
fn rounded(sum: f64) -> f64 {
    (sum * power_of_two(20) + 0.5) as i64 as f64 * power_of_two(-20)
}
