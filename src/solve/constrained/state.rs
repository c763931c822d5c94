//! An allocation that may break constraints, with its penalised objective. Changes are tried, and then kept or undone.
//!
//! Copies that nobody holds are the *pool*. No change passes a pin, a forbidden pair, a cap on copies, a day's cap or a chore's most cover.

use super::costs::Costs;
use super::graph::Graph;
use crate::Share;
use crate::allocation::MoveCosts;
use crate::halt::{Halt, Result};
use crate::instance::Constrained;
use crate::meter::Meter;
use crate::solve::tuning::annealing::MOST_PAY;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

#[derive(Clone, Copy, Default)]
pub struct Pair {
    /// What a copy adds to its holder's load; and its reduced cost, in mean chores.
    pub load: f64,
    pub pay: f32,
    pub held: u32,
    pub least: u32,
    pub most: u32,
    /// In the previous plan.
    pub had: u32,
    /// In its agent's bundle.
    place: u32,
}

/// One constraint of one agent.
#[derive(Clone, Copy)]
pub struct Row {
    pub sum: i64,
    least: i64,
    most: i64,
    /// Of its violation, for each unit of the sum.
    pub weight: f32,
    pub is_listed: bool,
}

impl Row {
    /// What the sum must rise by to be within its bounds, or fall by.
    #[inline]
    pub fn lack(&self) -> i64 {
        self.sum.max(self.least).min(self.most).saturating_sub(self.sum)
    }
}

#[derive(Clone, Copy)]
pub struct Cover {
    pub move_cost: i64,
    pub count: u32,
    pub least: u32,
    pub wanted: u32,
    pub most: u32,
    /// Of each copy below the least.
    pub weight: f32,
    is_listed: bool,
}

/// What one more of each thing adds to the objective.
#[derive(Clone, Copy, Default)]
pub struct Prices {
    pub unfilled: f64,
    pub extra: f64,
    /// The least weight of a violation by one mean amount.
    pub violation: f64,
    pub pay: f64,
    /// For a copy that an agent has gained or lost since the previous plan.
    pub change: f64,
    /// A load is penalised above this target, by its agent's weight.
    pub target: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// Since the last change that was kept.
    pub value: f64,
    /// The rows outside their bounds, and the copies below a chore's least.
    pub violations: i64,
    pub unfilled: i64,
    pub extra: i64,
    pub pay: f64,
    /// Since the previous plan, each copy times its move cost.
    pub lost: i64,
    pub gained: i64,
}

#[derive(Clone, Copy)]
pub struct Change {
    pub agent: u32,
    pub chore: u32,
    pub copies: i32,
    old_load: f64,
}

/// A point to which changes can be undone.
#[derive(Clone, Copy)]
pub struct Mark {
    pub totals: Totals,
    pub changes: usize,
    broken: usize,
}

pub struct State<'a> {
    pub graph: &'a Graph,
    pub prices: Prices,
    pub totals: Totals,
    /// By agent and chore.
    pub pairs: Vec<Pair>,
    pub cover: Vec<Cover>,
    /// For each agent: where its rows start, its load, and the weight of that above the target.
    pub first_rows: Vec<usize>,
    pub loads: Vec<f64>,
    pub load_weights: Vec<f64>,
    /// The part of each load that is history.
    past_loads: Vec<f64>,
    pub rows: Vec<Row>,
    /// By agent and set, the copies held; and by agent and day, the chore or `NONE`.
    in_set: Vec<u32>,
    on_day: Vec<u32>,
    /// Since the last changes that were kept: all others, and the agents and rows whose violation they have raised.
    pub trail: Vec<Change>,
    pub broken: Vec<(u32, u32)>,
    /// As of the last changes that were kept. The last two lists may have more than they should.
    pub bundles: Vec<Vec<u32>>,
    pub holders: Vec<Vec<u32>>,
    pub violated: Vec<(u32, u32)>,
    pub unfilled: Vec<u32>,
    /// 1 ÷ the mean move cost.
    per_move_cost: f64,
    /// In updates of a sum, or what takes as long.
    pub work: u64,
}

impl<'a> State<'a> {
    /// Nobody holds anything yet, not even the pins. Each agent's cost counts by its `slowness` for the load, and by its factor for the pay.
    pub fn new(
        problem: &Constrained,
        graph: &'a Graph,
        costs: &Costs,
        [slowness, factors]: [&[f64]; 2],
        meter: &mut Meter,
    ) -> Result<Self> {
        let (agents, chores) = (problem.model.agents(), problem.model.chores());
        let cover = |chore: usize| {
            let [least, wanted, most] =
                [&problem.least, &problem.wanted, &problem.model.copies].map(|it| it.of(chore) as u32);
            Cover { count: 0, least, wanted, most, move_cost: 1, weight: 0.0, is_listed: true }
        };
        let past_loads = || memory::collect(costs.past.iter().zip(slowness).map(|(past, it)| past[0] * it));
        let mut state = Self {
            graph,
            prices: Prices::default(),
            totals: Totals::default(),
            pairs: memory::with_capacity(agents * chores)?,
            cover: meter.tabulate(chores, cover)?,
            first_rows: memory::with_capacity(agents)?,
            loads: past_loads()?,
            past_loads: past_loads()?,
            load_weights: memory::filled(agents, 0.0)?,
            rows: memory::with_capacity((0..agents).map(|it| graph.contract_of(it).constraints.len()).sum())?,
            in_set: meter.filled(agents * graph.members.keys(), 0)?,
            on_day: meter.filled(agents * graph.days, NONE)?,
            trail: Vec::new(),
            broken: Vec::new(),
            bundles: memory::filled(agents, Vec::new())?,
            holders: memory::filled(chores, Vec::new())?,
            violated: Vec::new(),
            unfilled: memory::collect(0..chores as u32)?,
            per_move_cost: 1.0,
            work: 0,
        };
        let mut cheapest = memory::filled(chores, f64::INFINITY)?;
        for (agent, factor) in factors.iter().enumerate() {
            cheapest
                .iter_mut()
                .zip(costs.of(agent))
                .for_each(|(least, cost)| *least = least.min(cost * factor));
        }
        for agent in 0..agents {
            meter.poll(8 * chores)?;
            state.pairs.extend(costs.of(agent).iter().enumerate().map(|(chore, cost)| Pair {
                load: cost * slowness[agent],
                pay: (cost * factors[agent] - cheapest[chore]).min(MOST_PAY) as f32,
                most: problem.whole_cap(agent, chore) as u32,
                place: NONE,
                ..Pair::default()
            }));
            state.add_rows(problem, agent)?;
        }
        for chore in &state.cover {
            state.totals.violations += i64::from(chore.least);
            state.totals.unfilled += i64::from(chore.wanted);
        }
        Ok(state)
    }

    fn add_rows(&mut self, problem: &Constrained, agent: usize) -> Result<()> {
        self.first_rows.push(self.rows.len());
        for &constraint in &self.graph.contract_of(agent).constraints {
            let [least, most] = problem.constraints[constraint as usize].bounds.of(agent);
            let row = Row { sum: 0, least, most, weight: 0.0, is_listed: !(least..=most).contains(&0) };
            if row.is_listed {
                memory::push(&mut self.violated, (agent as u32, self.rows.len() as u32))?;
                self.totals.violations += 1;
            }
            self.rows.push(row);
        }
        Ok(())
    }

    /// Before it has a previous plan.
    pub fn set_move_costs(&mut self, costs: MoveCosts) {
        (0..).zip(&mut self.cover).for_each(|(chore, it)| it.move_cost = costs.of(chore) as i64);
        let sum = self.cover.iter().map(|it| it.move_cost as f64).sum::<f64>();
        self.per_move_cost = self.cover.len() as f64 / sum.max(1.0);
    }

    /// From now on the agent takes nothing that it does not hold, and its load does not count.
    pub fn freeze(&mut self, agent: usize) {
        let chores = self.cover.len();
        self.pairs[agent * chores..][..chores].iter_mut().for_each(|pair| pair.most = pair.held);
        self.past_loads[agent] -= core::mem::take(&mut self.loads[agent]);
    }

    pub fn agents(&self) -> usize {
        self.loads.len()
    }

    #[inline]
    pub fn pair(&self, agent: usize, chore: u32) -> &Pair {
        &self.pairs[agent * self.cover.len() + chore as usize]
    }

    /// The constraint of one of an agent's rows.
    #[inline]
    pub fn constraint(&self, agent: usize, row: usize) -> usize {
        self.graph.contract_of(agent).constraints[row - self.first_rows[agent]] as usize
    }

    /// The copies of a source that an agent holds.
    #[inline]
    pub fn held(&self, agent: usize, source: u32) -> u32 {
        match (source as usize).checked_sub(self.cover.len()) {
            Some(set) => self.in_set[agent * self.graph.members.keys() + set],
            None => self.pair(agent, source).held,
        }
    }

    /// The agent's chore, or `NONE`, as it is for a day that is `NONE`.
    #[inline]
    pub fn on_day(&self, agent: usize, day: u32) -> u32 {
        if day == NONE { NONE } else { self.on_day[agent * self.graph.days + day as usize] }
    }

    pub fn shares(&self) -> impl Iterator<Item = Share> + Clone {
        let share = |agent: u32, chore: u32| Share {
            agent,
            chore,
            copies: self.pair(agent as usize, chore).held.into(),
        };
        (0..)
            .zip(&self.bundles)
            .flat_map(move |(agent, bundle)| bundle.iter().map(move |&chore| share(agent, chore)))
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { totals: self.totals, changes: self.trail.len(), broken: self.broken.len() }
    }

    /// Gives an agent copies from the pool, or takes some from it. On a day, the new chore may come before the old one goes.
    #[inline]
    pub fn change(&mut self, agent: usize, chore: u32, copies: i32) -> Result<()> {
        let (totals, prices, more) = (&mut self.totals, &self.prices, i64::from(copies));
        let (pair, cover) =
            (&self.pairs[agent * self.cover.len() + chore as usize], &self.cover[chore as usize]);
        let shortfall = |have: u32, need: u32| {
            (i64::from(need) - i64::from(have) - more).max(0) - (i64::from(need) - i64::from(have)).max(0)
        };
        let (lost, unfilled, short) = (
            shortfall(pair.held, pair.had),
            shortfall(cover.count, cover.wanted),
            shortfall(cover.count, cover.least),
        );
        let (gained, extra, pay) = (more + lost, more + unfilled, f64::from(copies) * f64::from(pair.pay));
        let (lost, gained) = (lost * cover.move_cost, gained * cover.move_cost);
        let (old_load, load) = (self.loads[agent], self.loads[agent] + f64::from(copies) * pair.load);
        let above = |load: f64| if load > prices.target { load - prices.target } else { 0.0 };
        totals.value += prices.unfilled * unfilled as f64
            + prices.extra * extra as f64
            + f64::from(cover.weight) * short as f64
            + prices.pay * pay
            + prices.change * self.per_move_cost * (lost + gained) as f64
            + self.load_weights[agent] * (above(load) - above(old_load));
        (totals.violations, totals.unfilled, totals.extra) =
            (totals.violations + short, totals.unfilled + unfilled, totals.extra + extra);
        (totals.pay, totals.lost, totals.gained) =
            (totals.pay + pay, totals.lost + lost, totals.gained + gained);
        self.loads[agent] = load;
        memory::push(&mut self.trail, Change { agent: agent as u32, chore, copies, old_load })?;
        self.count::<true>(agent, chore, copies)
    }

    /// Updates all that is counted, and `WITH_TOTALS` what the rows add to those.
    #[inline]
    fn count<const WITH_TOTALS: bool>(&mut self, agent: usize, chore: u32, copies: i32) -> Result<()> {
        let (graph, chores, first) = (self.graph, self.cover.len(), self.first_rows[agent]);
        let (pair, cover) =
            (&mut self.pairs[agent * chores + chore as usize], &mut self.cover[chore as usize]);
        (pair.held, cover.count) =
            (pair.held.wrapping_add_signed(copies), cover.count.wrapping_add_signed(copies));
        let day = graph.day_of[chore as usize];
        if day != NONE {
            let slot = &mut self.on_day[agent * graph.days + day as usize];
            *slot = if copies > 0 {
                chore
            } else if *slot == chore {
                NONE
            } else {
                *slot
            };
        }
        let (contract, Self { rows, totals, broken, work, in_set, .. }) =
            (graph.contract_of(agent), &mut *self);
        let mut pass_on = |source: usize, times: i64| {
            let edges = contract.rows.of(source);
            *work += edges.len() as u64;
            for &(row, amount) in edges {
                let (place, row) = (first + row as usize, &mut rows[first + row as usize]);
                let old = row.lack().unsigned_abs();
                row.sum += amount * times;
                let new = row.lack().unsigned_abs();
                if WITH_TOTALS && old != new {
                    totals.value += f64::from(row.weight) * new.wrapping_sub(old) as i64 as f64;
                    totals.violations += i64::from(new > 0) - i64::from(old > 0);
                    if new > old {
                        memory::push(broken, (agent as u32, place as u32))?;
                    }
                }
            }
            Ok::<_, Halt>(())
        };
        pass_on(chore as usize, copies.into())?;
        let (in_set, sets) = (&mut in_set[agent * graph.members.keys()..], graph.sets.of(chore as usize));
        for &set in sets {
            let held = &mut in_set[set as usize];
            let was_empty = *held == 0;
            *held = held.wrapping_add_signed(copies);
            if was_empty || *held == 0 {
                pass_on(chores + set as usize, copies.signum().into())?;
            }
        }
        self.work += 6 + 2 * sets.len() as u64;
        Ok(())
    }

    #[inline]
    pub fn undo(&mut self, mark: &Mark) -> Result<()> {
        for place in (mark.changes..self.trail.len()).rev() {
            let Change { agent, chore, copies, old_load } = self.trail[place];
            self.count::<false>(agent as usize, chore, -copies)?;
            self.loads[agent as usize] = old_load;
        }
        self.trail.truncate(mark.changes);
        self.broken.truncate(mark.broken);
        self.totals = mark.totals;
        Ok(())
    }

    /// Adds up an agent's load afresh. There is no trail.
    pub fn recount(&mut self, agent: usize) {
        let pairs = self.bundles[agent].iter().map(|&it| self.pair(agent, it));
        self.loads[agent] =
            pairs.map(|it| it.load * f64::from(it.held)).sum::<f64>() + self.past_loads[agent];
        self.work += self.bundles[agent].len() as u64;
    }

    /// Keeps all changes.
    pub fn keep(&mut self) -> Result<()> {
        let chores = self.cover.len();
        self.work += 8 * self.trail.len() as u64;
        for &Change { agent, chore, .. } in &self.trail {
            let (pairs, bundle, holders) = (
                &mut self.pairs[agent as usize * chores..],
                &mut self.bundles[agent as usize],
                &mut self.holders[chore as usize],
            );
            match pairs[chore as usize] {
                Pair { held: 1.., place: NONE, .. } => {
                    pairs[chore as usize].place = bundle.len() as u32;
                    memory::push(bundle, chore)?;
                    memory::push(holders, agent)?;
                }
                Pair { held: 0, place, .. } if place != NONE => {
                    pairs[bundle[bundle.len() - 1] as usize].place = place;
                    pairs[bundle.swap_remove(place as usize) as usize].place = NONE;
                    holders.retain(|&it| it != agent);
                }
                _ => {}
            }
            let cover = &mut self.cover[chore as usize];
            if cover.count < cover.wanted && !core::mem::replace(&mut cover.is_listed, true) {
                memory::push(&mut self.unfilled, chore)?;
            }
        }
        while let Some(Change { agent, old_load, .. }) = self.trail.pop() {
            // A load that has fallen far has lost its digits.
            if self.loads[agent as usize] < old_load / 1024.0 {
                self.recount(agent as usize);
            }
        }
        for (agent, place) in self.broken.drain(..) {
            let row = &mut self.rows[place as usize];
            if row.lack() != 0 && !core::mem::replace(&mut row.is_listed, true) {
                memory::push(&mut self.violated, (agent, place))?;
            }
        }
        self.totals.value = 0.0;
        Ok(())
    }

    /// Afterwards the search's draws from its lists depend on the allocation alone, and not on the way to it. There is no trail.
    pub fn sort_lists(&mut self) {
        (0..self.violated.len()).rev().for_each(|place| _ = self.violated_at(place));
        (0..self.unfilled.len()).rev().for_each(|place| _ = self.unfilled_at(place));
        self.violated.sort_unstable();
        self.unfilled.sort_unstable();
    }

    /// The violated row at some place in the list. If it is not violated any more, it leaves the list instead.
    #[inline]
    pub fn violated_at(&mut self, place: usize) -> Option<(usize, usize)> {
        let (agent, row) = *self.violated.get(place)?;
        let is_violated = self.rows[row as usize].lack() != 0;
        if !is_violated {
            self.rows[self.violated.swap_remove(place).1 as usize].is_listed = false;
        }
        is_violated.then_some((agent as usize, row as usize))
    }

    /// The same for chores with unfilled copies. One that only a trial has filled stays.
    #[inline]
    pub fn unfilled_at(&mut self, place: usize) -> Option<u32> {
        let chore = *self.unfilled.get(place)?;
        let cover = &mut self.cover[chore as usize];
        if cover.count >= cover.wanted && self.trail.is_empty() {
            cover.is_listed = false;
            self.unfilled.swap_remove(place);
        }
        (cover.count < cover.wanted).then_some(chore)
    }
}
