//! Changes the factors of a growing set of agents together, up to the first exchange that this makes free.
//!
//! At *time* t the factors of the set are in proportion to 1 + t, so that it sheds work, or to 1 − t, so that it draws some.
//! Prices follow at the least *speeds* that keep tight arcs from going negative. Where no speeds can, a cycle of tight arcs is
//! about to be a gain. That is Karp and Orlin's search for parametric shortest paths. Drawing is shedding with all arcs and
//! signs reversed.

use super::residual::{Flow, NOISE};
use crate::halt::Result;
use crate::meter::{Budget, Meter};
use crate::number::power_of_two;
use crate::util::{NONE, memory};
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// One parametric step changes a factor by at most this much. Further out, the differences here would lose too many digits.
const FURTHEST: f64 = 16.0;
/// Speeds within this part of each other are taken for equal.
const SPEED_NOISE: f64 = power_of_two(-34);

/// By time t, a price or a factor has changed by `speed × t − lag`.
#[derive(Clone, Copy, Default)]
struct Motion {
    speed: f64,
    lag: f64,
}

impl Motion {
    #[inline]
    fn at(self, time: f64) -> f64 {
        self.speed * time - self.lag
    }
}

#[derive(Clone, Copy)]
struct Label {
    motion: Motion,
    /// When one of the node's arcs may next be tight.
    due: f64,
    /// The node whose arc has set the speed. These arcs form no cycle.
    cause: u32,
    is_touched: bool,
    is_on_trail: bool,
}

const AT_REST: Label = Label {
    motion: Motion { speed: 0.0, lag: 0.0 },
    due: f64::INFINITY,
    cause: NONE,
    is_touched: false,
    is_on_trail: false,
};

pub struct ParametricStep {
    /// 1 to shed, and −1 to draw.
    sign: f64,
    time: f64,
    factors: Vec<Motion>,
    members: Vec<u32>,
    labels: Vec<Label>,
    /// The nodes whose labels have ever changed, and those labels as they last led to no cycle.
    touched: Vec<u32>,
    trail: Vec<(u32, Label)>,
    /// The nodes to look at now, and those from which that began.
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    seeds: Vec<u32>,
    events: BinaryHeap<Reverse<(u64, u32)>>,
    /// The tight arcs of one node that need more speed at their other end.
    pulled: Vec<(u32, f64)>,
    cycle: Vec<u32>,
}

impl ParametricStep {
    pub fn new(flow: &Flow, meter: &mut Meter) -> Result<Self> {
        let network = flow.network;
        Ok(Self {
            sign: 1.0,
            time: 0.0,
            factors: memory::filled(network.agents(), Motion::default())?,
            members: memory::with_capacity(network.agents())?,
            labels: meter.filled(network.nodes(), AT_REST)?,
            touched: memory::with_capacity(network.nodes())?,
            trail: Vec::new(),
            queue: VecDeque::new(),
            is_queued: meter.filled(network.nodes(), false)?,
            seeds: Vec::new(),
            events: BinaryHeap::new(),
            pulled: memory::with_capacity(flow.most_neighbours())?,
            cycle: Vec::new(),
        })
    }

    /// Drops what there was, and begins with one agent.
    pub fn start(&mut self, flow: &Flow, agent: usize, sheds: bool) -> Result<()> {
        self.members.drain(..).for_each(|member| self.factors[member as usize] = Motion::default());
        (self.sign, self.time) = (if sheds { 1.0 } else { -1.0 }, 0.0);
        self.seeds.clear();
        self.events.clear();
        self.go_back()?;
        self.touched.drain(..).for_each(|node| self.labels[node as usize] = AT_REST);
        self.join(flow, agent)
    }

    /// The last that was found, in the direction of its arcs. It begins and ends at one node, which is no chore.
    pub fn cycle(&self) -> &[u32] {
        &self.cycle
    }

    /// Goes on to the next exchange that is free, if there is one within reach. On near ties rounding can keep it from ever
    /// getting there, so it has a budget.
    pub fn advance(&mut self, flow: &Flow, budget: Budget, meter: &mut Meter) -> Result<bool> {
        let end = if self.sign > 0.0 { FURTHEST - 1.0 } else { 1.0 - 1.0 / FURTHEST };
        loop {
            while let Some(node) = self.queue.pop_front() {
                self.is_queued[node as usize] = false;
                if !meter.has_left(budget) {
                    return Ok(false);
                }
                let looks = if self.sign > 0.0 {
                    self.look::<false>(flow, node)
                } else {
                    self.look::<true>(flow, node)
                }?;
                meter.spend(2 * looks)?;
                if self.pull(flow, node)? {
                    return Ok(true);
                }
            }
            self.trail.drain(..).for_each(|(node, _)| self.labels[node as usize].is_on_trail = false);
            self.seeds.clear();
            if self.events.len() > 2 * self.labels.len() {
                let due = |&node: &u32| Reverse((self.labels[node as usize].due.to_bits(), node));
                self.events.clear();
                self.events
                    .extend(self.touched.iter().map(due).filter(|it| it.0.0 < f64::INFINITY.to_bits()));
            }
            let Some(Reverse((bits, node))) = self.events.pop() else { return Ok(false) };
            if self.labels[node as usize].due.to_bits() == bits {
                self.time = f64::from_bits(bits).min(end);
                if self.time == end {
                    return Ok(false);
                }
                self.labels[node as usize].due = f64::INFINITY;
                self.seed(node)?;
            }
        }
    }

    /// Passes over the last exchange: the agents at whose cost it would go join the set. Returns whether there were any.
    pub fn refuse(&mut self, flow: &Flow) -> Result<bool> {
        let mut changes: Vec<(usize, f64)> = Vec::new();
        for (agent, chore, side) in
            flow.steps(&self.cycle).flat_map(|it| [(it.from, it.chore, -1.0), (it.to, it.chore, 1.0)])
        {
            let more = side * self.sign * flow.matrix.cost(agent as usize, chore as usize);
            match changes.iter_mut().find(|it| it.0 == agent as usize) {
                Some(change) => change.1 += more,
                None => memory::push(&mut changes, (agent as usize, more))?,
            }
        }
        changes.retain(|&(agent, change)| change > 0.0 && self.factors[agent].speed == 0.0);
        self.go_back()?;
        changes.iter().try_for_each(|change| self.join(flow, change.0))?;
        Ok(!changes.is_empty())
    }

    /// Gives the flow the factors and the prices of the present time. The parametric step is then over.
    pub fn commit(&mut self, flow: &mut Flow) {
        for &member in &self.members {
            flow.factors[member as usize] += self.sign * self.factors[member as usize].at(self.time);
        }
        for &node in &self.touched {
            let motion = core::mem::take(&mut self.labels[node as usize].motion);
            flow.prices[node as usize] += self.sign * motion.at(self.time);
        }
    }

    /// To the last labels that led to no cycle.
    fn go_back(&mut self) -> Result<()> {
        self.trail.drain(..).for_each(|(node, label)| self.labels[node as usize] = label);
        self.queue.drain(..).for_each(|node| self.is_queued[node as usize] = false);
        (0..self.seeds.len()).try_for_each(|place| self.enqueue(self.seeds[place], false))
    }

    fn join(&mut self, flow: &Flow, agent: usize) -> Result<()> {
        let (network, speed) = (flow.network, flow.factors[agent] / (1.0 + self.sign * self.time));
        self.factors[agent] = Motion { speed, lag: speed * self.time };
        self.members.push(agent as u32);
        for (entry, layer) in network.entries_of(agent) {
            // The arc from a chore has changed its speed, and so explains nothing any more.
            if (self.labels[entry].cause as usize) < network.chores() {
                self.labels[entry].cause = NONE;
            }
            if self.sign < 0.0 || layer == 0 || flow.through[entry] > 0 {
                self.seed(entry as u32)?;
            }
        }
        Ok(())
    }

    fn seed(&mut self, node: u32) -> Result<()> {
        memory::push(&mut self.seeds, node)?;
        self.enqueue(node, false)
    }

    fn enqueue(&mut self, node: u32, is_urgent: bool) -> Result<()> {
        if !core::mem::replace(&mut self.is_queued[node as usize], true) {
            self.queue.try_reserve(1)?;
            if is_urgent { self.queue.push_front(node) } else { self.queue.push_back(node) }
        }
        Ok(())
    }

    fn change(&mut self, node: u32) -> Result<&mut Label> {
        let label = &mut self.labels[node as usize];
        if !core::mem::replace(&mut label.is_touched, true) {
            self.touched.push(node);
        }
        if !label.is_on_trail {
            memory::push(&mut self.trail, (node, *label))?;
            label.is_on_trail = true;
        }
        Ok(label)
    }

    /// Finds a node's arcs that are losing reduced cost: those that have none left, and when the next one will.
    fn look<const BACKWARDS: bool>(&mut self, flow: &Flow, node: u32) -> Result<usize> {
        let (from, sign, now) = (node as usize, if BACKWARDS { -1.0 } else { 1.0 }, self.time);
        let own = self.labels[from].motion;
        let (price, mut wait) = (sign * flow.prices[from] + own.at(now), f64::INFINITY);
        self.pulled.clear();
        let looks = flow.around::<BACKWARDS>(from, |to, agent, cost| {
            let (other, factor) = (self.labels[to].motion, self.factors[agent]);
            let needed = own.speed - cost * factor.speed;
            let closing = needed - other.speed;
            if closing <= SPEED_NOISE * (own.speed + other.speed) {
                return;
            }
            let next = sign * flow.prices[to] + other.at(now);
            let reduced_cost = cost * (sign * flow.factors[agent] + factor.at(now)) + next - price;
            let is_tight = reduced_cost <= NOISE * (price.abs() + next.abs() + closing * now);
            if (is_tight || reduced_cost < wait * closing) && flow.room_towards::<BACKWARDS>(from, to) > 0 {
                if is_tight { self.pulled.push((to as u32, needed)) } else { wait = reduced_cost / closing }
            }
        });
        if self.labels[from].due != now + wait {
            self.change(node)?.due = now + wait;
            if wait < f64::INFINITY {
                self.events.try_reserve(1)?;
                self.events.push(Reverse(((now + wait).to_bits(), node)));
            }
        }
        Ok(looks + 8 * self.pulled.len())
    }

    /// Speeds up the nodes that a look has found, unless one of them closes a cycle.
    fn pull(&mut self, flow: &Flow, node: u32) -> Result<bool> {
        if self.pulled.is_empty() {
            return Ok(false);
        }
        self.cycle.clear();
        for behind in core::iter::successors(Some(node), |&it| {
            Some(self.labels[it as usize].cause).filter(|&it| it != NONE)
        }) {
            memory::push(&mut self.cycle, behind)?;
            if self.pulled.iter().any(|it| it.0 == behind) {
                if self.sign > 0.0 {
                    self.cycle.reverse();
                }
                let shift = usize::from((self.cycle[0] as usize) < flow.network.chores());
                self.cycle.rotate_left(shift);
                let first = self.cycle[0];
                return memory::push(&mut self.cycle, first).map(|()| true);
            }
        }
        for place in 0..self.pulled.len() {
            let ((next, speed), now) = (self.pulled[place], self.time);
            let label = self.change(next)?;
            (label.motion, label.cause) = (Motion { speed, lag: speed * now - label.motion.at(now) }, node);
            // The way on through an agent and the sink is the shortest to a cycle.
            self.enqueue(
                next,
                node as usize >= flow.network.chores() && next as usize == flow.network.parent(node as usize),
            )?;
        }
        Ok(false)
    }
}
