//! The greedy construction: assigns the copies that nobody holds, the largest first. A chore's size is the mean of the
//! loads that it would make.
//!
//! Each copy goes to the agent that would end lowest, of those that the rules let take it. With a *cap* it goes to the
//! agent with the least cost ÷ rate among those that stay under the cap, if there is one.
//!
//! Agents of one type and weight are a *class*, of which only the lowest is asked. Two short cuts keep huge instances quick,
//! and depart a little from greedy: agents of similar weights share a class, and copies go in batches until the last few.

use super::settings::Settings;
use crate::Share;
use crate::halt::Result;
use crate::instance::{Reduction, listed};
use crate::meter::Meter;
use crate::number::Estimate;
use crate::solve::apportion::{Taker, fill};
use crate::solve::presolve::previous::Holders;
use crate::solve::state::{Activities, Bundles, Problem, Scaled};
use crate::solve::tuning::greedy::{AFFORDABLE, BULK, CLASSES, SHARES, SINGLY, SPARE_SHARES};
use crate::solve::tuning::{CHORE_BLOCK, HOLDING_BLOCK, NEAR_BOUND};
use crate::util::{NONE, QuickQueue, Random, memory, sorted_roughly};
use alloc::vec::Vec;
use core::ops::Range;

pub(super) struct Greedy<'a> {
    problem: Problem<'a, f64>,
    reduction: &'a Reduction,
    /// Of the copies that have an agent.
    activities: Option<Activities<'a>>,
    mixes: bool,
    /// The chores with copies to assign, in order, with their sizes.
    chores: Vec<(u32, f32)>,
    /// The copies of each chore that have an agent; empty if none has.
    assigned: Vec<u64>,
    is_in_batches: bool,
    /// By type and then weight.
    entries: Vec<Entry>,
    classes: Vec<Class>,
    /// Where each type's classes start, and then the end.
    class_starts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    agent: u32,
    /// Decides ties.
    rank: u32,
    class: u32,
    per_weight: f64,
    load: f64,
}

#[derive(Clone)]
struct Class {
    ty: usize,
    entries: Range<usize>,
    /// Its lowest entry, and that one's place.
    first: Entry,
    place: usize,
}

impl<'a> Greedy<'a> {
    pub fn new(
        scaled: &'a Scaled,
        bundles: &Bundles,
        activities: Option<Activities<'a>>,
        mixes: bool,
        meter: &mut Meter,
    ) -> Result<Self> {
        let problem = scaled.problem();
        let (model, agents) = (problem.model, 0..problem.model.agents());
        let mut costs = meter.tabulate(agents.len(), |agent| problem.pinned_cost(agent))?;
        let mut assigned = memory::filled(if bundles.holdings().is_empty() { 0 } else { model.chores() }, 0)?;
        for holding in bundles.holdings() {
            meter.poll(1)?;
            assigned[holding.chore as usize] += holding.copies;
            costs[holding.agent as usize] += problem
                .cost(bundles.type_at(holding.agent as usize), holding.chore as usize)
                * holding.copies as f64;
        }
        let mut greedy = Self {
            problem,
            reduction: scaled.task.reduction(),
            activities,
            mixes,
            chores: Vec::new(),
            assigned,
            is_in_batches: false,
            entries: memory::with_capacity(agents.len())?,
            classes: Vec::new(),
            class_starts: memory::filled(model.types() + 1, 0)?,
        };
        greedy.sort_chores(meter)?;
        let shares = greedy
            .chores
            .iter()
            .map(|&(chore, _)| greedy.copies(chore).min(agents.len() as u64))
            .sum::<u64>();
        greedy.is_in_batches =
            shares > (SPARE_SHARES + SHARES[0] * model.chores() + SHARES[1] * agents.len()) as u64;
        for ty in 0..model.types() {
            greedy.add_classes(ty, &costs, meter)?;
            greedy.class_starts[ty + 1] = greedy.classes.len() as u32;
        }
        Ok(greedy)
    }

    #[inline]
    fn copies(&self, chore: u32) -> u64 {
        self.problem.model.copies.of(chore as usize) - self.assigned.get(chore as usize).unwrap_or(&0)
    }

    fn sort_chores(&mut self, meter: &mut Meter) -> Result<()> {
        let (problem, model) = (self.problem, self.problem.model);
        let chores = memory::gather((0..model.chores() as u32).filter(|&chore| self.copies(chore) > 0))?;
        let mut sums = meter.filled(chores.len(), [0.0; 2])?;
        let slowness = |ty: usize| problem.agents(ty).map(|agent| problem.per_weight(agent)).sum::<f64>();
        let weights = meter.tabulate(model.types(), |ty| [slowness(ty), problem.agents(ty).len() as f64])?;
        let mut at = 0;
        for run in chores.chunk_by(|a, b| a + 1 == *b).flat_map(|run| run.chunks(HOLDING_BLOCK)) {
            let start = run[0] as usize;
            model.costs.for_runs(start..start + run.len(), |ty, first, places| {
                let ([slowness, count], costs) = (weights[ty], &model.costs.table.values.doubles()[places]);
                for (sum, &cost) in sums[at + first - start..].iter_mut().zip(costs) {
                    if cost < f64::INFINITY {
                        *sum = [sum[0] + cost * slowness, sum[1] + count];
                    }
                }
                meter.poll(costs.len())
            })?;
            at += run.len();
        }
        let size = |at: usize| sums[at][0] / sums[at][1];
        let order = sorted_roughly(chores.len(), &|at| 1.0 / size(at), meter)?;
        let largest = order.first().map_or(1.0, |&at| size(at as usize));
        let entry =
            |&at: &u32| (chores[at as usize], ((size(at as usize) / largest) as f32).max(f32::MIN_POSITIVE));
        self.chores = meter.tabulate(order.len(), |rank| entry(&order[rank]))?;
        Ok(())
    }

    fn add_classes(&mut self, ty: usize, costs: &[f64], meter: &mut Meter) -> Result<()> {
        let (problem, agents, start) = (self.problem, self.problem.agents(ty), self.entries.len());
        let per_weight = |at: usize| problem.per_weight(agents.start + at);
        let order = sorted_roughly(agents.len(), &per_weight, meter)?;
        let entry = |&at: &u32| {
            let (agent, per_weight) = (agents.start + at as usize, per_weight(at as usize));
            Entry {
                agent: agent as u32,
                rank: self.reduction.rank(agent),
                class: 0,
                per_weight,
                load: costs[agent] * per_weight,
            }
        };
        meter.in_runs(order.len(), |run| self.entries.extend(order[run].iter().map(entry)))?;
        // Weights are alike if they agree in their leading bits, of which there are as many as can be afforded.
        let most = CLASSES.max(AFFORDABLE / (self.chores.len() * problem.model.types()).max(1));
        let is_alike = |shift: u32| {
            move |a: &Entry, b: &Entry| (a.per_weight.to_bits() ^ b.per_weight.to_bits()) >> shift == 0
        };
        let entries = &mut self.entries[start..];
        let shift = [0]
            .into_iter()
            .chain(40..63)
            .find(|&shift| entries.chunk_by(is_alike(shift)).nth(most).is_none());
        let mut place = start;
        for class in entries.chunk_by_mut(is_alike(shift.unwrap_or(63))) {
            class.iter_mut().for_each(|entry| entry.class = self.classes.len() as u32);
            memory::push(
                &mut self.classes,
                Class { ty, entries: place..place + class.len(), first: class[0], place },
            )?;
            place += class.len();
        }
        Ok(())
    }

    /// The better outcome without a cap and with the bound for one, if its makespan is below `to_beat`. A complete one
    /// is better than any other.
    pub fn best(
        &self,
        settings: &Settings,
        mut to_beat: f64,
        meter: &mut Meter,
    ) -> Result<Option<Completion>> {
        let (mut best, Settings { rates, bound, .. }) = (None, *settings);
        for cap in [0.0, bound] {
            let is_worthwhile =
                rates.len() > 1 && to_beat > (1.0 + NEAR_BOUND) * bound && meter.stop().is_none();
            if cap == 0.0 || is_worthwhile {
                let mut round = Round::new(self, rates, cap, meter)?;
                if round.assign_all(to_beat, meter)?
                    && (best.is_none() || round.outcome.unassigned.is_empty())
                {
                    to_beat = if round.outcome.unassigned.is_empty() { round.makespan } else { to_beat };
                    best = Some(round.outcome);
                }
            }
        }
        Ok(best)
    }
}

pub(super) struct Completion {
    pub holders: Holders,
    /// The chores that no agent had room for, with their copies.
    pub unassigned: Vec<(u32, u64)>,
}

struct Round<'g, 'a> {
    greedy: &'g Greedy<'a>,
    per_rate: Vec<f64>,
    cap: f64,
    entries: Vec<Entry>,
    classes: Vec<Class>,
    /// In a sparse table, those that can do the present chore.
    open: Vec<u32>,
    queue: QuickQueue,
    activities: Option<Activities<'a>>,
    /// The copies that have no agent yet. The last of them are kept for agents below their least.
    left: u64,
    /// The places and the loads of the entries that have no room for the present chore. They count as infinitely loaded.
    blocked: Vec<(usize, f64)>,
    random: Random,
    outcome: Completion,
    makespan: f64,
}

impl<'g, 'a> Round<'g, 'a> {
    fn new(greedy: &'g Greedy<'a>, rates: &[f64], cap: f64, meter: &mut Meter) -> Result<Self> {
        let entries = meter.tabulate(greedy.entries.len(), |place| greedy.entries[place])?;
        let (mut classes, mut queue) =
            (memory::collect(greedy.classes.iter().cloned())?, QuickQueue::new(entries.len(), meter)?);
        for class in &mut classes {
            class.place = queue.fill(class.entries.clone(), |place| entries[place].load);
            class.first = entries[class.place];
        }
        let holders =
            Holders { owners: meter.filled(greedy.problem.model.chores(), NONE)?, shares: Vec::new() };
        let activities =
            greedy.activities.as_ref().map(|it| it.with(core::iter::empty(), meter)).transpose()?;
        Ok(Self {
            greedy,
            per_rate: memory::collect(rates.iter().map(|rate| 1.0 / rate))?,
            cap,
            makespan: entries.iter().fold(0.0, |makespan, it| it.load.max(makespan)),
            entries,
            classes,
            open: Vec::new(),
            queue,
            left: activities.as_ref().map_or(0, |_| greedy.chores.iter().map(|it| greedy.copies(it.0)).sum()),
            activities,
            blocked: Vec::new(),
            random: Random(meter.options.seed),
            outcome: Completion { holders, unassigned: Vec::new() },
        })
    }

    /// Returns false as soon as the makespan reaches `to_beat`.
    fn assign_all(&mut self, to_beat: f64, meter: &mut Meter) -> Result<bool> {
        let (greedy, model) = (self.greedy, self.greedy.problem.model);
        let width = if model.costs.is_sparse() { 1 } else { CHORE_BLOCK };
        let mut columns = memory::filled(model.types() * width.min(greedy.chores.len()), 0.0)?;
        let bulk = |&(chore, size): &(u32, f32)| f64::from(size) * greedy.copies(chore) as f64;
        let mut left = if greedy.is_in_batches { greedy.chores.iter().map(bulk).sum() } else { 0.0 };
        for block in greedy.chores.chunks(width) {
            self.read(block, &mut columns)?;
            for (sized, costs) in block.iter().zip(columns.chunks(model.types())) {
                // A batch is half of an agent's part of what comes after this chore.
                left -= bulk(sized);
                self.assign(
                    sized.0,
                    costs,
                    (left / f64::from(sized.1) / (2 * model.agents()) as f64) as u64,
                    meter,
                )?;
                if self.makespan >= to_beat {
                    return Ok(false);
                }
            }
        }
        Ok(self.makespan < to_beat)
    }

    /// Writes a column for each chore. From a sparse table comes one chore at a time, with the costs of the open classes only.
    fn read(&mut self, block: &[(u32, f32)], columns: &mut [f64]) -> Result<()> {
        let (problem, model, starts) =
            (self.greedy.problem, self.greedy.problem.model, &self.greedy.class_starts);
        if model.costs.is_sparse() {
            self.open.clear();
            return problem.column(block[0].0 as usize).try_for_each(|(ty, cost)| {
                columns[ty] = cost;
                (starts[ty]..starts[ty + 1]).try_for_each(|class| memory::push(&mut self.open, class))
            });
        }
        for ty in 0..model.types() {
            let row = model.costs.of_type(ty).doubles();
            (columns[ty..].iter_mut().step_by(model.types()).zip(block))
                .for_each(|(cost, it)| *cost = row[it.0 as usize]);
        }
        Ok(())
    }

    #[inline]
    fn open_list(&self) -> Option<&[u32]> {
        self.greedy.problem.model.costs.is_sparse().then_some(&self.open)
    }

    /// They include all that can do the present chore.
    #[inline]
    fn open_classes(&self) -> impl ExactSizeIterator<Item = &Class> {
        listed(self.open_list(), self.classes.len()).map(|class| &self.classes[class])
    }

    /// `costs` has the chore's for each type.
    #[inline]
    fn assign(&mut self, chore: u32, costs: &[f64], batch: u64, meter: &mut Meter) -> Result<()> {
        let (mut copies, classes) = (self.greedy.copies(chore), self.open_classes().len());
        let agents = match self.open_list() {
            Some(_) => self.open_classes().map(|it| it.entries.len()).sum::<usize>().max(1),
            None => self.entries.len(),
        } as u64;
        let batch = batch.clamp(1, copies);
        if self.activities.is_none() && (copies / batch).saturating_mul(classes as u64) > BULK * agents {
            self.fill_up(chore, costs, copies / batch, batch, meter)?;
            copies %= batch;
        }
        while copies > 0 {
            meter.poll(4 + classes)?;
            let wanted = batch.max(copies / (SINGLY * agents)).min(copies);
            let Some((place, room)) = self.best_taker(chore, costs, wanted as f64)? else {
                memory::push(&mut self.outcome.unassigned, (chore, copies))?;
                break;
            };
            self.give(place, chore, costs, wanted.min(room))?;
            copies -= wanted.min(room);
        }
        while let Some((place, load)) = self.blocked.pop() {
            self.set_load(place, load, 0.0);
        }
        Ok(())
    }

    /// The place of the entry that gets so many copies, and its room for them.
    #[inline]
    fn best_taker(&mut self, chore: u32, costs: &[f64], count: f64) -> Result<Option<(usize, u64)>> {
        let (mut least, mut best, mut at) = ((f64::INFINITY, f64::INFINITY, 0), None, 0);
        let (is_sparse, len) = (self.open_list().is_some(), self.open_classes().len());
        while at < len {
            let Class { ty, first, place, .. } =
                self.classes[if is_sparse { self.open[at] as usize } else { at }];
            let end = first.load + costs[ty] * count * first.per_weight;
            let ask = if end <= self.cap { costs[ty] * self.per_rate[ty] } else { f64::INFINITY };
            if (ask, end, first.rank) < least {
                let (agent, mut room) = (first.agent as usize, u64::MAX);
                if let Some(activities) = &self.activities {
                    let spare = self.left.saturating_sub(activities.violation().lack);
                    let for_any = activities.room(agent).min(activities.lack(agent) + spare);
                    room = for_any.min(activities.room_for(agent, chore));
                    if room == 0 {
                        (for_any > 0)
                            .then(|| memory::push(&mut self.blocked, (place, first.load)))
                            .transpose()?;
                        self.set_load(place, f64::INFINITY, 0.0);
                        continue;
                    }
                }
                (least, best) = ((ask, end, first.rank), Some((place, room)));
            }
            at += 1;
        }
        Ok(best)
    }

    /// Gives out many batches at once, as greedy would one by one.
    fn fill_up(
        &mut self,
        chore: u32,
        costs: &[f64],
        batches: u64,
        batch: u64,
        meter: &mut Meter,
    ) -> Result<()> {
        let places = self.open_classes().flat_map(|class| class.entries.clone());
        let mut takers = memory::gather(places.filter_map(|place| {
            let (index, entry) = (place as u32, &self.entries[place]);
            let rise = costs[self.classes[entry.class as usize].ty] * batch as f64 * entry.per_weight;
            let (level, rise) = (Estimate::new(entry.load + rise), Estimate::new(rise));
            (rise < Estimate::INFINITY).then_some(Taker { index, level, rise, copies: 0 })
        }))?;
        fill(&mut takers, batches.into(), meter)?;
        let mut takers = takers.iter().filter(|taker| taker.copies > 0);
        takers
            .try_for_each(|taker| self.give(taker.index as usize, chore, costs, taker.copies as u64 * batch))
    }

    /// In the queue, the entry counts as so much `more` loaded.
    #[inline]
    fn set_load(&mut self, place: usize, load: f64, more: f64) {
        self.entries[place].load = load;
        let class = &mut self.classes[self.entries[place].class as usize];
        class.place = self.queue.update(class.entries.clone(), place, load + more);
        class.first = self.entries[class.place];
    }

    #[inline]
    fn give(&mut self, place: usize, chore: u32, costs: &[f64], copies: u64) -> Result<()> {
        let Entry { agent, class, per_weight, load, .. } = self.entries[place];
        let cost = costs[self.classes[class as usize].ty];
        let load = load + cost * copies as f64 * per_weight;
        let mixes = self.greedy.mixes && self.greedy.copies(chore) > 1;
        let more = if mixes { cost * per_weight * self.random.unit() / 2.0 } else { 0.0 };
        self.makespan = self.makespan.max(load);
        self.set_load(place, load, more);
        if let Some(activities) = &mut self.activities {
            activities.add(agent as usize, chore, copies as i64);
            self.left -= copies;
        }
        let Holders { owners, shares } = &mut self.outcome.holders;
        match shares.last_mut().filter(|last| (last.agent, last.chore) == (agent, chore)) {
            Some(last) => last.copies += copies,
            None if self.greedy.copies(chore) == 1 => owners[chore as usize] = agent,
            None => memory::push(shares, Share { agent, chore, copies })?,
        }
        Ok(())
    }
}
