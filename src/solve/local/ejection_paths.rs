//! Lowers the most loaded agent, again and again, by a best-first search for an ejection chain. It is for sparse tables, where an agent has few
//! transfers, and random chains seldom start at the few agents that matter.
//!
//! The first transfer takes a copy from the top. Each taker that this brings above a target passes on a copy that is large enough, until one stays
//! below the target. A chain is judged by its reduced costs, the excess at its end, and its moves. It keeps the rules as a whole.

use super::schedule::Schedule;
use super::settings::Settings;
use super::space::{Exchange, SearchSpace};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::tuning::ejection_paths::{MOVE, TRIES, WORK};
use crate::util::{Heaps, NONE};
use alloc::vec::Vec;

/// The last transfer of a chain, and what the chain comes to.
#[derive(Clone, Copy)]
struct Link {
    holding: u32,
    /// The search that has made it, and whether its taker has gone on.
    search: u32,
    is_closed: bool,
    /// The value, with the excess at the end.
    key: f64,
    /// The taker's load with that copy.
    load: f64,
    value: f64,
    moves: u128,
}

struct Search<'s> {
    settings: &'s Settings<'s>,
    /// By taker.
    links: Vec<Link>,
    open: Heaps<f64, false>,
    count: u32,
    /// The mean weight ÷ rate.
    multiplier: f64,
}

/// Goes on until the goal is reached, the top cannot be lowered, or the work is used. It leaves a dense table alone.
pub(super) fn lower_the_top(
    schedule: &mut Schedule<f64>,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<()> {
    let model = schedule.state().problem().model;
    if !model.costs.is_sparse() {
        return Ok(());
    }
    let budget = meter.budget((settings.effort * WORK.of(model) as f64) as u64);
    let (agents, mut tops) = (schedule.loads().len(), Heaps::<f64, true>::new(1, schedule.loads().len())?);
    let mut multipliers = 0.0;
    for agent in (0..agents).filter(|&agent| !schedule.is_frozen(agent)) {
        tops.insert(0, agent, schedule.loads()[agent])?;
        multipliers += 1.0
            / (settings.rates[schedule.state().bundles().type_at(agent)]
                * schedule.state().total(agent).per_weight);
    }
    let none = Link { holding: NONE, search: 0, is_closed: false, key: 0.0, load: 0.0, value: 0.0, moves: 0 };
    let mut search = Search {
        settings,
        links: meter.filled(agents, none)?,
        open: Heaps::new(1, agents)?,
        count: 0,
        multiplier: multipliers / agents as f64,
    };
    while let Some((top, &load)) =
        tops.first(0).filter(|it| it.1.exceeds(&settings.goal) && meter.has_left(budget))
    {
        let mut last = None;
        for (part, width) in TRIES {
            let target =
                (load - part * (load - settings.bound)).max(settings.goal).min(load / 1.0.loosened());
            last = last.map_or_else(|| search.run(schedule, top, target, width, meter), |it| Ok(Some(it)))?;
        }
        let Some(mut taker) = last else { break };
        loop {
            let holding = search.links[taker].holding;
            let giver = schedule.state().bundles().agent_of(holding);
            schedule.make(&Exchange::transfer(giver, taker, holding, 1), meter)?;
            [giver, taker].into_iter().for_each(|agent| tops.update(0, agent, schedule.loads()[agent]));
            if giver == top {
                break;
            }
            taker = giver;
        }
    }
    Ok(())
}

impl Search<'_> {
    /// The last taker of a chain, which may be the top itself. At most `width` agents pass a copy on.
    fn run(
        &mut self,
        schedule: &Schedule<f64>,
        top: usize,
        target: f64,
        width: usize,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        self.count += 1;
        self.open.clear();
        let start = Link {
            holding: NONE,
            load: schedule.loads()[top],
            value: 0.0,
            moves: schedule.moves(),
            ..self.links[top]
        };
        self.go_on(schedule, [top, top], start, target, meter)?;
        for _ in 0..width {
            let Some((agent, _)) = self.open.first(0) else { break };
            self.open.remove(0, agent);
            self.links[agent].is_closed = true;
            let link = self.links[agent];
            let chore = schedule.state().bundles().holding(link.holding).chore;
            let may_end = |first: u32| {
                schedule
                    .activities()
                    .is_none_or(|it| it.room_for(agent, chore) > 0 && it.repeats(top, &[(first, -1)]) > 0)
            };
            if agent == top || (link.load <= target && may_end(self.first_transfer(schedule, top, agent).0)) {
                return Ok(Some(agent));
            }
            self.go_on(schedule, [top, agent], link, target, meter)?;
        }
        Ok(None)
    }

    /// The chore that the top gives up on the chain to an agent, and what that takes from its load.
    fn first_transfer(&self, schedule: &Schedule<f64>, top: usize, mut agent: usize) -> (u32, f64) {
        let state = schedule.state();
        loop {
            let holding = self.links[agent].holding;
            agent = state.bundles().agent_of(holding);
            if agent == top {
                return (
                    state.bundles().holding(holding).chore,
                    state.unit_cost(holding) * state.total(top).per_weight,
                );
            }
        }
    }

    /// Offers each copy of the giver that would bring it down to the target, to the lowest agent of each type that can do it.
    fn go_on(
        &mut self,
        schedule: &Schedule<f64>,
        [top, giver]: [usize; 2],
        link: Link,
        target: f64,
        meter: &mut Meter,
    ) -> Result<()> {
        let (state, bundles, rates) = (schedule.state(), schedule.state().bundles(), self.settings.rates);
        let may_swap = |agent, [taken, given]: [u32; 2]| {
            taken != given
                && schedule.activities().is_none_or(|it| it.repeats(agent, &[(taken, 1), (given, -1)]) > 0)
        };
        let first = (giver != top).then(|| self.first_transfer(schedule, top, giver));
        let move_penalty = MOVE * self.multiplier * (schedule.loads()[top] - self.settings.bound);
        for holding in bundles.at_agent(giver) {
            meter.spend(4)?;
            let (chore, cost) = (bundles.holding(holding).chore, state.unit_cost(holding));
            let left = link.load - cost * state.total(giver).per_weight;
            let may_give = match first {
                Some(_) => left <= target && may_swap(giver, [bundles.holding(link.holding).chore, chore]),
                None => link.load.exceeds(&left),
            };
            let so_far = link.value + self.multiplier * (left - target).max(0.0)
                - cost / rates[bundles.type_at(giver)];
            for (ty, cost) in
                state.problem().column(chore as usize).take(if may_give { usize::MAX } else { 0 })
            {
                meter.spend(4)?;
                let closing = first.filter(|_| ty == bundles.type_at(top));
                let taker = if closing.is_some() { top } else { schedule.lowest_of(ty) };
                let load = schedule.loads()[taker] - closing.map_or(0.0, |it| it.1)
                    + cost * state.total(taker).per_weight;
                let [before, after] =
                    [giver, taker].map(|it| bundles.moves_at(holding, it, schedule.move_costs().of(chore)));
                let value = so_far + cost / rates[ty] + move_penalty * f64::from(after.cmp(&before) as i8);
                let (key, old) = (value + self.multiplier * (load - target).max(0.0), self.links[taker]);
                let (moves, is_known) = (link.moves + after - before, old.search == self.count);
                if taker == giver
                    || (is_known && (old.is_closed || old.key <= key))
                    || moves > self.settings.moves
                    || schedule.is_frozen(taker)
                    || closing.is_some_and(|it| load > target || !may_swap(top, [chore, it.0]))
                {
                    continue;
                }
                self.links[taker] =
                    Link { holding, search: self.count, is_closed: false, key, load, value, moves };
                if is_known { self.open.update(0, taker, key) } else { self.open.insert(0, taker, key)? }
            }
        }
        Ok(())
    }
}
