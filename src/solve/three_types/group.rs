//! One group's chores, dealt by the weighted picking sequence.
//!
//! Within a group, order by payment is order by cost, and the turns depend on weights alone. Both are
//! computed once, which makes the group's loads one linear pass.

use crate::Result;
use crate::instance::{Model, Row};
use crate::meter::Meter;
use crate::number::Exact;
use crate::solve::queue::{Queue, Tally, costliest_first};
use crate::util::memory;
use alloc::vec::Vec;

/// Costs per unit of weight; divided by the group's rate, they are levels.
#[derive(Clone)]
pub(super) struct Loads {
    pub least: Exact,
    /// The largest without the agent's costliest chore.
    pub most_trimmed: Exact,
}

pub(super) struct Group<'a> {
    model: &'a Model,
    pub row: Row<'a>,
    pub agents: &'a [u32],
    /// The copies of each chore that the group holds, and their sum.
    held: Vec<u32>,
    count: usize,
    /// Costliest first.
    pub by_cost: Vec<u32>,
    queue: Queue<'a>,
    /// The pickers' places in `agents`, as far as they have been needed.
    turns: Vec<u32>,
    loads: Option<Loads>,
}

impl<'a> Group<'a> {
    pub fn new(model: &'a Model, kind: usize, meter: &mut Meter) -> Result<Self> {
        let (row, agents) = (model.costs.of_type(kind), model.costs.agents_by_type.members(kind));
        let (held, by_cost) = (memory::filled(model.chores(), 0)?, costliest_first(row, meter)?);
        let queue = Queue::new(&model.weights, agents)?;
        Ok(Self { model, row, agents, held, count: 0, by_cost, queue, turns: Vec::new(), loads: None })
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn held(&self, chore: usize) -> u32 {
        self.held[chore]
    }

    pub fn set_held(&mut self, chore: usize, copies: u32) {
        self.count = self.count + copies as usize - self.held[chore] as usize;
        (self.held[chore], self.loads) = (copies, None);
    }

    /// Calls `take` with the picker's place and the chore, for every pick in order. The turns reach far enough.
    fn picks(&self, meter: &mut Meter, mut take: impl FnMut(usize, usize) -> Result<()>) -> Result<()> {
        let mut turns = self.turns.iter();
        for chore in self.by_cost.iter().map(|&chore| chore as usize) {
            for &place in turns.by_ref().take(self.held[chore] as usize) {
                meter.work(1)?;
                take(place as usize, chore)?;
            }
        }
        Ok(())
    }

    pub fn loads(&mut self, meter: &mut Meter) -> Result<Loads> {
        if let Some(loads) = &self.loads {
            return Ok(loads.clone());
        }
        while self.turns.len() < self.count {
            meter.work(8)?;
            memory::push(&mut self.turns, self.queue.pick() as u32)?;
        }
        // An agent's first pick is its costliest, and every agent picks once before any picks twice.
        let mut firsts = memory::with_capacity(self.agents.len())?;
        let mut rests = memory::filled(self.agents.len(), Exact::ZERO)?;
        self.picks(meter, |place, chore| {
            if firsts.len() < rests.len() {
                firsts.push(chore);
            } else {
                rests[place] += &self.row.exact(chore);
            }
            Ok(())
        })?;

        let (mut least, mut most_trimmed) = (None::<Exact>, Exact::ZERO);
        for (place, rest) in rests.iter().enumerate() {
            meter.work(8)?;
            let cost = firsts.get(place).map_or(Exact::ZERO, |&first| rest + &self.row.exact(first));
            let load = |cost| self.model.per_weight(self.agents[place] as usize, cost);
            least = least.into_iter().chain([load(&cost)]).min();
            most_trimmed = most_trimmed.max(load(rest));
        }
        Ok(self.loads.insert(Loads { least: least.unwrap_or(Exact::ZERO), most_trimmed }).clone())
    }

    /// The least load that the group would have without one copy of a chore that it holds.
    pub fn least_without(&mut self, chore: usize, meter: &mut Meter) -> Result<Exact> {
        let (loads, copies) = (self.loads.take(), self.held[chore]);
        self.set_held(chore, copies - 1);
        let least = self.loads(meter)?.least;
        self.set_held(chore, copies);
        self.loads = loads;
        Ok(least)
    }

    /// The loads have been computed since the chores last changed.
    pub fn deal(&self, tally: &mut Tally, meter: &mut Meter) -> Result<()> {
        self.picks(meter, |place, chore| tally.add(self.agents[place], chore as u32))
    }
}
