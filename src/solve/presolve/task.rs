//! The way in and out of an efficient solver: the reduced instance, and verification on the original.

use super::free_chores;
use super::previous::{self, Holders};
use super::ties;
use crate::allocation::{Allocation, MoveCosts, less, tidied};
use crate::halt::{Halt, Result};
use crate::instance::{Cardinalities, Model, PinnedCost, Reduction, two_chore_types};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, IS_FIRMWARE, MARGIN};
use crate::solve::tuning::JUSTIFYING;
use crate::util::memory;
use crate::{Options, Report, Share, Solution, Solver, check};
use alloc::borrow::Cow;
use alloc::vec::Vec;

pub struct Task<'a> {
    original: Model,
    reduction: Reduction,
    /// The previous plan's copies of free chores, with the agents numbered as in the reduction.
    kept_free: Vec<Share>,
    pinned: Vec<PinnedCost>,
    /// The previous plan made tidy, and what fits the reduced instance.
    previous: Option<(Cow<'a, [Share]>, Holders)>,
    constraints: Option<&'a Cardinalities>,
    /// Of the reduced instance's chores.
    move_costs: Vec<u64>,
}

impl<'a> Task<'a> {
    /// For the paper's solvers, which know no seed, pins or previous plan.
    pub fn start(original: Model, options: &Options<'a>) -> crate::Result<(Self, Meter<'a>)> {
        let (reduction, mut meter) = (Reduction::new(&original, 0, &[])?, Meter::new(options));
        meter.poll(1)?;
        Ok((
            Self {
                original,
                reduction,
                kept_free: Vec::new(),
                pinned: Vec::new(),
                previous: None,
                constraints: None,
                move_costs: Vec::new(),
            },
            meter,
        ))
    }

    /// With the meter's seed, and a previous plan whose indices are in range. See [`Reduction::new`] for `held`.
    pub fn plan(original: Model, plan: &'a [Share], held: &[bool], meter: &mut Meter) -> crate::Result<Self> {
        let mut reduction = Reduction::new(&original, meter.options.seed, held)?;
        reduction.sort_by_type()?;
        meter.poll(1)?;
        let (mut previous, mut kept_free) = (None, Vec::new());
        if !plan.is_empty() {
            let plan = tidied(plan, original.agents(), meter)?;
            let (holders, free) = previous::fit(&plan, &original, &reduction, meter)?;
            let mut kept = free.iter().peekable();
            for (chore, copies) in &mut reduction.free {
                while let Some(share) = kept.next_if(|share| share.chore == *chore) {
                    *copies -= share.copies;
                }
            }
            (previous, kept_free) = (Some((plan, holders)), free);
        }
        let pinned = reduction.pinned_costs(&original, meter)?;
        Ok(Self {
            original,
            reduction,
            kept_free,
            pinned,
            previous,
            constraints: None,
            move_costs: Vec::new(),
        })
    }

    /// Rules count free chores too, so none is set aside.
    pub fn under_rules(
        original: Model,
        plan: &'a [Share],
        constraints: &'a Cardinalities,
        meter: &mut Meter,
    ) -> crate::Result<Self> {
        let held = memory::filled(original.chores(), true)?;
        Ok(Self { constraints: Some(constraints), ..Self::plan(original, plan, &held, meter)? })
    }

    /// They are those of the original chores.
    pub fn set_move_costs(&mut self, costs: MoveCosts) -> Result<()> {
        let chores = 0..if costs.are_given() { self.reduced().chores() as u32 } else { 0 };
        self.move_costs = memory::collect(chores.map(|it| costs.of(self.reduction.original_chore(it))))?;
        Ok(())
    }

    pub fn move_costs(&self) -> MoveCosts<'_> {
        MoveCosts(&self.move_costs)
    }

    pub fn constraints(&self) -> Option<&'a Cardinalities> {
        self.constraints
    }

    /// With at most two chore types, any number of copies will do.
    pub fn admit_copies(&self, meter: &mut Meter) -> crate::Result<()> {
        match two_chore_types(&self.reduced().costs, meter)? {
            Some(_) => Ok(()),
            None => Limit::TotalCopies.admit(self.reduced().total_copies()),
        }
    }

    pub fn original(&self) -> &Model {
        &self.original
    }

    pub fn reduction(&self) -> &Reduction {
        &self.reduction
    }

    /// What a solver works on: every cost is positive, and every chore has a copy.
    pub fn reduced(&self) -> &Model {
        &self.reduction.model
    }

    /// The reduced instance, with weights that allow for the scale of each agent's row.
    pub fn by_speed(&self, meter: &mut Meter) -> Result<Model> {
        self.reduction.by_speed(&self.original, meter)
    }

    /// Whether the reduced instance has all the copies, so that envy in it is envy in the original.
    pub fn is_whole(&self) -> bool {
        self.reduction.free.is_empty() && self.pinned.is_empty()
    }

    /// For each agent of the reduced instance; empty without pins or a history.
    pub fn pinned(&self) -> &[PinnedCost] {
        &self.pinned
    }

    /// What fits the reduced instance of the previous plan.
    pub fn previous(&self) -> Option<&Holders> {
        self.previous.as_ref().map(|(_, holders)| holders)
    }

    /// An allocation of the original instance, from shares of the reduced one. Of the previous plan's free chores, so many
    /// copies may move to agents that have nothing.
    pub fn restore(
        &self,
        shares: impl Iterator<Item = Share> + Clone,
        spare_moves: u64,
        meter: &mut Meter,
    ) -> Result<Allocation> {
        // Firmware has room for one copy of the code, whatever the shares come from.
        match const { IS_FIRMWARE } {
            true => self.restore_from(memory::gather(shares)?.iter().copied(), spare_moves, meter),
            false => self.restore_from(shares, spare_moves, meter),
        }
    }

    fn restore_from(
        &self,
        shares: impl Iterator<Item = Share> + Clone,
        spare_moves: u64,
        meter: &mut Meter,
    ) -> Result<Allocation> {
        let (reduction, pins) = (&self.reduction, self.original.pinned_shares());
        // Where held chores are in the reduced instance, any share may be free for somebody.
        let is_mixed = self.reduced().costs.table.values.has_zero();
        let (loose, mut free) = (shares.clone().filter(|_| is_mixed), Vec::new());
        let settled = shares.filter(|_| !is_mixed);
        if is_mixed || !reduction.free.is_empty() {
            let (mut held, places) = (memory::filled(self.original.agents(), 0u64)?, reduction.places()?);
            let pinned = pins.iter().map(|pin| Share { agent: places[pin.agent as usize], ..*pin });
            free_chores::count(&mut held, settled.clone().chain(pinned));
            let loose = loose.map(|share| Share { chore: reduction.original_chore(share.chore), ..share });
            let kept = memory::gather(self.kept_free.iter().copied().chain(loose))?;
            free = free_chores::share_out(reduction, &kept, held, spare_moves, meter)?;
            free.iter_mut().for_each(|share| share.agent = reduction.original_agent(share.agent));
        }
        let (shares, set_aside) =
            (settled.map(|share| reduction.original_share(share)), free.iter().chain(pins));
        Allocation::new(self.original.agents(), shares.chain(set_aside.copied()), meter)
    }

    /// For each agent of the reduced instance, whether it keeps a free chore of the previous plan, or has a pin, which may
    /// be free too.
    pub fn keepers_of_free_chores(&self) -> Result<Vec<bool>> {
        let mut keeps = memory::filled(self.original.agents(), false)?;
        self.kept_free.iter().for_each(|share| keeps[share.agent as usize] = true);
        if let Some(pins) = &self.original.pins {
            for (agent, keeps) in (0..).zip(&mut keeps) {
                *keeps |= !pins.bundle(self.reduction.original_agent(agent) as usize).is_empty();
            }
        }
        Ok(keeps)
    }

    pub fn aside(&self, meter: &mut Meter) -> Result<Aside<'_>> {
        let places = self.reduction.places()?;
        let pinned = self
            .original
            .pinned_shares()
            .iter()
            .map(|pin| Share { agent: places[pin.agent as usize], ..*pin });
        let shares = memory::gather(pinned.chain(self.kept_free.iter().copied()))?;
        Ok(Aside {
            task: self,
            shares: Allocation::new(self.original.agents(), shares.iter().copied(), meter)?,
        })
    }

    /// An allocation of the original instance with its [ties] spread. The paper's solvers leave them as the paper does.
    pub fn spread(&self, allocation: Allocation, meter: &mut Meter) -> Result<Allocation> {
        ties::spread(&self.original, self.tidy_previous(), allocation, meter)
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

    /// Whether a report has what the fair solver guarantees besides fPO: feasible wEF1, unless a history may rule that out.
    pub fn is_fair_enough(&self, report: &Report) -> bool {
        report.properties().feasible_wef1 || self.original.history.is_some()
    }

    /// [`Self::judge`], if the allocation is also [fair enough](Self::is_fair_enough).
    pub fn verify(
        &self,
        allocation: Allocation,
        rates: Vec<Exact>,
        meter: &mut Meter,
    ) -> Result<Option<Report>> {
        Ok(self.judge(allocation, rates, meter)?.filter(|report| self.is_fair_enough(report)))
    }

    /// The report on the one allocation there is when no chore is left.
    pub fn judge_without_chores(&self, meter: &mut Meter) -> Result<Option<Report>> {
        let allocation = self.restore([].iter().copied(), u64::MAX, meter)?;
        self.judge(allocation, memory::filled(self.reduced().types(), Exact::ONE)?, meter)
    }

    /// What fits the reduced instance of any tidy plan.
    pub fn holders_of(&self, plan: &[Share], meter: &mut Meter) -> Result<Holders> {
        Ok(previous::fit(plan, &self.original, &self.reduction, meter)?.0)
    }

    /// The same for a construction. Under rules that decides which copies of an over-full chore stay.
    pub fn start_from(&self, plan: &[Share], meter: &mut Meter) -> Result<Vec<Share>> {
        if self.constraints.is_none() {
            return memory::gather(self.holders_of(plan, meter)?.iter());
        }
        let places = self.reduction.places()?;
        memory::gather(less(plan, self.original.pinned_shares()).filter_map(|share| {
            Some(Share {
                agent: places[share.agent as usize],
                chore: self.reduction.chore_of(share.chore)?,
                ..share
            })
        }))
    }

    /// The previous plan in the original indices, sorted and merged.
    pub fn tidy_previous(&self) -> &[Share] {
        self.previous.as_ref().map_or(&[], |(plan, _)| plan)
    }

    pub fn justify(&self, report: &mut Report, meter: &mut Meter) -> Result<()> {
        check::justify(report, JUSTIFYING.of(&self.original), meter)
    }

    /// Has the judge look for justified envy, and count the copies that moved.
    pub fn concluded(&self, mut solution: Solution, meter: &mut Meter) -> Result<Solution> {
        self.justify(&mut solution.report, meter)?;
        if let Some((plan, _)) = &self.previous {
            solution.moved = check::moved(plan, &solution.report, meter)?;
        }
        Ok(solution)
    }
}

/// The copies that agents hold outside the reduced instance: their pins, their history, and the free chores that they keep.
pub struct Aside<'a> {
    task: &'a Task<'a>,
    shares: Allocation,
}

impl Aside<'_> {
    /// What the second agent's copies would cost the first, and what those that are forbidden to the first cost the second.
    /// Each is in the units of that agent's type, and rounded up.
    pub fn costs(&self, agents: [usize; 2], meter: &mut Meter) -> Result<[Estimate; 2]> {
        let (Task { original, reduction, .. }, bundle) = (self.task, self.shares.bundle(agents[1]));
        let own = |side: usize| reduction.original_agent(agents[side] as u32) as usize;
        let (row, past) = (|side: usize| original.costs.of_agent(own(side)), original.history_of(own(1)));
        meter.spend(2 + 2 * (bundle.len() + past.len()))?;
        let mut costs = [Estimate::ZERO; 2];
        for share in bundle.iter().chain(past) {
            let chore = share.chore as usize;
            let side = usize::from(row(0).is_forbidden(chore));
            let cost = match &original.history {
                Some(history) if row(side).is_forbidden(chore) => history.cost(row(side), share).estimate(),
                _ => row(side).estimate(chore),
            } * Estimate::from_count(share.copies.into());
            costs[side] =
                costs[side] + cost * reduction.per_scale(original, agents[side]) * Estimate::new(MARGIN);
        }
        Ok(costs)
    }
}

pub fn solution(report: Option<Report>, solver: Solver, meter: &Meter) -> Result<Solution> {
    Ok(Solution::new(report.ok_or(Halt::Rejected)?, solver, meter.statistics))
}
