//! Branch and bound over how many copies of each chore go to each agent, the best-paid chore first. It leaves out the
//! allocations that cannot be better, or that mirror another.

use super::items::{Item, Items};
use super::settings::{Cutoff, ExactLoad, Settings};
use super::space::SearchSpace;
use crate::Share;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Exact, Scalar};
use crate::solve::state::Activities;
use crate::solve::tuning::optimise::FEW_ALLOCATIONS;
use crate::util::{memory, sorted_roughly};
use alloc::vec::Vec;

/// The most shares in an allocation, which is also the depth of the recursion.
const DEEPEST: usize = 48;

/// Items that differ only in their holder.
struct Class {
    /// One copy of them.
    unit: Item,
    copies: u64,
    /// Of the classes after this one: their copies, and the least that those are paid.
    later_copies: u64,
    later_pay: f64,
}

/// Of the shares so far.
#[derive(Clone, Copy)]
struct Sums {
    pay: f64,
    makespan: f64,
    moves: u128,
}

struct Search<'p, 'a> {
    all: &'p Items<'a>,
    settings: &'p Settings<'p>,
    classes: &'p [Class],
    activities: Option<Activities<'a>>,
    /// `None` once no allocation can be better.
    cutoff: Option<Cutoff>,
    exact_load: Option<&'p ExactLoad<'p>>,
    /// With that, the exact makespans of the pins alone and of the best allocation.
    exact: [Option<Exact>; 2],
    /// The allocation under way and the best one, with classes for chores.
    shares: Vec<Share>,
    best: Vec<Share>,
    best_makespan: f64,
    loads: Vec<f64>,
    multipliers: f64,
    work: u64,
}

/// Improves the allocation for so much work, or to the end if there are few allocations. Returns whether none is better still.
pub(super) fn exhaust<N: Scalar>(
    space: &mut dyn SearchSpace<N>,
    settings: &Settings,
    work: u64,
    meter: &mut Meter,
) -> Result<bool> {
    let Some((all, start)) = Items::whole(space, settings, 2 * DEEPEST, meter)? else { return Ok(false) };
    let (classes, agents) = (classes(&all, meter)?, all.agents.len() as u64);
    // The ways to put so many like things into so many boxes.
    let ways = |it: &Class| {
        (1..agents.min(it.copies.saturating_add(1)))
            .fold(1.0, |ways, box_| ways * (it.copies.max(agents - 1) as f64 + box_ as f64) / box_ as f64)
    };
    let is_cheap = classes.iter().map(ways).product::<f64>() <= FEW_ALLOCATIONS;
    let (work, cutoff) = (
        if is_cheap { u64::MAX } else { work },
        settings.cutoff(start.makespan, start.moves, all.other_moves),
    );
    let depth = classes.iter().map(|it| it.copies.min(agents)).sum::<u64>();
    if depth > DEEPEST as u64 || (cutoff.is_none() && !is_cheap) || depth * agents > work {
        return Ok(cutoff.is_none());
    }
    let class_of =
        |item: &Item| classes.iter().position(|it| all.are_alike(&it.unit, item)).unwrap_or(0) as u32;
    let held = all.items.iter().zip(&start.agents).map(|(it, &agent)| Share {
        agent,
        chore: class_of(it),
        copies: it.copies,
    });
    let exact_load = settings.exact_load.filter(|_| all.is_whole);
    let mut search = Search {
        all: &all,
        settings,
        classes: &classes,
        activities: all.activities_with(&[], meter)?,
        cutoff: exact_load
            .map(|_| Cutoff { makespan: start.makespan.loosened(), moves: settings.moves })
            .or(cutoff),
        exact_load,
        exact: [None, None],
        shares: Vec::new(),
        best: Vec::new(),
        best_makespan: start.makespan,
        loads: memory::collect(all.agents.iter().map(|agent| agent.base))?,
        multipliers: all.multipliers(),
        work,
    };
    for agent in 0..if exact_load.is_some() { all.agents.len() } else { 0 } {
        meter.poll(16)?;
        search.exact[0] = search.exact_load(agent)?.max(search.exact[0].take());
    }
    search.shares = memory::collect(held)?;
    search.exact[1] = search.exact_makespan()?;
    search.shares.clear();
    let pay = all.agents.iter().map(|agent| agent.base * agent.multiplier).sum();
    search.begin(
        0,
        Sums { pay, makespan: search.loads.iter().copied().fold(0.0, f64::max), moves: all.other_moves },
        meter,
    )?;

    // Each item keeps what its holder is to have of its class, and gives away the rest.
    let (Search { mut best, work, .. }, mut left) =
        (search, memory::collect(all.items.iter().map(|it| it.copies))?);
    for is_holder in [true, false] {
        for ((item, &holder), left) in all.items.iter().zip(&start.agents).zip(&mut left) {
            for share in
                best.iter_mut().filter(|it| it.chore == class_of(item) && (it.agent == holder) == is_holder)
            {
                let copies = share.copies.min(*left);
                (share.copies, *left) = (share.copies - copies, *left - copies);
                item.send(copies, [holder, share.agent], space, meter)?;
            }
        }
    }
    Ok(work > 0)
}

fn classes(all: &Items, meter: &mut Meter) -> Result<Vec<Class>> {
    let mut classes: Vec<Class> = memory::with_capacity(all.items.len())?;
    for place in sorted_roughly(all.items.len(), &|it| 1.0 / all.items[it].offers.payment, meter)? {
        let item = &all.items[place as usize];
        match classes.iter_mut().find(|it| all.are_alike(&it.unit, item)) {
            Some(class) => class.copies += item.copies,
            None => classes.push(Class {
                unit: item.with_copies(1),
                copies: item.copies,
                later_copies: 0,
                later_pay: 0.0,
            }),
        }
    }
    let (mut copies, mut pay) = (0u64, 0.0);
    for class in classes.iter_mut().rev() {
        (class.later_copies, class.later_pay) = (copies, pay);
        (copies, pay) =
            (copies.saturating_add(class.copies), pay + class.unit.offers.payment * class.copies as f64);
    }
    Ok(classes)
}

impl Search<'_, '_> {
    /// With the shares so far.
    fn exact_load(&mut self, agent: usize) -> Result<Option<Exact>> {
        let Some(exact_load) = self.exact_load else { return Ok(None) };
        let own = self.shares.iter().filter(|it| it.agent as usize == agent);
        self.work = self.work.saturating_sub(16);
        let own =
            memory::gather(own.map(|it| Share { chore: self.classes[it.chore as usize].unit.chore, ..*it }))?;
        Ok(Some(exact_load(agent, &own)))
    }

    fn exact_makespan(&mut self) -> Result<Option<Exact>> {
        let mut makespan = self.exact[0].clone();
        for place in 0..self.shares.len() {
            let agent = self.shares[place].agent;
            if self.shares[..place].iter().all(|it| it.agent != agent) {
                makespan = makespan.max(self.exact_load(agent as usize)?);
            }
        }
        Ok(makespan)
    }

    /// Whether a copy of a class would do at an agent as it does at an earlier one, which holds nothing yet either.
    fn mirrors(&mut self, class: usize, agents: [usize; 2]) -> Result<bool> {
        let [own, other] = agents.map(|agent| &self.all.agents[agent]);
        let mut exact_load = |agent: usize| {
            memory::push(&mut self.shares, Share { agent: agent as u32, chore: class as u32, copies: 1 })?;
            self.exact_load(agent).inspect(|_| _ = self.shares.pop())
        };
        Ok((own.ty, own.per_weight, own.base) == (other.ty, other.per_weight, other.base)
            && exact_load(agents[0])? == exact_load(agents[1])?)
    }

    /// Goes on with a class, or has come to the end.
    fn begin(&mut self, class: usize, sums: Sums, meter: &mut Meter) -> Result<()> {
        if let Some(next) = self.classes.get(class) {
            return self.branch(class, 0, next.copies, sums, meter);
        }
        let exact = self.exact_makespan()?;
        if exact.is_some() && exact >= self.exact[1] {
            return Ok(());
        }
        self.cutoff = match exact {
            Some(_) => Some(Cutoff { makespan: sums.makespan.loosened(), moves: self.settings.moves }),
            None => self.settings.cutoff(sums.makespan, sums.moves, self.all.other_moves),
        };
        (self.best, self.best_makespan, self.exact[1]) =
            (memory::collect(self.shares.iter().copied())?, sums.makespan, exact);
        meter.step()
    }

    /// At least as many copies of a class as an agent has room for.
    fn room(&self, unit: &Item, agent: usize) -> u64 {
        let gap = self.cutoff.map_or(0.0, |it| it.makespan.with_noise() - self.loads[agent]);
        let room = (gap / self.all.load(unit, agent)) as u64;
        self.activities
            .as_ref()
            .filter(|_| room > 0)
            .map_or(room, |it| it.room_for(agent, unit.chore).min(room))
    }

    /// Gives the copies that are `left` of a class to agents from the `first` on.
    fn branch(&mut self, class: usize, first: usize, left: u64, sums: Sums, meter: &mut Meter) -> Result<()> {
        let (all, Class { unit, later_copies, later_pay, .. }, mut empty) =
            (self.all, &self.classes[class], None);
        meter.poll(self.loads.len())?;
        self.work = if meter.stop().is_some() {
            0
        } else {
            self.work.saturating_sub((self.loads.len() - first) as u64)
        };
        let room_from = |search: &Self, first: usize| {
            (first..all.agents.len()).map(|it| u128::from(search.room(unit, it))).sum()
        };
        let mut later_room: u128 = if left > 1 { room_from(self, first) } else { u128::MAX };
        for agent in first..self.loads.len() {
            let (before, room) = (self.loads[agent], self.room(unit, agent));
            // Reaching the goal can raise the cutoff by a rounding error, and with it the room.
            later_room = later_room.saturating_sub(room.into());
            let is_empty = room > 0
                && !all.has_origins
                && self.activities.is_none()
                && self.shares.iter().all(|it| it.agent as usize != agent);
            if is_empty
                && let Some(earlier) = empty.replace(agent)
                && self.mirrors(class, [agent, earlier])?
            {
                continue;
            }
            for copies in ((u128::from(left).saturating_sub(later_room) as u64).max(1)..=room.min(left)).rev()
            {
                let Some(cutoff) = self.cutoff.filter(|it| self.work > 0 && sums.makespan <= it.makespan)
                else {
                    return Ok(());
                };
                self.work -= u64::from(left > 1);
                let (item, more) = (unit.with_copies(copies), all.load(unit, agent) * copies as f64);
                let next = Sums {
                    pay: sums.pay + more * all.agents[agent].multiplier,
                    makespan: sums.makespan.max(before + more),
                    moves: sums.moves + u128::from(all.moves_at(&item, agent)),
                };
                let least_pay = next.pay + unit.offers.payment * (left - copies) as f64 + later_pay;
                if next.makespan > cutoff.makespan
                    || next.moves > cutoff.moves
                    || least_pay.exceeds(&(cutoff.makespan * self.multipliers))
                {
                    continue;
                }
                memory::push(&mut self.shares, Share { agent: agent as u32, chore: class as u32, copies })?;
                self.loads[agent] = before + more;
                self.activities.iter_mut().for_each(|it| it.add(agent, unit.chore, copies as i64));
                let exact = if (before + more).loosened() >= self.best_makespan {
                    self.exact_load(agent)?
                } else {
                    None
                };
                let can_fill = self
                    .activities
                    .as_ref()
                    .is_none_or(|it| it.violation().lack <= left - copies + later_copies);
                match left - copies {
                    _ if !can_fill || (exact.is_some() && exact >= self.exact[1]) => {}
                    0 => self.begin(class + 1, next, meter)?,
                    left => self.branch(class, agent + 1, left, next, meter)?,
                }
                self.activities.iter_mut().for_each(|it| it.add(agent, unit.chore, -(copies as i64)));
                self.loads[agent] = before;
                self.shares.pop();
            }
        }
        Ok(())
    }
}
