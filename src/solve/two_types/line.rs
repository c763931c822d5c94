//! The agents in a line, and the search for a pivot among them.
//!
//! The paper tries the pivots in turn. But the first cannot A-fail, the last cannot B-fail, and a B-fail is
//! never directly followed by an A-fail. So between a B-fail and a later A-fail some pivot succeeds, and
//! bisection finds it, although outcomes are not monotone. The first probe is where divisible chores would
//! put the pivot.
//!
//! With forbidden pairs, agents that can only do A stand at the left end and those that can only do B at the
//! right; neither can be the pivot. Then the first pivot may A-fail. In that case the agents before it share
//! the A-chores and the others the B-chores, each side by the picking sequence. Envy of the left is excused,
//! for it is barred from B. The left would envy only an empty bundle; but in the failed phase the whole right
//! side earned more than the least earner, so each has a B-chore. A B-fail of the last pivot is the mirror
//! image.

use super::phase::{End, Holdings, Phase};
use super::{A, B};
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Exact};
use crate::solve::task::REJECTED;
use crate::util::{memory, sorted_indices};
use alloc::vec::Vec;
use core::ops::Range;

/// What all phases share.
pub(super) struct Line<'a> {
    pub model: &'a Model,
    /// A chore of each type. With one type, B is A again and has no copies.
    columns: [usize; 2],
    pub copies: [u128; 2],
    /// Those that can do something.
    pub agents: Vec<u32>,
    /// The agents from last to first: ties on the left go to the agent nearest the pivot.
    reversed: Vec<u32>,
    /// The places of the agents that can do both chore types.
    pivots: Range<usize>,
}

impl<'a> Line<'a> {
    pub fn new(
        model: &'a Model,
        agents: &[u32],
        columns: [usize; 2],
        copies: [u128; 2],
        meter: &mut Meter,
    ) -> Result<Self> {
        let values = &model.costs.table.values;
        let entries = |agent: u32| {
            columns.map(|chore| model.costs.of_type(model.costs.type_of(agent as usize)).index(chore))
        };
        let those = |can_do: [bool; 2]| {
            let fits = |&agent: &u32| entries(agent).map(|entry| !values.is_infinite(entry)) == can_do;
            memory::gather(agents.iter().copied().filter(fits))
        };
        let (mut line, both, only_b) = (those([true, false])?, those([true, true])?, those([false, true])?);
        let key = |at: usize| {
            (values.estimate(entries(both[at])[A]) / values.estimate(entries(both[at])[B])).to_f64()
        };
        let order = sorted_indices(
            both.len(),
            &key,
            &|x, y| values.cmp_ratios(entries(both[x]), entries(both[y])),
            meter,
        )?;

        let pivots = line.len()..line.len() + both.len();
        line.try_reserve_exact(both.len() + only_b.len())?;
        line.extend(order.iter().map(|&at| both[at as usize]).chain(only_b));
        let reversed = memory::collect(line.iter().rev().copied())?;
        Ok(Self { model, columns, copies, agents: line, reversed, pivots })
    }

    /// The allocation, and a rate for each type.
    pub fn solve(&self, meter: &mut Meter) -> Result<(Holdings, Vec<Exact>)> {
        let (pivot, border) = match self.find_pivot(meter)? {
            Ok((pivot, holdings)) => return Ok((holdings, self.rates(pivot, meter)?)),
            // Where nobody can do both, each side is one agent type, and any rates will do.
            Err(border) if self.pivots.is_empty() => (None, border),
            Err(border) if border == self.pivots.start => (Some(border), border),
            Err(border) if border == self.pivots.end => (Some(border - 1), border),
            Err(_) => return Err(REJECTED),
        };
        let (left, right) = self.agents.split_at(border);
        let mut share = |side: usize, agents| {
            let line = Line::new(self.model, agents, [self.columns[side]; 2], [self.copies[side], 0], meter)?;
            line.find_pivot(meter)?.map(|(_, [holdings, _])| holdings).map_err(|_| REJECTED)
        };
        let holdings = [share(A, left)?, share(B, right)?];
        let rates = pivot
            .map_or_else(|| memory::filled(self.model.types(), Exact::ONE), |pivot| self.rates(pivot, meter));
        Ok((holdings, rates?))
    }

    /// What the agent at a place in the line pays for each chore type as the pivot.
    pub fn payments(&self, place: usize) -> [Exact; 2] {
        let costs = &self.model.costs;
        self.columns.map(|chore| costs.of_type(costs.type_of(self.agents[place] as usize)).exact(chore))
    }

    /// The agents on each side of a pivot, nearest first.
    pub fn sides(&self, pivot: usize) -> [&[u32]; 2] {
        [&self.reversed[self.agents.len() - pivot..], &self.agents[pivot + 1..]]
    }

    /// The first pivot that would not run out of B-chores if chores could be divided.
    fn likely_pivot(&self) -> usize {
        let (mut low, mut high) = (self.pivots.start, self.pivots.end - 1);
        let mut before = self.model.weight_of(&self.agents[..low]);
        let mut after = self.model.weight_of(&self.agents[high + 1..]);
        while low < high {
            let middle = low.midpoint(high);
            let left = before + self.model.weight_of(&self.agents[low..=middle]);
            let right = after + self.model.weight_of(&self.agents[middle + 1..=high]);
            let payments = self.payments(middle);
            let money = |side: usize| payments[side].estimate() * Estimate::from_count(self.copies[side]);
            if money(B) * left < money(A) * right {
                (low, before) = (middle + 1, left);
            } else {
                (high, after) = (middle, right);
            }
        }
        low
    }

    /// A pivot that succeeds, or else the place at which B-fails give way to A-fails.
    fn find_pivot(&self, meter: &mut Meter) -> Result<core::result::Result<(usize, Holdings), usize>> {
        // The pivot before `open` B-fails and the one after it A-fails, where they exist.
        let mut open = self.pivots.clone();
        if open.is_empty() {
            return Ok(Err(open.start));
        }
        let mut pivot = if meter.options.warm_start { self.likely_pivot() } else { open.start };
        let mut stride = 1;
        loop {
            match Phase::new(self, pivot).run(meter)? {
                End::Fair(holdings) => return Ok(Ok((pivot, holdings))),
                End::OutOfA => open.end = pivot,
                End::OutOfB => open.start = pivot + 1,
            }
            if open.is_empty() {
                return Ok(Err(open.start));
            }
            // Gallop away from the first probe, but never past the middle of what is open.
            let middle = open.start.midpoint(open.end - 1);
            pivot = middle.clamp(pivot.saturating_sub(stride), pivot + stride);
            stride = if meter.options.warm_start { (4 * stride).min(self.agents.len()) } else { 1 };
        }
    }

    /// Each type's rate: it attains the payment of the chore type on its side.
    fn rates(&self, pivot: usize, meter: &mut Meter) -> Result<Vec<Exact>> {
        let (costs, payments) = (&self.model.costs, self.payments(pivot));
        let mut rates = memory::filled(costs.types(), Exact::ONE)?;
        for (side, agents) in self.sides(pivot).into_iter().enumerate() {
            meter.work(agents.len())?;
            for kind in agents.iter().map(|&agent| costs.type_of(agent as usize)) {
                rates[kind] = &costs.of_type(kind).exact(self.columns[side]) / &payments[side];
            }
        }
        Ok(rates)
    }
}
