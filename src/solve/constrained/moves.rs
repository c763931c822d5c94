//! The moves of the annealing: ejection chains between an agent and a partner or the pool, and swaps of runs of days.
//!
//! A chain begins with one transfer. While that leaves a row violated, it goes on with the best of a few transfers that would mend the row, and it keeps
//! its best beginning.

use super::candidates::Candidates;
use super::state::State;
use crate::halt::Result;
use crate::solve::tuning::neighbourhood::*;
use crate::util::{NONE, Random};

/// As a giver or a taker.
const POOL: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Transfer {
    pub chore: u32,
    pub giver: usize,
    pub taker: usize,
    pub copies: u32,
}

pub struct Moves<'s, 'a> {
    pub state: &'s mut State<'a>,
    pub candidates: &'s Candidates,
    pub random: &'s mut Random,
    /// The two sides of the present chain.
    pub sides: [usize; 2],
}

impl Moves<'_, '_> {
    /// Leaves the changes of one move on the trail, which may be none. It should involve an `agent`, if nothing is more pressing.
    pub fn propose(&mut self, agent: usize) -> Result<()> {
        let (dice, other) = (self.random.unit(), self.random.below(self.state.agents()));
        let has_cover = self.state.totals.unfilled + self.state.totals.extra > 0;
        self.sides = [
            agent,
            if other == agent || (has_cover && self.random.unit() < WITH_POOL) { POOL } else { other },
        ];
        self.state.work += 16;
        if dice < FROM_VIOLATION
            && let Some((agent, row)) = self.state.violated_at(self.random.below(self.state.violated.len()))
        {
            self.sides = [agent, if self.sides[1] == agent { POOL } else { self.sides[1] }];
            self.mend(agent, row)?;
        } else if 1.0 - dice < FROM_UNFILLED
            && let Some(chore) = self.state.unfilled_at(self.random.below(self.state.unfilled.len()))
        {
            self.fill(chore)?;
        } else if self.state.graph.days > 0 && other != agent && self.random.unit() < OF_DAYS {
            self.sides[1] = other;
            self.swap_days()?;
        } else {
            self.any_transfer()?;
        }
        self.go_on()
    }

    /// Gives unfilled copies of a chore to the agent that would end first, of those whose rows then hold. Returns whether there is one.
    pub fn place(&mut self, chore: u32, copies: u32) -> Result<bool> {
        let (mark, day, mut best) =
            (self.state.mark(), self.state.graph.day_of[chore as usize], (f64::INFINITY, POOL));
        self.state.work += self.state.agents() as u64;
        for taker in 0..self.state.agents() {
            let may_lead = self.state.loads[taker] + self.state.pair(taker, chore).load < best.0;
            if may_lead
                && self.state.on_day(taker, day) == NONE
                && self.make(Transfer { chore, giver: POOL, taker, copies })?
            {
                let state = &mut *self.state;
                if state.loads[taker] < best.0
                    && state.broken.iter().all(|it| state.rows[it.1 as usize].lack() == 0)
                {
                    best = (state.loads[taker], taker);
                }
                state.undo(&mark)?;
            }
        }
        self.make(Transfer { chore, giver: POOL, taker: best.1, copies })
    }

    fn go_on(&mut self) -> Result<()> {
        let mut best = self.state.mark();
        for _ in 1..LONGEST_CHAIN {
            let state = &*self.state;
            let violated = state
                .broken
                .iter()
                .map(|it| (it.0 as usize, it.1 as usize))
                .filter(|it| state.rows[it.1].lack() != 0);
            let Some((agent, row)) = violated
                .min_by_key(|&(agent, row)| state.graph.sources.of(state.constraint(agent, row)).len())
            else {
                break;
            };
            if state.totals.value > best.totals.value + WORSENING * state.prices.violation
                || !self.mend(agent, row)?
            {
                break;
            }
            if self.state.totals.value < best.totals.value {
                best = self.state.mark();
            }
        }
        self.state.undo(&best)
    }

    /// From 1 to `most`, evenly over the orders of magnitude.
    fn some_of(&mut self, most: u32) -> u32 {
        let shift = if most > 1 { self.random.below(most.ilog2() as usize + 1) } else { return 1 };
        1 + self.random.below((most >> shift) as usize) as u32
    }

    fn holding_of(&mut self, agent: usize) -> Option<u32> {
        let bundle = self.state.bundles.get(agent)?;
        bundle.get(self.random.below(bundle.len())).copied()
    }

    /// Offers an unfilled chore to a few agents, until one is free for it.
    fn fill(&mut self, chore: u32) -> Result<bool> {
        let (state, day) = (&*self.state, self.state.graph.day_of[chore as usize]);
        let (mut taker, is_choosy) = (self.sides[0], self.random.unit() < FREE_TAKER);
        for _ in 0..OFFERS {
            if state.pair(taker, chore).held < state.pair(taker, chore).most
                && (!is_choosy || state.on_day(taker, day) == NONE)
            {
                break;
            }
            taker = self.random.below(state.agents());
        }
        self.sides = [taker, if self.sides[1] == taker { POOL } else { self.sides[1] }];
        let copies = self.some_of(state.cover[chore as usize].wanted - state.cover[chore as usize].count);
        self.make(Transfer { chore, giver: POOL, taker, copies })
    }

    /// A transfer to the other side, or a swap with it.
    fn any_transfer(&mut self) -> Result<()> {
        let ([agent, other], dice) = (self.sides, self.random.unit());
        if let Some(chore) = self.holding_of(agent).filter(|_| other != POOL || dice < 0.5) {
            let copies = self.some_of(self.state.pair(agent, chore).held);
            if let Some(taker) = self.candidates.draw(chore, agent, self.random) {
                self.sides[1] = taker;
                return self.make(Transfer { chore, giver: agent, taker, copies }).map(drop);
            }
            self.make(Transfer { chore, giver: agent, taker: other, copies })?;
        }
        let back = if other == POOL {
            Some(self.random.below(self.state.cover.len()) as u32)
        } else {
            self.holding_of(other)
        };
        let has_given = self.state.trail.iter().any(|it| it.agent as usize == other && it.copies < 0);
        if let Some(chore) = back.filter(|_| dice > 1.0 - SWAPS && !has_given) {
            let copies = self.some_of(if other == POOL { 1 } else { self.state.pair(other, chore).held });
            self.make(Transfer { chore, giver: other, taker: agent, copies })?;
        }
        Ok(())
    }

    fn swap_days(&mut self) -> Result<()> {
        let (days, [agent, other]) = (self.state.graph.days, self.sides);
        let (first, length) = (self.random.below(days), 1 + self.random.below(LONGEST_SWAP));
        for day in first as u32..days.min(first + length) as u32 {
            let [given, taken] = self.sides.map(|it| self.state.on_day(it, day));
            let (chore, giver, taker) =
                if given == NONE { (taken, other, agent) } else { (given, agent, other) };
            let fits = taken == NONE || self.state.pair(agent, taken).most > 0;
            if given != taken && !(fits && self.make(Transfer { chore, giver, taker, copies: 1 })?) {
                break;
            }
        }
        Ok(())
    }

    /// Makes as much of a transfer as is allowed, and returns whether that is any. The rest of the chore's block follows, as far as it can.
    #[inline]
    pub fn make(&mut self, transfer: Transfer) -> Result<bool> {
        let is_made = self.make_alone(transfer)?;
        if is_made {
            for chore in self.state.graph.mates_of(transfer.chore) {
                let lead = |agent: usize| {
                    i64::from(self.state.pair(agent, transfer.chore).held)
                        - i64::from(self.state.pair(agent, chore).held)
                };
                let due = if transfer.taker == POOL { -lead(transfer.giver) } else { lead(transfer.taker) };
                self.state.work += 1;
                self.make_alone(Transfer { chore, copies: due.max(0) as u32, ..transfer })?;
            }
        }
        Ok(is_made)
    }

    /// A chore that the taker has on that day goes to the giver, or else to the pool.
    #[inline]
    fn make_alone(&mut self, Transfer { chore, giver, taker, copies }: Transfer) -> Result<bool> {
        let state = &mut *self.state;
        let spare = |agent: usize, chore: u32| state.pair(agent, chore).held - state.pair(agent, chore).least;
        let room = |agent: usize, chore: u32| {
            state.pair(agent, chore).most.saturating_sub(state.pair(agent, chore).held)
        };
        let cover = &state.cover[chore as usize];
        let copies = copies.min(if giver == POOL { cover.most - cover.count } else { spare(giver, chore) });
        let copies = if taker == POOL { copies } else { copies.min(room(taker, chore)) } as i32;
        let displaced =
            if taker == POOL { NONE } else { state.on_day(taker, state.graph.day_of[chore as usize]) };
        if copies == 0 || giver == taker || (displaced != NONE && spare(taker, displaced) == 0) {
            return Ok(false);
        }
        let is_returned = displaced != NONE && giver != POOL && room(giver, displaced) > 0;
        for (agent, chore, copies, is_due) in [
            (taker, chore, copies, taker != POOL),
            (taker, displaced, -1, displaced != NONE),
            (giver, displaced, 1, is_returned),
            (giver, chore, -copies, giver != POOL),
        ] {
            if is_due {
                state.change(agent, chore, copies)?;
            }
        }
        Ok(true)
    }

    /// Makes the best of a few transfers that lower a row's violation, and returns whether there was any.
    fn mend(&mut self, agent: usize, row: usize) -> Result<bool> {
        let (graph, lack, mark) = (self.state.graph, self.state.rows[row].lack(), self.state.mark());
        let (sources, other) = (
            graph.sources.of(self.state.constraint(agent, row)),
            self.sides[usize::from(self.sides[0] == agent)],
        );
        let (first, is_short) = (self.random.below(sources.len()), sources.len() <= SHORT_ROW);
        let (mut best, mut tried) = (None::<(f64, Transfer, u32)>, 0);
        for draw in 0..if is_short { sources.len() } else { DRAWS } {
            self.state.work += 4;
            let edge = if is_short {
                Some(sources[(first + draw) % sources.len()])
            } else {
                self.draw_source(agent, other, row)
            };
            let Some((transfer, source)) =
                edge.and_then(|edge| Some((self.transfer_for(agent, other, edge, lack)?, edge.0)))
            else {
                continue;
            };
            let is_taken_back =
                |it: &super::state::Change| (it.agent as usize, it.chore) == (agent, transfer.chore);
            if self.state.trail.iter().any(is_taken_back) || !self.make_for(agent, transfer, source)? {
                continue;
            }
            let value = self.state.totals.value;
            tried += 1;
            let (is_best, is_last) = (
                best.is_none_or(|it| value < it.0),
                tried == TRIED || (is_short && draw + 1 == sources.len()),
            );
            if is_best && is_last {
                return Ok(true);
            }
            best = if is_best { Some((value, transfer, source)) } else { best };
            self.state.undo(&mark)?;
            if is_last {
                break;
            }
        }
        best.map_or(Ok(false), |it| self.make_for(agent, it.1, it.2))
    }

    /// A set counts until its last chore has gone, so an agent that gives up one gives up all.
    #[inline]
    fn make_for(&mut self, agent: usize, transfer: Transfer, source: u32) -> Result<bool> {
        let (graph, is_made) = (self.state.graph, self.make(transfer)?);
        if is_made
            && transfer.giver == agent
            && source as usize >= graph.chores
            && self.state.held(agent, source) > 0
        {
            for &chore in graph.chores_of(&source) {
                if self.state.pair(agent, chore).held > 0 && !self.make(Transfer { chore, ..transfer })? {
                    self.make(Transfer { chore, taker: POOL, ..transfer })?;
                }
            }
        }
        Ok(is_made)
    }

    /// Of a long row, whose sources mostly have nothing to do with the two sides: one of theirs, an unfilled chore, or any.
    fn draw_source(&mut self, agent: usize, other: usize, row: usize) -> Option<(u32, i64)> {
        let (graph, dice) = (self.state.graph, self.random.unit());
        let chore = match (dice < if self.state.rows[row].lack() < 0 { 0.8 } else { 0.1 }, other) {
            _ if dice > 0.9 => {
                let sources = graph.sources.of(self.state.constraint(agent, row));
                return Some(sources[self.random.below(sources.len())]);
            }
            (true, _) => self.holding_of(agent)?,
            (false, POOL) if dice < 0.5 => {
                self.state.unfilled_at(self.random.below(self.state.unfilled.len()))?
            }
            (false, POOL) => self.random.below(graph.chores) as u32,
            (false, _) => self.holding_of(other)?,
        };
        let (rows, row) = (&graph.contract_of(agent).rows, (row - self.state.first_rows[agent]) as u32);
        let amount = |source: u32| rows.of(source as usize).iter().find(|it| it.0 == row).map(|it| it.1);
        let mut sets = graph.sets.of(chore as usize).iter().map(|set| set + graph.chores as u32);
        let of_set = |set: u32| {
            amount(set).map(|amount| (if self.state.held(agent, set) > 0 { set } else { chore }, amount))
        };
        amount(chore).map(|amount| (chore, amount)).or_else(|| sets.find_map(of_set))
    }

    /// The transfer by which a source would help a row with this lack.
    #[inline]
    fn transfer_for(
        &mut self,
        agent: usize,
        other: usize,
        (source, amount): (u32, i64),
        lack: i64,
    ) -> Option<Transfer> {
        let (state, graph) = (&*self.state, self.state.graph);
        let (set, is_held) = ((source as usize).checked_sub(graph.chores), state.held(agent, source) > 0);
        let copies = if set.is_some() {
            u32::MAX
        } else {
            lack.unsigned_abs().div_ceil(amount.unsigned_abs()).try_into().unwrap_or(u32::MAX)
        };
        let held_by = |agent: usize, start: usize| match set.map(|set| graph.day_of_set[set]) {
            _ if agent == POOL || state.held(agent, source) == 0 => None,
            Some(day) if day != NONE => Some(state.on_day(agent, day)),
            _ => {
                let (later, earlier) = graph.chores_of(&source).split_at(start);
                earlier.iter().chain(later).copied().find(|&it| state.pair(agent, it).held > 0)
            }
        };
        let start = self.random.below(graph.chores_of(&source).len());
        if (amount > 0) != (lack > 0) {
            let chore = held_by(agent, start)?;
            let other = self.candidates.draw(chore, agent, self.random).unwrap_or(other);
            let can_take = other != POOL && state.pair(other, chore).held < state.pair(other, chore).most;
            // A chore that came back in exchange would be of the same set.
            let is_free = || {
                set.is_none()
                    || state.on_day(other, graph.day_of[chore as usize]) == NONE
                    || state.held(other, source) == 0
            };
            return Some(Transfer {
                chore,
                giver: agent,
                taker: if can_take && is_free() { other } else { POOL },
                copies,
            });
        }
        if set.is_some() && is_held {
            return None;
        }
        let copies = if set.is_some() { 1 } else { copies };
        if let Some(chore) = held_by(other, start).filter(|&it| state.pair(agent, it).most > 0) {
            return Some(Transfer { chore, giver: other, taker: agent, copies });
        }
        let chore = self.most_needed(agent, graph.chores_of(&source), start)?;
        let cover = &self.state.cover[chore as usize];
        let holders = &self.state.holders[chore as usize];
        let giver = if cover.count < cover.most {
            POOL
        } else {
            *holders.get(self.random.below(holders.len()))? as usize
        };
        Some(Transfer { chore, giver, taker: agent, copies })
    }

    /// Of some chores that an agent may take, the first from a `start` that is unfilled, or else the first.
    #[inline]
    fn most_needed(&mut self, agent: usize, chores: &[u32], start: usize) -> Option<u32> {
        let state = &mut *self.state;
        state.work += chores.len().min(SCAN) as u64 / 2;
        let mut open = chores[start..]
            .iter()
            .chain(&chores[..start])
            .take(SCAN)
            .copied()
            .filter(|&it| state.pair(agent, it).most > 0)
            .peekable();
        let first = *open.peek()?;
        Some(
            open.find(|&it| state.cover[it as usize].count < state.cover[it as usize].wanted)
                .unwrap_or(first),
        )
    }
}
