//! Ejection chains on an assignment of items.
//!
//! A single transfer nearly always overloads its taker. So the highest agent on a chain goes on with its best transfer,
//! until the whole is good enough, or has run up too much reduced cost. The lowest giver on the chain is the first
//! choice for a taker, which makes swaps and longer cycles.
//!
//! A chain may violate rules on its way. Its last taker then goes on, until they hold again.

use super::evaluator::Evaluator;
use super::items::{Assignment, Items};
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::state::Activities;
use crate::solve::tuning::ejection::*;
use crate::util::{NONE, Random, memory};
use alloc::vec::Vec;

/// An item could go to one of some agents.
#[derive(Clone, Copy)]
struct Edge {
    item: u32,
    first: u32,
    agents: u32,
    /// What it adds to the load where it is.
    size: f64,
}

/// An item goes from one agent to another, and changes their loads and the moves by so much.
#[derive(Clone, Copy, Default)]
struct Transfer {
    item: usize,
    agents: [usize; 2],
    loads: [f64; 2],
    moves: f64,
}

#[derive(Clone, Copy, Default)]
struct AgentState {
    load: f64,
    /// Its part of the objective.
    value: f64,
    multiplier: f64,
    /// Of its penalty: its multiplier, or more if it has long been above the cutoff.
    weight: f64,
}

impl AgentState {
    #[inline]
    fn value_at(&self, evaluator: &Evaluator, load: f64) -> f64 {
        evaluator.of_load(load, self.multiplier, self.weight)
    }
}

/// Room for the transfers of a chain, each with the states of its agents before it. It is not cleared between chains.
pub(super) struct Links([(Transfer, [AgentState; 2]); LONGEST]);

impl Links {
    pub fn new() -> Self {
        Self([(Transfer::default(), [AgentState::default(); 2]); LONGEST])
    }
}

/// What a chain is judged by.
pub(super) struct Acceptance {
    pub evaluator: Evaluator,
    /// The most that a chain may add to the objective, and the most reduced cost with which it may go on.
    pub threshold: f64,
    pub reach: f64,
}

pub(super) struct Chains<'p, 'a> {
    all: &'p Items<'a>,
    activities: Option<Activities<'a>>,
    random: &'p mut Random,
    /// For each item its agent, and the last chain that it was on.
    agents: Vec<u32>,
    chains: Vec<u32>,
    chain: u32,
    /// By agent.
    edges: Vec<Vec<Edge>>,
    states: Vec<AgentState>,
    moves: u128,
    /// A load, the number of agents above it, and one that was when last seen.
    cutoff: f64,
    above: usize,
    suspect: usize,
    /// An item may go to anybody if some type has at most this reduced cost for it.
    tolerated: f64,
    /// In looks at an edge, or what takes as long.
    work: u64,
}

impl<'p, 'a> Chains<'p, 'a> {
    /// It needs a cutoff, weights and edges.
    pub fn new(
        all: &'p Items<'a>,
        start: &Assignment,
        random: &'p mut Random,
        meter: &mut Meter,
    ) -> Result<Self> {
        let (loads, multiplier) =
            (all.loads(&start.agents, meter)?, |agent: usize| all.agents[agent].multiplier);
        let state = |agent: usize| AgentState {
            load: loads[agent],
            value: 0.0,
            multiplier: multiplier(agent),
            weight: multiplier(agent),
        };
        Ok(Self {
            all,
            activities: all.activities_with(&start.agents, meter)?,
            random,
            agents: memory::collect(start.agents.iter().copied())?,
            chains: memory::filled(start.agents.len(), 0)?,
            chain: 0,
            edges: meter.tabulate(loads.len(), |_| Vec::new())?,
            states: meter.tabulate(loads.len(), state)?,
            moves: start.moves,
            cutoff: 0.0,
            above: 0,
            suspect: 0,
            tolerated: 0.0,
            work: 0,
        })
    }

    pub fn has_rules(&self) -> bool {
        self.activities.is_some()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn moves(&self) -> u128 {
        self.moves
    }

    pub fn is_under_cutoff(&self) -> bool {
        self.above == 0
    }

    /// Copies each item's agent, and returns the makespan. There is room.
    pub fn save(&mut self, agents: &mut Vec<u32>) -> f64 {
        self.work += (self.agents.len() / 16 + self.states.len()) as u64;
        agents.clear();
        agents.extend_from_slice(&self.agents);
        self.states.iter().fold(0.0, |makespan, it| it.load.max(makespan))
    }

    /// The pay, with a mild penalty on the square of each load's excess over a target.
    pub fn pay_and_squares(&mut self, target: f64) -> f64 {
        self.work += self.states.len() as u64 / 2;
        let evaluator = Evaluator { target, steepness: UNEVENNESS / target, ..Evaluator::default() };
        self.states.iter().map(|it| evaluator.of_load(it.load, it.multiplier, it.multiplier)).sum()
    }

    pub fn set_cutoff(&mut self, cutoff: f64) {
        (self.cutoff, self.above) = (cutoff, self.states.iter().filter(|it| it.load > cutoff).count());
    }

    /// The agents above the cutoff weigh more with each call, and the others less.
    pub fn reweigh(&mut self, evaluator: &Evaluator) {
        for it in &mut self.states {
            it.weight = match it.load > self.cutoff {
                true => (it.weight * WEIGHT_RISE).min(MOST_WEIGHT * it.multiplier),
                false => it.multiplier + WEIGHT_FALL * (it.weight - it.multiplier),
            };
            it.value = it.value_at(evaluator, it.load);
        }
    }

    pub fn list_edges(&mut self, tolerated: f64, meter: &mut Meter) -> Result<()> {
        self.tolerated = tolerated;
        self.edges.iter_mut().for_each(Vec::clear);
        (0..self.agents.len()).try_for_each(|item| meter.poll(8).and_then(|()| self.list(item)))
    }

    /// An item's edges lead to types for which it is MPB, perhaps to anybody, and to its origin. In a sparse table most agents cannot take it, so
    /// each type that is worth a try has an edge of its own.
    fn list(&mut self, number: usize) -> Result<()> {
        let (all, from) = (self.all, self.agents[number] as usize);
        let (item, edges) = (&all.items[number], &mut self.edges[from]);
        let tolerated = if self.activities.is_some() { f64::INFINITY } else { self.tolerated };
        let listed = all.types_within(item, tolerated);
        let is_dense = listed.is_none();
        let types = item
            .offers
            .types
            .into_iter()
            .filter(|&ty| ty != NONE && is_dense)
            .chain(listed.into_iter().flatten());
        let anybody =
            (is_dense && item.offers.reduced_cost * item.count <= tolerated).then_some(0..all.agents.len());
        let origin = (item.origin != NONE).then(|| item.origin as usize..item.origin as usize + 1);
        for agents in types.map(|ty| all.agents_by_type.places(ty as usize)).chain(anybody).chain(origin) {
            if agents != (from..from + 1) {
                let (first, agents, size) = (agents.start as u32, agents.len() as u32, all.load(item, from));
                memory::push(edges, Edge { item: number as u32, first, agents, size })?;
            }
        }
        self.work += 8;
        Ok(())
    }

    /// The transfer along an edge: to the `lowest` agent if that is among its own, and otherwise to one at random.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn transfer(&self, edge: &Edge, from: usize, lowest: Option<usize>, dice: u32) -> Transfer {
        let (item, first) = (&self.all.items[edge.item as usize], edge.first as usize);
        let drawn = first
            + ((u64::from(dice.wrapping_mul(2 * edge.item + 1)) * u64::from(edge.agents)) >> 32) as usize;
        let to = lowest.filter(|lowest| lowest.wrapping_sub(first) < edge.agents as usize).unwrap_or(drawn);
        let load = if to == from { f64::INFINITY } else { self.all.load(item, to) };
        Transfer {
            item: edge.item as usize,
            agents: [from, to],
            loads: [-edge.size, load],
            moves: if self.all.has_origins { self.all.more_moves(item, from, to) } else { 0.0 },
        }
    }

    /// Mostly from an agent above the cutoff; and where items have origins, often one that takes a move back.
    #[inline]
    fn first_transfer(&mut self) -> Option<Transfer> {
        let is_above = |agent: usize| self.states[agent].load > self.cutoff;
        let mut from = self.random.below(self.states.len());
        if is_above(from) {
            self.suspect = from;
        } else if is_above(self.suspect) && self.random.unit() < FROM_ABOVE {
            from = self.suspect;
        }
        let edges = &self.edges[from];
        let place = self.random.below(edges.len());
        let leads_home =
            |edge: &&Edge| edge.agents == 1 && edge.first == self.all.items[edge.item as usize].origin;
        let looks =
            if self.all.has_origins && self.random.unit() < REVERTING { edges.len().min(SCAN) } else { 0 };
        let edge = edges.iter().cycle().skip(place).take(looks).find(leads_home).or(edges.get(place))?;
        let dice = self.random.word() as u32;
        Some(self.transfer(edge, from, None, dice)).filter(|transfer| transfer.loads[1] < f64::INFINITY)
    }

    /// The best of an agent's transfers, or of a run of them if they are many.
    #[inline]
    fn best_transfer(&mut self, from: usize, lowest: usize, acceptance: &Acceptance) -> Option<Transfer> {
        let (edges, giver) = (&self.edges[from], self.states[from]);
        let (lowest, len) = ((self.random.unit() < CLOSING).then_some(lowest), edges.len().min(SCAN));
        let (edges, dice) =
            (&edges[self.random.below(edges.len() - len + 1)..][..len], self.random.word() as u32);
        let mut best = (f64::INFINITY, 0);
        for (place, edge) in edges.iter().enumerate() {
            let Transfer { item, agents: [_, to], loads: [less, more], moves } =
                self.transfer(edge, from, lowest, dice);
            let taker = &self.states[to];
            let (pay, gain) = (
                taker.multiplier * more,
                taker.value_at(&acceptance.evaluator, taker.load + more) - taker.value,
            );
            let value = giver.value_at(&acceptance.evaluator, giver.load + less)
                + (1.0 - FORESIGHT) * pay
                + FORESIGHT * gain
                + acceptance.evaluator.of_moves(moves);
            if value < best.0 && self.chains[item] != self.chain {
                let violation = self.activities.as_ref().map_or(0, |activities| {
                    let item = &self.all.items[item];
                    activities.violation_after(item.chore, item.copies, [from, to]).total()
                });
                let value =
                    if violation == 0 { value } else { value + acceptance.evaluator.of_violation(violation) };
                best = if value < best.0 { (value, place) } else { best };
            }
        }
        self.work += 4 + len as u64;
        (best.0 < f64::INFINITY).then(|| self.transfer(&edges[best.1], from, lowest, dice))
    }

    /// Tries one chain, and returns whether it was made.
    pub fn attempt(&mut self, acceptance: &Acceptance, Links(chain): &mut Links) -> Result<bool> {
        (self.work, self.chain) = (self.work + 4, self.chain.wrapping_add(1));
        let mut next = self.first_transfer();
        let (mut len, mut value, mut reduced_cost) = (0, 0.0, 0.0);
        while let Some(transfer) = next.take() {
            (chain[len], self.chains[transfer.item]) =
                ((transfer, transfer.agents.map(|agent| self.states[agent])), self.chain);
            (len, self.work, value) =
                (len + 1, self.work + 6, value + acceptance.evaluator.of_moves(transfer.moves));
            for (agent, more) in transfer.agents.into_iter().zip(transfer.loads) {
                let state = &mut self.states[agent];
                let before = state.value;
                state.load += more;
                state.value = state.value_at(&acceptance.evaluator, state.load);
                (value, reduced_cost) =
                    (value + (state.value - before), reduced_cost + state.multiplier * more);
            }
            let is_violated = self.enter(&transfer, transfer.agents);
            if value < acceptance.threshold && !is_violated {
                return chain[..len]
                    .iter()
                    .try_for_each(|(transfer, before)| self.confirm(transfer, before))
                    .map(|()| true);
            }
            // Without a reduced cost to end it, a chain would only wander.
            let longest =
                if reduced_cost.abs() < NO_REDUCED_COST * acceptance.reach { LONGEST_LEVEL } else { LONGEST };
            if len < longest && (reduced_cost <= acceptance.reach || is_violated) {
                let (mut top, mut lowest) = (transfer.agents[1], chain[0].0.agents[0]);
                for [from, to] in chain[..len].iter().map(|link| link.0.agents) {
                    top = if self.states[to].load > self.states[top].load { to } else { top };
                    lowest = if self.states[from].load < self.states[lowest].load { from } else { lowest };
                }
                if is_violated {
                    (top, lowest) = (transfer.agents[1], chain[0].0.agents[0]);
                }
                next = self.best_transfer(top, lowest, acceptance);
            }
        }
        for (transfer, before) in chain[..len].iter().rev() {
            [self.states[transfer.agents[0]], self.states[transfer.agents[1]]] = *before;
            self.enter(transfer, [transfer.agents[1], transfer.agents[0]]);
        }
        Ok(false)
    }

    /// Counts a transfer's item as going from one agent to another, and returns whether a rule is violated.
    #[inline]
    fn enter(&mut self, transfer: &Transfer, agents: [usize; 2]) -> bool {
        self.activities.as_mut().is_some_and(|activities| {
            let item = &self.all.items[transfer.item];
            activities.transfer(item.chore, item.copies, agents);
            activities.violation().total() > 0
        })
    }

    /// Makes a transfer whose loads have been entered.
    fn confirm(&mut self, transfer: &Transfer, before: &[AgentState; 2]) -> Result<()> {
        let (item, [from, to]) = (&self.all.items[transfer.item], transfer.agents);
        for (state, more) in before.iter().zip(transfer.loads) {
            self.above = self.above + usize::from(state.load + more > self.cutoff)
                - usize::from(state.load > self.cutoff);
        }
        self.moves =
            self.moves + u128::from(self.all.moves_at(item, to)) - u128::from(self.all.moves_at(item, from));
        self.work += 8 + self.edges[from].len() as u64 / 2;
        self.edges[from].retain(|edge| edge.item as usize != transfer.item);
        self.agents[transfer.item] = to as u32;
        self.list(transfer.item)
    }
}
