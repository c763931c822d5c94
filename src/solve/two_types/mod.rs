//! The paper's algorithm for two chore types, A and B.
//!
//! Agents are lined up by cost(A) ÷ cost(B). In a *phase*, one agent, the *pivot*, starts with everything
//! and sets the payments to its own costs. It hands A-chores to least earners on its left and B-chores to
//! those on its right, until it envies nobody (success) or lacks the chore that the least earner needs (an
//! A-fail or a B-fail).
//!
//! The paper tries the pivots in turn. But the first cannot A-fail, the last cannot B-fail, and a B-fail is
//! never directly followed by an A-fail. So between a B-fail and a later A-fail some pivot succeeds, and
//! bisection finds it, although outcomes are not monotone. The first probe is where divisible chores would
//! put the pivot.
//!
//! Time: O(log n) phases at worst and two or so in practice, each O(n (log n + log copies)).

mod jump;
mod phase;

use super::task::{REJECTED, Task, solution};
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Exact};
use crate::util::{memory, sorted_indices};
use crate::{Result, Share, Solution, Solver};
use alloc::vec::Vec;
use phase::{End, Holdings, Phase};

/// Indices into the pairs that hold something for each chore type, or for each side of the pivot.
const A: usize = 0;
const B: usize = 1;

/// What all phases share.
struct Line<'a> {
    model: &'a Model,
    /// A chore of each type. With one type, B is A again and has no copies.
    columns: [usize; 2],
    copies: [u128; 2],
    agents: Vec<u32>,
    /// The agents from last to first: ties on the left go to the agent nearest the pivot.
    reversed: Vec<u32>,
}

pub(super) fn solve(task: &Task, chores: &[Vec<u32>; 2], meter: &mut Meter) -> Result<Solution> {
    let model = task.reduced();
    let (shares, rates) = match chores[A].is_empty() {
        true => (Vec::new(), memory::filled(model.types(), Exact::ONE)?),
        false => {
            let line = Line::new(model, chores, meter)?;
            let (pivot, holdings) = line.find_pivot(meter)?;
            (spread(model, chores, &holdings)?, line.rates(pivot, meter)?)
        }
    };
    let allocation = task.restore(shares.iter().copied(), meter)?;
    drop(shares);
    solution(task.verify(allocation, rates, meter)?, Solver::TwoChoreTypes, meter)
}

impl<'a> Line<'a> {
    fn new(model: &'a Model, chores: &[Vec<u32>; 2], meter: &mut Meter) -> Result<Self> {
        let [a, b] = [chores[A][0], *chores[B].first().unwrap_or(&chores[A][0])].map(|chore| chore as usize);
        let total =
            |chores: &Vec<u32>| chores.iter().map(|&chore| u128::from(model.copies.of(chore as usize))).sum();
        let values = &model.costs.table.values;
        let entries =
            |agent| [a, b].map(|chore| model.costs.of_type(model.costs.type_of(agent)).index(chore));
        let key = |agent| (values.estimate(entries(agent)[A]) / values.estimate(entries(agent)[B])).to_f64();
        let agents =
            sorted_indices(model.agents(), &key, &|x, y| values.cmp_ratios(entries(x), entries(y)), meter)?;
        let reversed = memory::collect(agents.iter().rev().copied())?;
        Ok(Self { model, columns: [a, b], copies: chores.each_ref().map(total), agents, reversed })
    }

    /// What the agent at a place in the line pays for each chore type as the pivot.
    fn payments(&self, place: usize) -> [Exact; 2] {
        let costs = &self.model.costs;
        self.columns.map(|chore| costs.of_type(costs.type_of(self.agents[place] as usize)).exact(chore))
    }

    /// The agents on each side of a pivot, nearest first.
    fn sides(&self, pivot: usize) -> [&[u32]; 2] {
        [&self.reversed[self.agents.len() - pivot..], &self.agents[pivot + 1..]]
    }

    /// The first pivot that would not run out of B-chores if chores could be divided.
    fn likely_pivot(&self) -> usize {
        let (mut low, mut high) = (0, self.agents.len() - 1);
        let (mut before, mut after) = (Estimate::ZERO, Estimate::ZERO);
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

    fn find_pivot(&self, meter: &mut Meter) -> Result<(usize, Holdings)> {
        // The pivot before `open` B-fails and the one after it A-fails, where they exist.
        let mut open = 0..self.agents.len();
        let (mut pivot, mut stride) = match meter.options.warm_start {
            true => (self.likely_pivot(), 1),
            false => (0, 1),
        };
        loop {
            match Phase::new(self, pivot).run(meter)? {
                End::Fair(holdings) => return Ok((pivot, holdings)),
                End::OutOfA => open.end = pivot,
                End::OutOfB => open.start = pivot + 1,
            }
            if open.is_empty() {
                return Err(REJECTED);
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

/// Turns counts of a chore type into shares of its chores, first come first served.
fn spread(model: &Model, chores: &[Vec<u32>; 2], holdings: &Holdings) -> Result<Vec<Share>> {
    let mut shares = memory::with_capacity(model.agents() + model.chores() + 1)?;
    for (chores, holdings) in chores.iter().zip(holdings) {
        let mut stock = chores.iter().map(|&chore| (chore, model.copies.of(chore as usize)));
        let (mut chore, mut left) = (0, 0);
        for &(agent, mut due) in holdings {
            while due > 0 {
                if left == 0 {
                    (chore, left) = stock.next().ok_or(REJECTED)?;
                }
                let copies = u64::try_from(due).map_or(left, |due| due.min(left));
                memory::push(&mut shares, Share { agent, chore, copies })?;
                (left, due) = (left - copies, due - u128::from(copies));
            }
        }
    }
    Ok(shares)
}
