//! The way in and out of an efficient solver: the reduced instance, and verification on the original.

use super::free_chores;
use super::previous::{self, Holders};
use crate::allocation::{Allocation, is_tidy};
use crate::halt::{Halt, Result};
use crate::instance::{Model, PinnedCost, Reduction, require_in_range};
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::memory;
use crate::{Options, Report, Share, Solution, Solver, check};
use alloc::borrow::Cow;
use alloc::vec::Vec;

pub(super) struct Task<'a> {
    original: Model,
    reduction: Reduction,
    /// In the original indices.
    free_shares: Vec<Share>,
    pinned: Vec<PinnedCost>,
    /// The previous plan made tidy, and what fits the reduced instance.
    previous: Option<(Cow<'a, [Share]>, Holders)>,
}

impl<'a> Task<'a> {
    /// For the paper's solvers, which know no seed, pins or previous plan.
    pub fn start(original: Model, options: &Options<'a>) -> crate::Result<(Self, Meter<'a>)> {
        let (reduction, mut meter) = (Reduction::new(&original, 0)?, Meter::new(options));
        meter.work(1)?;
        let free_shares = free_chores::share_out(&reduction.seated, &reduction.free, &mut meter)?;
        Ok((Self { original, reduction, free_shares, pinned: Vec::new(), previous: None }, meter))
    }

    pub fn plan(original: Model, options: &Options<'a>) -> crate::Result<(Self, Meter<'a>)> {
        require_in_range(options.previous, original.agents(), original.chores())?;
        let (mut reduction, mut meter) = (Reduction::new(&original, options.seed)?, Meter::new(options));
        meter.work(1)?;
        let (mut previous, mut free_shares) = (None, Vec::new());
        if !options.previous.is_empty() {
            let plan = match is_tidy(options.previous) {
                true => Cow::Borrowed(options.previous),
                false => Allocation::new(original.agents(), options.previous.iter().copied(), &mut meter)?
                    .into_shares()
                    .into(),
            };
            let (holders, free) = previous::fit(&plan, &original, &mut reduction, &mut meter)?;
            (previous, free_shares) = (Some((plan, holders)), free);
        }
        for share in free_chores::share_out(&reduction.seated, &reduction.free, &mut meter)? {
            memory::push(&mut free_shares, share)?;
        }
        free_shares.iter_mut().for_each(|share| share.agent = reduction.original_agent(share.agent));
        let pinned = reduction.pinned_costs(&original, &mut meter)?;
        Ok((Self { original, reduction, free_shares, pinned, previous }, meter))
    }

    /// What a solver works on: every cost is positive, and every chore has a copy.
    pub fn reduced(&self) -> &Model {
        &self.reduction.model
    }

    /// The reduced instance, with weights that allow for the scale of each agent's row.
    pub fn by_speed(&self) -> Result<Model> {
        self.reduction.by_speed(&self.original)
    }

    /// Whether the reduced instance has all the copies, so that envy in it is envy in the original.
    pub fn is_whole(&self) -> bool {
        self.free_shares.is_empty() && self.pinned.is_empty()
    }

    /// For each agent of the reduced instance; empty without pins.
    pub fn pinned(&self) -> &[PinnedCost] {
        &self.pinned
    }

    /// What fits the reduced instance of the previous plan.
    pub fn previous(&self) -> Option<&Holders> {
        self.previous.as_ref().map(|(_, holders)| holders)
    }

    /// An allocation of the original instance, from shares of the reduced one.
    pub fn restore(
        &self,
        shares: impl Iterator<Item = Share> + Clone,
        meter: &mut Meter,
    ) -> Result<Allocation> {
        let set_aside = self.free_shares.iter().chain(self.original.pinned_shares()).copied();
        let shares = shares.map(|share| self.reduction.original_share(share));
        Allocation::new(self.original.agents(), shares.chain(set_aside), meter)
    }

    /// The report, if the rates of the reduced types prove fPO.
    pub fn judge(
        &self,
        allocation: Allocation,
        rates: Vec<Exact>,
        meter: &mut Meter,
    ) -> Result<Option<Report>> {
        let rates = self.reduction.original_rates(&self.original, rates)?;
        check::verify(&self.original, allocation, rates, meter)
    }

    /// The same, if the allocation is also feasibly wEF1.
    pub fn verify(
        &self,
        allocation: Allocation,
        rates: Vec<Exact>,
        meter: &mut Meter,
    ) -> Result<Option<Report>> {
        Ok(self.judge(allocation, rates, meter)?.filter(|report| report.properties().feasible_wef1))
    }

    /// The report on the one allocation there is when no chore is left.
    pub fn judge_without_chores(&self, meter: &mut Meter) -> Result<Option<Report>> {
        let allocation = self.restore([].iter().copied(), meter)?;
        self.judge(allocation, memory::filled(self.reduced().types(), Exact::ONE)?, meter)
    }

    /// Has the judge count the copies that moved.
    pub fn with_moves(&self, mut solution: Solution, meter: &mut Meter) -> Result<Solution> {
        if let Some((plan, _)) = &self.previous {
            solution.moved = check::moved(plan, &solution.report, meter)?;
        }
        Ok(solution)
    }
}

pub(super) fn solution(report: Option<Report>, solver: Solver, meter: &Meter) -> Result<Solution> {
    Ok(Solution::new(report.ok_or(Halt::Rejected)?, solver, meter.statistics))
}
