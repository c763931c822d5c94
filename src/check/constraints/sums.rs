//! Each agent's sum in each constraint, and the transfers and swaps that those leave room for.

use crate::allocation::{Allocation, less};
use crate::check::justified::transfer;
use crate::check::limits::Limits;
use crate::halt::Result;
use crate::instance::{Bounds, Constrained, Part};
use crate::meter::{Allowance, Meter};
use crate::util::{NONE, Partition, memory};
use crate::{Breach, Handover, Rule};
use alloc::{vec, vec::Vec};
use core::cell::Cell;

/// The parts of constraints that each chore is in.
pub(super) struct Index<'a> {
    /// With their constraints.
    parts: Vec<(usize, &'a Part)>,
    part_of_term: Vec<u32>,
    terms_by_chore: Partition,
}

impl<'a> Index<'a> {
    pub fn new(problem: &'a Constrained, meter: &mut Meter) -> Result<Self> {
        let parts = problem
            .constraints
            .iter()
            .enumerate()
            .flat_map(|(at, it)| it.parts.iter().map(move |part| (at, part)));
        let parts = memory::gather(parts)?;
        let part_of_term =
            memory::gather((0..).zip(&parts).flat_map(|(at, it)| it.1.chores.iter().map(move |_| at)))?;
        meter.poll(4 * part_of_term.len())?;
        let chores = memory::gather(parts.iter().flat_map(|it| it.1.chores.iter().copied()))?;
        Ok(Self { terms_by_chore: Partition::new(problem.model.chores(), &chores)?, parts, part_of_term })
    }

    /// Each with its place among all parts, and its constraint.
    pub fn of(&self, chore: usize) -> impl ExactSizeIterator<Item = (usize, usize, &'a Part)> {
        self.terms_by_chore.members(chore).iter().map(|&term| {
            let place = self.part_of_term[term as usize] as usize;
            (place, self.parts[place].0, self.parts[place].1)
        })
    }
}

pub(in crate::check) struct Sums<'a> {
    problem: &'a Constrained,
    allocation: &'a Allocation,
    index: Index<'a>,
    /// By agent and constraint.
    sums: Vec<i64>,
    /// For each constraint. They are zero between calls.
    changes: Vec<Cell<i64>>,
}

impl<'a> Sums<'a> {
    pub fn new(problem: &'a Constrained, allocation: &'a Allocation, meter: &mut Meter) -> Result<Self> {
        let (index, count) = (Index::new(problem, meter)?, problem.constraints.len());
        let (mut sums, mut counted_for) =
            (meter.filled(problem.model.agents() * count, 0)?, memory::filled(index.parts.len(), NONE)?);
        for share in allocation.shares() {
            meter.poll(index.of(share.chore as usize).len())?;
            for (place, constraint, part) in index.of(share.chore as usize) {
                let is_new = core::mem::replace(&mut counted_for[place], share.agent) != share.agent;
                let times = if part.is_set { i64::from(is_new) } else { share.copies as i64 };
                sums[share.agent as usize * count + constraint] += times * part.amount;
            }
        }
        Ok(Self { problem, allocation, index, sums, changes: memory::filled(count, Cell::new(0))? })
    }

    fn of(&self, agent: usize) -> &[i64] {
        &self.sums[agent * self.changes.len()..][..self.changes.len()]
    }

    /// Of the caller's constraints.
    pub fn breaches(&self, agent: usize) -> impl Iterator<Item = Breach> {
        self.problem.constraints.iter().zip(self.of(agent)).filter_map(move |(constraint, &sum)| {
            let [least, most] = constraint.bounds.of(agent);
            let (rule, limit) = (constraint.rule, sum.clamp(least, most));
            (limit != sum && matches!(rule, Rule::Constraint(..))).then_some(Breach {
                agent: agent as u32,
                rule,
                held: sum as u64,
                limit: limit as u64,
            })
        })
    }

    fn is_within(&self, agent: usize, constraint: usize, sum: i64) -> bool {
        let [least, most] = self.problem.constraints[constraint].bounds.of(agent);
        (least..=most).contains(&sum)
    }

    /// Whether an agent would keep every rule if it gave up a copy of one chore, and took one of another.
    fn keeps(&self, agent: usize, chores: [Option<usize>; 2]) -> bool {
        if chores[1]
            .is_some_and(|taken| self.allocation.copies(agent, taken) >= self.problem.cap(agent, taken))
        {
            return false;
        }
        let touched = |side: usize| {
            let parts = chores[side].into_iter().flat_map(|chore| self.index.of(chore));
            parts.filter(|it| self.problem.constraints[it.1].bounds.of(agent) != Bounds::NONE)
        };
        for (side, sign) in [-1, 1].into_iter().enumerate() {
            for (_, constraint, part) in touched(side) {
                let has_both = || {
                    chores[1 - side].is_some_and(|other| part.chores.binary_search(&(other as u32)).is_ok())
                };
                let held =
                    || part.chores.iter().map(|&it| self.allocation.copies(agent, it as usize)).sum::<u64>();
                if !part.is_set || (!has_both() && held() == 1 - side as u64) {
                    self.changes[constraint]
                        .set(self.changes[constraint].get().wrapping_add(sign * part.amount));
                }
            }
        }
        let keeps = |constraint: usize| {
            self.is_within(
                agent,
                constraint,
                self.of(agent)[constraint].wrapping_add(self.changes[constraint].take()),
            )
        };
        // Every change is taken, whatever the first ones show.
        touched(0).chain(touched(1)).filter(|it| !keeps(it.1)).count() == 0
    }

    fn unpinned(&self, agent: usize) -> impl Iterator<Item = usize> + Clone {
        less(self.allocation.bundle(agent), self.problem.model.pins_of(agent)).map(|it| it.chore as usize)
    }

    /// A swap that lowers the first agent's cost, and whose chores are `wanted`.
    fn find_swap(
        &self,
        [agent, other]: [usize; 2],
        wanted: impl Fn(usize, usize) -> bool,
    ) -> Option<[u32; 2]> {
        let [own, theirs] = [agent, other].map(|it| self.problem.model.costs.of_agent(it));
        let offers = self.unpinned(other).filter(|&taken| !own.is_forbidden(taken));
        let pairs = self
            .unpinned(agent)
            .filter(|&given| !theirs.is_forbidden(given))
            .flat_map(|given| offers.clone().map(move |taken| (given, taken)));
        let mut gains = pairs.filter(|&(given, taken)| own.cmp(given, taken).is_gt() && wanted(given, taken));
        let swap = gains.find(|&(given, taken)| {
            self.keeps(agent, [Some(given), Some(taken)]) && self.keeps(other, [Some(taken), Some(given)])
        });
        swap.map(|(given, taken)| [given as u32, taken as u32])
    }

    /// A transfer or a swap that helps its first giver and hurts nobody, if so much work finds one.
    pub fn improvement(&self, work: u64, meter: &mut Meter) -> Result<Vec<Handover>> {
        let (costs, agents, mut work) =
            (&self.problem.model.costs, 0..self.problem.model.agents(), Allowance(work));
        for (agent, other) in agents
            .clone()
            .flat_map(|agent| agents.clone().map(move |other| (agent, other)))
            .filter(|it| it.0 != it.1)
        {
            let ([own, theirs], sizes) = (
                [agent, other].map(|it| costs.of_agent(it)),
                [agent, other].map(|it| self.allocation.bundle(it).len()),
            );
            if !work.take((1 + sizes[0]).saturating_mul(1 + 8 * sizes[1]), meter)? {
                break;
            }
            let mut free = self.unpinned(agent).filter(|&it| own.is_paid(it) && theirs.is_free(it));
            if let Some(chore) = free.find(|&it| self.may_give(agent, it) && self.may_take(other, it)) {
                return Ok(vec![transfer(agent, other, chore as u32)]);
            }
            if let Some([given, taken]) =
                self.find_swap([agent, other], |given, taken| theirs.cmp(given, taken).is_le())
            {
                return Ok(vec![transfer(agent, other, given), transfer(other, agent, taken)]);
            }
        }
        Ok(Vec::new())
    }
}

impl Limits for Sums<'_> {
    fn contract(&self, agent: usize) -> [u64; 2] {
        [agent as u64; 2]
    }

    fn shape(&self, holder: usize) -> u64 {
        holder as u64
    }

    fn fits(&self, agent: usize, holder: usize) -> bool {
        self.of(holder).iter().enumerate().all(|(constraint, &sum)| self.is_within(agent, constraint, sum))
    }

    fn may_give(&self, agent: usize, chore: usize) -> bool {
        self.keeps(agent, [Some(chore), None])
    }

    fn may_take(&self, agent: usize, chore: usize) -> bool {
        self.keeps(agent, [None, Some(chore)])
    }

    fn swap(&self, agents: [usize; 2]) -> Option<[u32; 2]> {
        self.find_swap(agents, |_, _| true)
    }
}
