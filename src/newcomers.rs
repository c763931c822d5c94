//! A history for agents that were absent, so that they are not given everybody's backlog.

use crate::halt;
use crate::instance::Model;
use crate::number::Exact;
use crate::util::memory;
use crate::{Instance, Result, Share};
use alloc::vec::Vec;

/// An earlier plan, and who took part in it.
#[derive(Clone, Copy, Debug)]
pub struct Period<'a> {
    /// What was done.
    pub shares: &'a [Share],
    /// The agents that the plan names, with chores or without.
    pub named: &'a [u32],
    /// Whether it names idle agents too, as a grid does. A list of shares leaves them out.
    pub names_idle: bool,
}

impl Instance {
    /// Sets the [history](Self::set_history) to some periods, oldest first. In each, the absent agents count as having done the
    /// [mean](Self::mean_history). Returns the agents that were ever absent, in ascending order.
    ///
    /// An agent is absent from a period that names idle agents and lacks it. From any other it is absent only until a period first names it; and
    /// not at all if that happens before the history has two copies for each agent, for until then it may have waited its turn.
    pub fn set_history_with_absences(&mut self, periods: &[Period]) -> Result<Vec<u32>> {
        let mut periods = with_absent(&self.model()?, periods)?;
        // Periods with the same absent agents are rounded together.
        periods.sort_unstable_by(|a, b| a.1.cmp(&b.1));
        let (mut part, mut history) = (self.clone(), Vec::new());
        for alike in periods.chunk_by(|a, b| a.1 == b.1) {
            let mut shares = memory::gather(alike.iter().flat_map(|period| period.0).copied())?;
            if !alike[0].1.is_empty() {
                part.set_history(&shares)?;
                part.mean_history(&alike[0].1)?
                    .into_iter()
                    .try_for_each(|it| memory::push(&mut shares, it))?;
            }
            shares.into_iter().try_for_each(|share| memory::push(&mut history, share))?;
        }
        let mut absent = memory::gather(periods.into_iter().flat_map(|period| period.1))?;
        absent.sort_unstable();
        absent.dedup();
        self.set_history(&history).map(|()| absent)
    }

    /// Shares to add to the [history](Self::set_history), which start each newcomer at the mean of all other agents.
    ///
    /// A newcomer gets its weight's part of the others' past chores. Those are rounded to whole copies, costliest first, and what one
    /// falls short goes to the next. So at the newcomer's costs it is off by at most half a copy of the cheapest that it can do.
    pub fn mean_history(&self, newcomers: &[u32]) -> Result<Vec<Share>> {
        let (model, mut shares) = (self.model()?, Vec::new());
        let mut is_new = memory::filled(model.agents(), false)?;
        newcomers.iter().try_for_each(|&agent| model.agent_index(agent).map(|agent| is_new[agent] = true))?;
        let others = (0..model.agents()).filter(|&agent| !is_new[agent]);
        let weight =
            others.clone().fold(Exact::ZERO, |sum, agent| (&sum + &model.weights.exact(agent)).reduced());
        let mut done = memory::gather(others.flat_map(|agent| model.history_of(agent)).copied())?;
        done.sort_unstable_by_key(|share| (share.chore, share.agent));
        for agent in (0..model.agents()).filter(|&agent| is_new[agent] && !done.is_empty()) {
            sample(&model, agent, &done, &(&model.weights.exact(agent) / &weight), &mut shares)?;
        }
        Ok(shares)
    }
}

/// The shares and the absent agents of each period in which anything was done.
fn with_absent<'a>(model: &Model, periods: &[Period<'a>]) -> Result<Vec<(&'a [Share], Vec<u32>)>> {
    let (agents, mut copies, mut found) = (model.agents(), 0, Vec::new());
    let copies_of = |period: &Period| period.shares.iter().map(|it| u128::from(it.copies)).sum::<u128>();
    let mut is_known = memory::filled(agents, false)?;
    for period in periods {
        for &agent in period.named {
            is_known[model.agent_index(agent)?] |= copies < 2 * agents as u128;
        }
        copies += copies_of(period);
    }
    for period in periods {
        let mut is_named = memory::filled(agents, false)?;
        for &agent in period.named {
            (is_named[agent as usize], is_known[agent as usize]) = (true, true);
        }
        let is_present = if period.names_idle { &is_named } else { &is_known };
        if copies_of(period) > 0 {
            let absent = memory::gather((0..agents as u32).filter(|&it| !is_present[it as usize]))?;
            memory::push(&mut found, (period.shares, absent))?;
        }
    }
    Ok(found)
}

/// Gives an agent a part of what was `done`, which is sorted by chore.
fn sample(
    model: &Model,
    agent: usize,
    done: &[Share],
    part: &Exact,
    shares: &mut Vec<Share>,
) -> halt::Result<()> {
    let (row, mut chores) = (model.costs.of_agent(agent), Vec::new());
    for holders in done.chunk_by(|a, b| a.chore == b.chore) {
        let (first, copies) = (&holders[0], holders.iter().map(|share| u128::from(share.copies)).sum());
        // The chores that it cannot do are rounded among themselves, at a holder's cost.
        let is_forbidden = row.is_forbidden(first.chore as usize);
        let cost = match &model.history {
            Some(history) if is_forbidden => history.cost(model.costs.of_agent(first.agent as usize), first),
            _ => row.exact(first.chore as usize),
        };
        if !cost.is_zero() {
            memory::push(&mut chores, (is_forbidden, cost, first.chore, Exact::from_count(copies)))?;
        }
    }
    chores.sort_unstable_by(|a, b| b.cmp(a));
    for alike in chores.chunk_by(|a, b| a.0 == b.0) {
        let mut owed = Exact::ZERO;
        for (place, (_, cost, chore, copies)) in alike.iter().enumerate() {
            owed = (&owed + &(&(cost * copies) * part)).reduced();
            let half = Exact::from_ratio(u64::from(place + 1 == alike.len()), 2);
            let due = (&(&owed / cost) + &half).min(Exact::from_count(u64::MAX.into()));
            let copies = due.ceil() - u128::from(Exact::from_count(due.ceil()) > due);
            if copies > 0 {
                owed = &owed - &(cost * &Exact::from_count(copies)).min(owed.clone());
                memory::push(shares, Share { agent: agent as u32, chore: *chore, copies: copies as u64 })?;
            }
        }
    }
    Ok(())
}
