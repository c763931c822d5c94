//! Best-improvement descent for the most loaded agent, on ejection chains through the [candidates](super::candidates).
//!
//! In a large table that is tightly packed, the annealing seldom comes back to an allocation that keeps the constraints. This never leaves those.

use super::moves::{Moves, Transfer};
use crate::halt::Result;
use crate::solve::tuning::neighbourhood::{LONGEST_CHAIN, SCANS};

/// Each agent on it passes one copy to the next. The first is the top, and so may the last be.
#[derive(Clone, Copy)]
struct Chain {
    agents: [usize; LONGEST_CHAIN + 1],
    chores: [u32; LONGEST_CHAIN],
    len: usize,
    /// What it adds to the sum of the loads.
    rise: f64,
}

struct Scan {
    makespan: f64,
    longest: usize,
    /// The work at which it makes do with what it has found.
    end: u64,
    best: Chain,
}

impl Moves<'_, '_> {
    /// Of the shortest chains that leave their agents below the makespan, makes the one that adds least to the sum of the loads. Returns whether there is one.
    pub fn lower_the_top(&mut self) -> Result<bool> {
        let (loads, start) = (&self.state.loads, self.state.work);
        let top = (0..loads.len()).fold(0, |top, it| if loads[it] > loads[top] { it } else { top });
        let empty = Chain { agents: [top; LONGEST_CHAIN + 1], chores: [0; LONGEST_CHAIN], len: 0, rise: 0.0 };
        let mut scan = Scan {
            makespan: loads[top],
            longest: 2,
            end: start + SCANS[1],
            best: Chain { rise: f64::INFINITY, ..empty },
        };
        self.state.work += self.state.agents() as u64 / 4;
        loop {
            self.extend(empty, [scan.makespan; 2], &mut scan)?;
            if scan.best.len > 0 || scan.longest == LONGEST_CHAIN || self.state.work - start > SCANS[0] {
                return Ok(scan.best.len > 0 && self.make_chain(&scan.best)?);
            }
            scan.longest += 1;
        }
    }

    /// With the loads that the chain leaves to the top and to its last agent.
    fn extend(&mut self, chain: Chain, [top_load, load]: [f64; 2], scan: &mut Scan) -> Result<()> {
        let (top, giver, len) = (chain.agents[0], chain.agents[chain.len], chain.len + 1);
        let goes_on = len < scan.longest;
        for place in 0..self.state.bundles[giver].len() {
            if self.state.work > scan.end {
                break;
            }
            let chore = self.state.bundles[giver][place];
            let fall = self.state.pair(giver, chore).load;
            self.state.work += 2;
            if load - fall >= scan.makespan {
                continue;
            }
            let top_load = if giver == top { load - fall } else { top_load };
            let others = self.candidates.of(chore).filter(|it| goes_on && !chain.agents[..len].contains(it));
            for taker in others.chain((giver != top).then_some(top)) {
                let (more, mut next) = (self.state.pair(taker, chore).load, chain);
                let load = more + if taker == top { top_load } else { self.state.loads[taker] };
                (next.agents[len], next.chores[len - 1], next.len, next.rise) =
                    (taker, chore, len, chain.rise + more - fall);
                self.state.work += 2;
                if load < scan.makespan
                    && next.rise < scan.best.rise
                    && self.is_legal(&next, scan.makespan)?
                {
                    scan.best = next;
                }
                if taker != top {
                    self.extend(next, [top_load, load], scan)?;
                }
            }
        }
        Ok(())
    }

    /// Blocks and days can make more of a chain than was foreseen, so its loads are checked too.
    fn is_legal(&mut self, chain: &Chain, makespan: f64) -> Result<bool> {
        let (mark, is_made) = (self.state.mark(), self.make_chain(chain)?);
        let (now, before) = (&self.state.totals, &mark.totals);
        let is_legal = is_made
            && (now.violations, now.unfilled, now.extra) == (0, before.unfilled, before.extra)
            && chain.agents[..=chain.len].iter().all(|&it| self.state.loads[it] < makespan);
        self.state.undo(&mark).map(|()| is_legal)
    }

    fn make_chain(&mut self, chain: &Chain) -> Result<bool> {
        for (agents, &chore) in chain.agents.windows(2).zip(&chain.chores[..chain.len]) {
            if !self.make(Transfer { chore, giver: agents[0], taker: agents[1], copies: 1 })? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
