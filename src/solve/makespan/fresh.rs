//! A plan that starts from nothing, and the bound.

use super::finish::{Answer, allocation, finished};
use crate::check;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::{Exact, Scalar};
use crate::solve::local::{
    Construct, Schedule, Settings, Start, construct, improve, level, mean_load, repair_all,
};
use crate::solve::market;
use crate::solve::presolve::previous::Holders;
use crate::solve::state::{Bundles, Scaled, tamed};
use crate::solve::tuning::AFTER_A_STOP;
use crate::solve::tuning::level::FAR_ABOVE;
use crate::solve::tuning::makespan::STOPPED_EFFORT;
use crate::util::memory;
use alloc::vec::Vec;

/// The bound, and the rates that it comes from.
pub struct Proof {
    pub bound: Exact,
    pub rates: Vec<Exact>,
    /// Whether the rates are those of the agents, as the flows give them, and not of the original types.
    pub is_by_agent: bool,
}

/// What the solver does otherwise under rules. Firmware that sets none links none of it.
pub trait Ruling {
    fn construct(&self) -> Construct;
    /// The market's plan, made to keep the rules, unless it is stopped.
    fn adopt<'a>(
        &self,
        scaled: &'a Scaled,
        rough: Bundles,
        settings: &Settings,
        meter: &mut Meter,
    ) -> Result<Option<Schedule<'a, f64>>>;
    fn solve(&self, relaxed: &mut Relaxed, effort: f64, meter: &mut Meter) -> Result<Answer>;
    /// The task's previous plan, completed; and what the rules let stay of it.
    fn resume<'a>(
        &self,
        scaled: &'a Scaled,
        settings: &Settings,
        meter: &mut Meter,
    ) -> Result<(Schedule<'a, f64>, Holders)>;
}

/// An instance without a previous plan, with what the market says of it.
pub struct Relaxed<'a> {
    pub scaled: &'a Scaled<'a>,
    pub ruling: Option<&'a dyn Ruling>,
    /// Unless it was stopped, or its rates left the range of doubles.
    bundles: Option<Bundles<'a>>,
    /// To guide the search: of the scaled instance's types, and of the original ones.
    own_rates: Vec<f64>,
    pub rates: Vec<Exact>,
    pub proof: Proof,
}

impl<'a> Relaxed<'a> {
    pub fn new(scaled: &'a Scaled<'a>, ruling: Option<&'a dyn Ruling>, meter: &mut Meter) -> Result<Self> {
        let problem = scaled.problem();
        // How greedy breaks ties decides much in a small table, and there the market's plan is quick enough even after a stop.
        let (bundles, mut rates) = match problem.model.chores() {
            0 => (None, memory::filled(problem.model.types(), 1.0)?),
            _ => match meter
                .unless_stopped(AFTER_A_STOP.of(problem.model), |meter| market::rough_plan(problem, meter))
            {
                Ok(Some(rough)) => rough,
                Ok(None) | Err(Halt::Overflow) => (None, market::rates_by_scale(problem, meter)?),
                Err(halt) => return Err(halt),
            },
        };
        rates.iter_mut().for_each(|rate| *rate = tamed(*rate));
        let (rates, own_rates) = (scaled.original_rates(&rates)?, rates);
        let bound = check::makespan_bound(scaled.task.original(), &rates, meter)?;
        Ok(Self {
            scaled,
            own_rates,
            ruling,
            bundles,
            proof: Proof { bound, rates: memory::collect(rates.iter().cloned())?, is_by_agent: false },
            rates,
        })
    }

    pub fn solve(&mut self, effort: f64, meter: &mut Meter) -> Result<Answer> {
        match self.ruling {
            Some(ruling) => ruling.solve(self, effort, meter),
            None => self.searched(effort, meter),
        }
    }

    pub fn searched(&mut self, effort: f64, meter: &mut Meter) -> Result<Answer> {
        let rough = self.bundles.take();
        self.improved(
            self.scaled,
            &self.own_rates,
            |settings, meter| self.start(rough, settings, meter),
            effort,
            meter,
        )
    }

    /// No fresh plan has a higher makespan.
    pub fn makespan_of_start(&self, meter: &mut Meter) -> Result<f64> {
        let rough =
            self.bundles.as_ref().map(|it| it.copy_for(self.scaled.problem().model, meter)).transpose()?;
        let settings = Settings::new(&self.own_rates, self.scaled.load(&self.proof.bound), 0.0);
        Ok(self.start(rough, &settings, meter)?.makespan())
    }

    /// The market's plan or greedy's, whichever is better.
    fn start(
        &self,
        rough: Option<Bundles<'a>>,
        settings: &Settings,
        meter: &mut Meter,
    ) -> Result<Schedule<'a, f64>> {
        let (scaled, ruling) = (self.scaled, self.ruling);
        let mut rough = match (rough, ruling) {
            (Some(rough), Some(ruling)) => ruling.adopt(scaled, rough, settings, meter)?,
            (rough, _) => {
                rough.map(|it| Schedule::new(scaled.task, scaled.problem(), it, meter)).transpose()?
            }
        };
        // Where one long job sets the bound, the market's plan should win a tie, for its other loads are lower and fit the rates.
        if let Some(rough) =
            rough.as_mut().filter(|it| settings.bound > FAR_ABOVE * mean_load(it, settings.rates))
        {
            repair_all(rough, &Settings { bound: mean_load(rough, settings.rates), ..*settings }, meter)?;
        }
        let (to_beat, construct) = (
            rough.as_ref().map_or(f64::INFINITY, Schedule::makespan),
            ruling.map_or(construct as Construct, Ruling::construct),
        );
        let greedy = to_beat
            .exceeds(&settings.bound)
            .then(|| construct(scaled, Start::default(), settings, to_beat, meter))
            .transpose()?;
        greedy.flatten().filter(|it| it.makespan() < to_beat).or(rough).ok_or(Halt::Rejected)
    }

    pub fn improved<'s>(
        &self,
        scaled: &'s Scaled,
        rates: &[f64],
        start: impl FnOnce(&Settings, &mut Meter) -> Result<Schedule<'s, f64>>,
        effort: f64,
        meter: &mut Meter,
    ) -> Result<Answer> {
        let exact_load = |agent: usize, shares: &[_]| scaled.exact_load(agent, shares);
        let settings = Settings {
            exact_load: Some(&exact_load),
            ..Settings::new(rates, scaled.load(&self.proof.bound), effort)
        };
        let mut schedule = start(&settings, meter)?;
        let is_final = improve(&mut schedule, &settings, meter)?;
        if meter.stop().is_some() {
            improve(
                &mut schedule,
                &Settings { effort: effort.min(STOPPED_EFFORT), ..settings },
                &mut Meter::idle(),
            )?;
        }
        // Under rules, a plan that is far above the bound is only a start for the flows.
        let is_last = self.ruling.is_none() || schedule.makespan() <= FAR_ABOVE * settings.bound;
        let is_uneven = is_last && schedule.makespan() > FAR_ABOVE * mean_load(&schedule, rates);
        let plain = is_uneven.then(|| allocation(scaled, &schedule, 0, meter)).transpose()?;
        let outliers = if is_uneven { level(&mut schedule, &settings, meter)? } else { 0 };
        Ok(Answer { allocation: finished(scaled, schedule, plain, 0, meter)?, is_final, outliers })
    }
}
