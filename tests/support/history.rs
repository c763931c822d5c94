//! History, word for word from its definition in docs/planning.md.

use super::generate::{self, pick};
use super::input::shares_of;
use super::problem::{Problem, whole};
use fairchore::Share;
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::Signed;

/// A share of the history, with what one copy costs its holder.
pub struct Past {
    pub chore: usize,
    pub copies: BigRational,
    pub cost: BigRational,
}

impl Problem {
    pub fn has_history(&self) -> bool {
        self.history.iter().any(|share| share.copies > 0)
    }

    /// The shares of an agent's history that count.
    pub fn past(&self, agent: usize) -> impl Iterator<Item = Past> {
        let own = self.history.iter().filter(move |share| share.agent as usize == agent && share.copies > 0);
        own.filter_map(move |share| {
            let chore = share.chore as usize;
            let cost = self.cost(agent, chore).cloned().or_else(|| self.imputed_cost(agent, chore))?;
            Some(Past { chore, copies: whole(share.copies), cost })
        })
    }

    fn imputed_cost(&self, agent: usize, chore: usize) -> Option<BigRational> {
        let positive = |agent: usize, chore: usize| self.cost(agent, chore).filter(|cost| cost.is_positive());
        let (first, cost) = (0..self.agents()).find_map(|other| Some((other, positive(other, chore)?)))?;
        let common =
            Vec::from_iter((0..self.chores()).filter_map(|it| positive(agent, it).zip(positive(first, it))));
        let (mine, theirs): (BigRational, BigRational) =
            (common.iter().map(|it| it.0).sum(), common.iter().map(|it| it.1).sum());
        Some(if common.is_empty() { cost.clone() } else { cost * mine / theirs })
    }

    pub fn has_imputed_costs(&self) -> bool {
        (0..self.agents()).any(|agent| self.past(agent).any(|it| self.cost(agent, it.chore).is_none()))
    }

    /// What an agent's history costs it.
    pub fn past_cost(&self, agent: usize) -> BigRational {
        self.past(agent).map(|it| it.cost * it.copies).sum()
    }

    /// What the history of `other` would cost `agent`; `None` is infinite.
    pub fn past_cost_in_place_of(&self, agent: usize, other: usize) -> Option<BigRational> {
        self.past(other).map(|it| Some(self.cost(agent, it.chore)? * it.copies)).sum()
    }

    /// With earlier allocations of the same chores, or with stray shares on any pair, or both. Some chores then lose their copies.
    pub fn with_any_history(&self, rng: &mut Rng) -> Self {
        let (mut problem, kind) = (self.clone(), rng.u32(1..4));
        let is_small = self.copies.iter().all(|&copies| copies < 1 << 60);
        for _ in 0..if kind & 1 > 0 && is_small { rng.u32(1..=3) } else { 0 } {
            problem.history.extend(shares_of(&generate::allocation(rng, self)));
        }
        for _ in 0..if kind & 2 > 0 && self.chores() > 0 { rng.usize(1..=2 * self.agents()) } else { 0 } {
            let (agent, chore) = (rng.u32(..self.agents() as u32), rng.u32(..self.chores() as u32));
            problem.history.push(Share {
                agent,
                chore,
                copies: pick(rng, &[0, 1, 1, 1, 1, 2, 2, 3, 7, 300, 1 << 50]),
            });
        }
        rng.shuffle(&mut problem.history);
        for chore in 0..self.chores() {
            if rng.u32(..8) == 0 && self.pins.iter().all(|pin| pin.chore as usize != chore) {
                problem.copies[chore] = 0;
            }
        }
        problem
    }
}
