//! Sorts the agent types into sets whose rows are proportional, but for forbidden pairs and for rounding.
//!
//! Within a set, a cost is about its type's *scale* × its chore's *size*. If that is exact, and no two sets can do the same
//! chore, then the agents *agree* on the costs.

use crate::halt::Result;
use crate::instance::{Costs, Row};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::util::{NONE, memory, sorted_indices};
use alloc::vec::Vec;

/// Ratios of costs within this factor of each other are taken for equal.
const NEAR: f64 = 1.0 + power_of_two(-36);

/// The chores that go into a row's fingerprint.
const PROBES: usize = 8;

/// What every chore costs everybody who can do it, once each row is divided by its scale.
pub struct Agreement {
    /// By type.
    pub scales: Vec<Exact>,
    pub sizes: Vec<Exact>,
}

/// How far rows are from proportional.
pub struct Deviations {
    /// For each value in the row of a type, the part by which that cost is above scale × size, which may be negative. Not all are 0.
    pub parts: Vec<f64>,
    /// By type, if all types are in one set.
    pub scales: Option<Vec<Exact>>,
}

pub struct Proportional<'a> {
    costs: &'a Costs,
    /// The types, set by set. Each but the first of its set has a chore in common with an earlier one.
    members: Vec<Member>,
    /// Whether two types have a chore in common and are in different sets.
    has_dissent: bool,
}

#[derive(Clone, Copy)]
struct Member {
    ty: usize,
    /// That common chore, or `NONE`.
    link: u32,
}

impl<'a> Proportional<'a> {
    /// Time: types² and a pass over the table where rows have most chores in common.
    pub fn new(costs: &'a Costs, meter: &mut Meter) -> Result<Self> {
        let mut sets = Self { costs, members: memory::with_capacity(costs.types())?, has_dissent: false };
        let (left, mut sizes) = (sets.without_loners(meter)?, meter.filled(costs.chores(), None)?);
        // For each type, the first member of the last set that it has been tried for; or `NONE` once it is a member.
        let (mut tried_for, mut known) =
            (memory::filled(costs.types(), NONE)?, memory::with_capacity(costs.chores())?);
        left.iter().for_each(|&ty| tried_for[ty] = ty as u32);
        for first in left {
            if core::mem::replace(&mut tried_for[first], NONE) == NONE {
                continue;
            }
            sets.admit(Member { ty: first, link: NONE }, Estimate::ONE, &mut sizes, &mut known, meter)?;
            let (mut next, mut refused) = (0, 0);
            while let Some(&link) = known.get(next).filter(|_| sets.members.len() + refused < costs.types()) {
                meter.poll(costs.takers(link as usize).len())?;
                let size = sizes[link as usize].unwrap_or(Estimate::ONE);
                for ty in costs.takers(link as usize) {
                    let row = costs.of_type(ty);
                    if [NONE, first as u32].contains(&tried_for[ty]) || !row.is_paid(link as usize) {
                        continue;
                    }
                    let scale = row.estimate(link as usize) / size;
                    let fits = |chore: usize| {
                        let (cost, Some(size)) = (row.estimate(chore), sizes[chore]) else { return true };
                        cost == Estimate::INFINITY
                            || cost.max(scale * size) <= cost.min(scale * size) * Estimate::new(NEAR)
                    };
                    if row.chores().all(fits) {
                        tried_for[ty] = NONE;
                        sets.admit(Member { ty, link }, scale, &mut sizes, &mut known, meter)?;
                    } else {
                        (tried_for[ty], refused) = (first as u32, refused + 1);
                    }
                }
                next += 1;
            }
            sets.has_dissent |= refused > 0;
            known.drain(..).for_each(|chore| sizes[chore as usize] = None);
        }
        Ok(sets)
    }

    /// Makes a set of each type whose costs for a few common chores are unlike all others', and returns the rest.
    fn without_loners(&mut self, meter: &mut Meter) -> Result<Vec<usize>> {
        let (costs, types) = (self.costs, 0..self.costs.types());
        let is_common = |&chore: &usize| types.clone().all(|ty| costs.of_type(ty).is_paid(chore));
        let probes = memory::gather((0..costs.chores().min(4 * PROBES)).filter(is_common).take(PROBES))?;
        if probes.len() < 2 || !costs.table.values.are_tame() {
            return memory::collect(types);
        }
        let keys = meter.tabulate(types.len(), |ty| {
            let row = costs.of_type(ty);
            probes.iter().fold(0.0, |key, &chore| 1.1 * key + row.double(chore) / row.double(probes[0]))
        })?;
        let (mut is_left, order) = (
            memory::filled(types.len(), true)?,
            sorted_indices(types.len(), &|it| keys[it], &|a, b| keys[a].total_cmp(&keys[b]), meter)?,
        );
        for run in order.chunk_by(|&a, &b| keys[b as usize] <= keys[a as usize] * (1.0 + 16.0 * (NEAR - 1.0)))
        {
            if let &[ty] = run {
                self.members.push(Member { ty: ty as usize, link: NONE });
                (is_left[ty as usize], self.has_dissent) = (false, types.len() > 1);
            }
        }
        memory::gather(types.filter(|&ty| is_left[ty]))
    }

    fn admit(
        &mut self,
        member: Member,
        scale: Estimate,
        sizes: &mut [Option<Estimate>],
        known: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<()> {
        let row = self.costs.of_type(member.ty);
        self.members.push(member);
        meter.for_each(row.chores(), |chore| {
            if sizes[chore].is_none() && row.is_paid(chore) {
                sizes[chore] = Some(row.estimate(chore) / scale);
                known.push(chore as u32);
            }
        })
    }

    fn each(&self) -> impl Iterator<Item = &[Member]> {
        self.members.chunk_by(|_, next| next.link != NONE)
    }

    /// Works out the exact scales of some members and the sizes of their chores, each from the first cost that gives
    /// it. `visit` gets each other cost that `counts` and is not scale × size, with its type, its chore and that
    /// product. It may end the pass, which then returns false. No size is known at first.
    fn factorise(
        &self,
        members: &[Member],
        counts: fn(Row, usize) -> bool,
        (scales, sizes): (&mut [Exact], &mut [Option<Exact>]),
        mut visit: impl FnMut(usize, usize, [Exact; 2]) -> Result<bool>,
        meter: &mut Meter,
    ) -> Result<bool> {
        for &Member { ty, link } in members {
            let row = self.costs.of_type(ty);
            if let Some(Some(size)) = sizes.get(link as usize) {
                scales[ty] = (&row.exact(link as usize) / size).reduced();
            }
            for chore in row.chores().filter(|&it| counts(row, it)) {
                meter.poll(8)?;
                let (cost, size) = (row.exact(chore), &mut sizes[chore]);
                match size.as_ref().map(|size| size * &scales[ty]) {
                    Some(due) if cost != due && !visit(ty, chore, [cost.clone(), due.clone()])? => {
                        return Ok(false);
                    }
                    Some(_) => {}
                    None if link == NONE => *size = Some(cost),
                    None => *size = Some((&cost / &scales[ty]).reduced()),
                }
            }
        }
        Ok(true)
    }

    pub fn agreement(&self, meter: &mut Meter) -> Result<Option<Agreement>> {
        if self.has_dissent {
            return Ok(None);
        }
        // A link is paid for an earlier member, so the pass has ended before its size could be 0.
        let mut scales = memory::filled(self.costs.types(), Exact::ONE)?;
        let is_allowed = |row: Row, chore: usize| !row.is_forbidden(chore);
        let mut sizes = meter.tabulate(self.costs.chores(), |_| None)?;
        if !self.factorise(
            &self.members,
            is_allowed,
            (&mut scales, &mut sizes),
            |_, _, _| Ok(false),
            meter,
        )? {
            return Ok(None);
        }
        Ok(Some(Agreement {
            scales,
            sizes: memory::collect(sizes.into_iter().map(|it| it.unwrap_or(Exact::ZERO)))?,
        }))
    }

    /// `None` if rows are exactly proportional wherever they are nearly so.
    pub fn deviations(&self, meter: &mut Meter) -> Result<Option<Deviations>> {
        let (costs, mut sizes) = (self.costs, meter.tabulate(self.costs.chores(), |_| None)?);
        let (mut scales, mut parts) = (memory::filled(costs.types(), Exact::ONE)?, Vec::new());
        for set in self.each().filter(|set| set.len() > 1) {
            let note = |ty: usize, chore: usize, [cost, due]: [Exact; 2]| {
                if parts.is_empty() {
                    parts = memory::filled(costs.table.values.doubles().len(), 0.0)?;
                }
                let (gap, sign) = if cost > due { (&cost - &due, 1.0) } else { (&due - &cost, -1.0) };
                parts[costs.of_type(ty).index(chore)] = sign * (gap.estimate() / due.estimate()).to_f64();
                Ok(true)
            };
            self.factorise(set, |row, chore| row.is_paid(chore), (&mut scales, &mut sizes), note, meter)?;
            set.iter().flat_map(|it| costs.of_type(it.ty).chores()).for_each(|chore| sizes[chore] = None);
        }
        let scales = Some(scales).filter(|_| self.each().count() == 1);
        Ok((!parts.is_empty()).then_some(Deviations { parts, scales }))
    }
}
