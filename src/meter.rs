//! Counts a solve's steps, and stops it at the caller's word.
//!
//! Only [`Meter::spend`] can change an answer, by using up a budget. Polls and statistics cannot.

use crate::halt::{Halt, Result};
use crate::number::IS_FIRMWARE;
use crate::util::memory;
use crate::util::shortage::is_short;
use crate::{Options, Statistics, Stop};
use alloc::vec::Vec;
use core::ops::Range;

/// Units of work between two calls of the progress callback. A unit takes from one nanosecond (an entry of
/// a vectorised pass) to a microsecond (big integers).
const WORK_PER_CALL: usize = 1 << 13;

pub(crate) struct Meter<'a> {
    pub options: Options<'a>,
    pub statistics: Statistics,
    /// Since the last call of the callback.
    work: usize,
    /// Since the start, against budgets.
    spent: u64,
    /// Whether a stop is only noted, so that the work can come to an answer. It then ends every budget.
    is_patient: bool,
    /// Within work that can be done without: how much of it may follow a stop.
    grace: Option<u64>,
    /// Within work that is only worth a try: how much of it is left.
    trial: Option<u64>,
    stop: Option<Stop>,
}

/// The work at which a stage that could go on for ever stops.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Budget(u64);

impl Budget {
    pub fn plus(self, units: u64) -> Self {
        Self(self.0 + units)
    }
}

/// The work that the judge may still do on a question that it can leave open. It counts against no [`Budget`].
pub(crate) struct Allowance(pub u64);

impl Allowance {
    /// Reports work, and returns whether any is left.
    #[inline]
    pub fn take(&mut self, units: usize, meter: &mut Meter) -> Result<bool> {
        self.0 = self.0.saturating_sub(units as u64);
        meter.poll(units).map(|()| !self.is_spent())
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

impl<'a> Meter<'a> {
    /// The first report of work calls back, so that even the shortest solve can be cancelled.
    pub fn new(options: &Options<'a>) -> Self {
        let (options, statistics) = (*options, Statistics::default());
        Self {
            options,
            statistics,
            work: WORK_PER_CALL,
            spent: 0,
            is_patient: false,
            grace: None,
            trial: None,
            stop: None,
        }
    }

    /// A meter that notes a stop, and lets the work go on.
    pub fn patient(options: &Options<'a>) -> Self {
        Self { is_patient: true, ..Self::new(options) }
    }

    /// Runs work that a patient meter's caller can do without. `None` if it has been given up, for going on so many units past a stop.
    pub fn unless_stopped<T>(
        &mut self,
        grace: u64,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.stop.is_some() && grace == 0 {
            return Ok(None);
        }
        let outer = self.grace.replace(grace);
        let outcome = work(self);
        self.grace = outer;
        match outcome {
            Err(Halt::Cancelled) if self.is_patient => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The same without grace, for work that is also given up after so many units. They count against an enclosing limit too.
    pub fn within<T>(&mut self, units: u64, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let outer = self.trial;
        let units = units.min(outer.unwrap_or(u64::MAX));
        self.trial = Some(units);
        let outcome = self.unless_stopped(0, work);
        let left = self.trial.unwrap_or(0);
        self.trial = outer.map(|it| it - (units - left));
        match (left, outcome) {
            (0, Err(Halt::Cancelled)) if self.stop.is_none() => Ok(None),
            (_, outcome) => outcome,
        }
    }

    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    #[cold]
    fn halt(&mut self, stop: Stop, halt: Halt) -> Result<()> {
        (self.stop, self.options.progress) = (self.stop.or(Some(stop)), None);
        match self.grace {
            _ if !self.is_patient => Err(halt),
            Some(0) => Err(Halt::Cancelled),
            _ => Ok(()),
        }
    }

    /// A meter that never stops anything.
    pub fn idle() -> Self {
        Self::new(&Options::new())
    }

    /// Reports work that counts against the budgets of the stages that are running.
    #[inline]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.spent += units as u64;
        self.poll(units)
    }

    /// Reports work, so that the callback is called in time.
    #[inline]
    pub fn poll(&mut self, units: usize) -> Result<()> {
        self.work = self.work.saturating_add(units);
        if self.work < WORK_PER_CALL && !is_short() { Ok(()) } else { self.call_back() }
    }

    /// Hands `work` the runs of `0..len` in order, and polls between them. Firmware has no room for a pass that would
    /// keep the callback waiting.
    #[inline]
    pub fn in_runs(&mut self, len: usize, mut work: impl FnMut(Range<usize>)) -> Result<()> {
        if IS_FIRMWARE {
            work(0..len);
            return Ok(());
        }
        (0..len).step_by(WORK_PER_CALL).try_for_each(|start| {
            let end = len.min(start + WORK_PER_CALL);
            work(start..end);
            self.poll(end - start)
        })
    }

    /// The same for items whose number is not known.
    #[inline]
    pub fn for_each<T>(&mut self, items: impl Iterator<Item = T>, mut work: impl FnMut(T)) -> Result<()> {
        if IS_FIRMWARE {
            items.for_each(work);
            return Ok(());
        }
        items.enumerate().try_for_each(|(count, item)| {
            work(item);
            if (count + 1) % WORK_PER_CALL == 0 { self.call_back() } else { Ok(()) }
        })
    }

    /// A vector that may be too long to make between two polls.
    #[inline(always)]
    pub fn tabulate<T>(&mut self, len: usize, mut item: impl FnMut(usize) -> T) -> Result<Vec<T>> {
        if IS_FIRMWARE {
            return memory::collect((0..len).map(item));
        }
        let mut items = memory::with_capacity(len)?;
        self.in_runs(len, |run| items.extend(run.map(&mut item)))?;
        Ok(items)
    }

    #[inline(always)]
    pub fn filled<T: Copy>(&mut self, len: usize, value: T) -> Result<Vec<T>> {
        if IS_FIRMWARE { memory::filled(len, value) } else { self.tabulate(len, |_| value) }
    }

    #[cold]
    fn call_back(&mut self) -> Result<()> {
        if is_short() {
            return Err(Halt::OutOfMemory);
        }
        let work = core::mem::take(&mut self.work) as u64;
        if let Some(grace) = self.grace.as_mut().filter(|_| self.stop.is_some()) {
            *grace = grace.checked_sub(work).ok_or(Halt::Cancelled)?;
        }
        if let Some(trial) = &mut self.trial {
            *trial = trial.saturating_sub(work);
            (*trial > 0).then_some(()).ok_or(Halt::Cancelled)?;
        }
        match self.options.progress {
            Some(progress) if progress(self.statistics.steps).is_break() => {
                self.halt(Stop::Cancelled, Halt::Cancelled)
            }
            _ => Ok(()),
        }
    }

    /// A budget of so much more work.
    pub fn budget(&self, units: u64) -> Budget {
        Budget(self.spent.saturating_add(units))
    }

    #[inline]
    pub fn has_left(&self, budget: Budget) -> bool {
        self.spent < budget.0 && (self.stop.is_none() || self.grace.is_some_and(|it| it > 0))
    }

    /// Asks leave for one more step.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        let limit = self.options.step_limit;
        if limit != 0 && self.statistics.steps >= limit {
            return self.halt(Stop::StepLimit, Halt::StepLimit);
        }
        self.statistics.steps += 1;
        self.poll(8)
    }

    pub fn count_transfers(&mut self, copies: u128) {
        let copies = copies.try_into().unwrap_or(u64::MAX);
        self.statistics.transfers = self.statistics.transfers.saturating_add(copies);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_holds_after_one_within_it_has_ended() {
        let (mut meter, mut rounds) = (Meter::idle(), 0);
        let endless = |meter: &mut Meter| (0..1000).try_for_each(|_| meter.poll(1 << 24));
        let outcome = meter.within(10 << 24, |meter| {
            while rounds < 1000 {
                assert!(matches!(meter.within(2 << 24, endless), Ok(None)));
                rounds += 1;
                meter.poll(1 << 24)?;
            }
            Ok(())
        });
        assert!(matches!(outcome, Ok(None)) && rounds == 4, "{rounds} rounds");
    }
}
