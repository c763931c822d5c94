//! The parts of the weighted picking sequence: whose turn it is, and in which order chores go.

use crate::instance::Row;
use crate::meter::Meter;
use crate::number::{Estimate, Values};
use crate::util::{NONE, Tournament, memory, sorted_indices};
use crate::{Result, Share};
use alloc::vec::Vec;

/// The turn goes to the agent with the fewest picks per unit of weight, and on a tie to the one listed first.
pub(super) struct Queue<'a> {
    weights: &'a Values,
    agents: &'a [u32],
    counts: Vec<u128>,
    turns: Tournament,
}

impl<'a> Queue<'a> {
    /// A queue in which the agents have made `counts` picks already.
    pub fn resume(weights: &'a Values, agents: &'a [u32], counts: Vec<u128>) -> Result<Self> {
        let mut turns = Tournament::new(agents.len())?;
        turns.play(0..agents.len(), order(weights, agents, &counts));
        Ok(Self { weights, agents, counts, turns })
    }

    pub fn new(weights: &'a Values, agents: &'a [u32]) -> Result<Self> {
        Self::resume(weights, agents, memory::filled(agents.len(), 0)?)
    }

    /// The agent whose turn it is and its picks so far, unless there are no agents.
    pub fn peek(&self) -> Option<(u32, u128)> {
        let place = (!self.agents.is_empty()).then(|| self.turns.winner(0..self.agents.len()))?;
        Some((self.agents[place], self.counts[place]))
    }

    /// Takes a turn, and returns the picker's place in the list, which is not empty.
    pub fn pick(&mut self) -> usize {
        let place = self.turns.winner(0..self.agents.len());
        self.counts[place] += 1;
        self.turns.replay(0..self.agents.len(), place, order(self.weights, self.agents, &self.counts));
        place
    }

    /// Each agent with its picks so far.
    pub fn counts(&self) -> impl Iterator<Item = (u32, u128)> {
        self.agents.iter().copied().zip(self.counts.iter().copied())
    }
}

fn order(weights: &Values, agents: &[u32], counts: &[u128]) -> impl Fn(usize, usize) -> bool {
    move |a, b| {
        let standing = |place: usize| (counts[place], agents[place] as usize);
        weights.cmp_counts_over(standing(a), standing(b)).then(a.cmp(&b)).is_lt()
    }
}

/// The chores from the costliest down, and by index among equals. None is forbidden.
pub(super) fn costliest_first(row: Row, meter: &mut Meter) -> Result<Vec<u32>> {
    let key = |chore| (Estimate::ONE / row.estimate(chore)).to_f64();
    sorted_indices(row.doubles().len(), &key, &|a, b| row.cmp(b, a), meter)
}

/// Collects picks into shares. An agent's picks of one chore follow each other, and become one share.
pub(super) struct Tally {
    pub shares: Vec<Share>,
    latest: Vec<u32>,
}

impl Tally {
    pub fn new(agents: usize) -> Result<Self> {
        Ok(Self { shares: Vec::new(), latest: memory::filled(agents, NONE)? })
    }

    pub fn add(&mut self, agent: u32, chore: u32) -> Result<()> {
        let latest = &mut self.latest[agent as usize];
        match self.shares.get_mut(*latest as usize).filter(|share| share.chore == chore) {
            Some(share) => share.copies += 1,
            None => {
                *latest = self.shares.len() as u32;
                memory::push(&mut self.shares, Share { agent, chore, copies: 1 })?;
            }
        }
        Ok(())
    }
}
