//! The flow with its prices, and the arcs of its residual network.

use super::candidates::Candidates;
use super::matrix::Matrix;
use crate::Share;
use crate::allocation::Allocation;
use crate::check::rules::Step;
use crate::halt::{Halt, Result};
use crate::instance::{Network, Node};
use crate::meter::Meter;
use crate::number::power_of_two;
use crate::solve::tuning::candidates::MARGIN;
use crate::util::memory;
use alloc::vec::Vec;

/// A reduced cost below this part of the prices around it is taken for none.
pub(super) const NOISE: f64 = power_of_two(-40);

/// Prices that fall by this factor have lost too many digits, and are found again.
pub(super) const FALL: f64 = power_of_two(12);

/// As a part of the highest price, after many changes.
const AUDIT_NOISE: f64 = power_of_two(-24);

/// An agent's copies of a chore, of which some may be pinned.
#[derive(Clone, Copy)]
pub struct Holding {
    pub chore: u32,
    pub copies: u64,
    pub pinned: u64,
    /// Of a copy, in the flow's matrix.
    pub(super) cost: f64,
}

pub struct Flow<'a> {
    pub matrix: &'a Matrix<'a>,
    pub network: &'a Network,
    pub(super) factors: Vec<f64>,
    pub(super) prices: Vec<f64>,
    /// For each entry, the copies that go on to its parent.
    pub(super) through: Vec<u64>,
    pub(super) excess: Vec<i64>,
    pub(super) bundles: Vec<Vec<Holding>>,
    /// For each chore, its holders in order, and where it stands in their bundles.
    holders: Vec<Vec<[u32; 2]>>,
    /// They include every pair that is held, once the flow is settled.
    pub(super) candidates: Candidates<'a>,
    /// Pricing lists the pairs whose reduced costs are below this part of the mean cost.
    pub margin: f64,
}

impl<'a> Flow<'a> {
    /// It holds the pins, which keep every most and every cap, and has yet to be settled.
    pub fn new(matrix: &'a Matrix<'a>, pins: &[Share], meter: &mut Meter) -> Result<Self> {
        let network = matrix.network;
        let mut flow = Self {
            matrix,
            network,
            factors: memory::filled(network.agents(), 0.0)?,
            prices: meter.filled(network.nodes(), 0.0)?,
            through: meter.filled(network.nodes(), 0)?,
            excess: meter.filled(network.nodes(), 0)?,
            bundles: memory::filled(network.agents(), Vec::new())?,
            holders: meter.tabulate(network.chores(), |_| Vec::new())?,
            candidates: Candidates::new(matrix, meter)?,
            margin: MARGIN,
        };
        for &Share { agent, chore, copies } in pins {
            flow.hold(agent as usize, chore as usize, copies)?;
            flow.bundles[agent as usize].last_mut().ok_or(Halt::Malformed)?.pinned = copies;
        }
        Ok(flow)
    }

    pub fn factors(&self) -> &[f64] {
        &self.factors
    }

    #[inline]
    pub fn bundle(&self, agent: usize) -> &[Holding] {
        &self.bundles[agent]
    }

    pub fn shares(&self) -> impl Iterator<Item = Share> + Clone {
        (0..).zip(&self.bundles).flat_map(|(agent, bundle)| {
            bundle.iter().map(move |holding| Share { agent, chore: holding.chore, copies: holding.copies })
        })
    }

    pub fn allocation(&self, meter: &mut Meter) -> Result<Allocation> {
        Allocation::new(self.network.agents(), self.shares(), meter)
    }

    /// Holds the pins and these shares, as far as pairs are allowed and capped. The flow then needs [`Self::settle`].
    pub fn load(&mut self, shares: &[Share], meter: &mut Meter) -> Result<()> {
        for agent in 0..self.bundles.len() {
            meter.poll(1 + self.bundles[agent].len())?;
            for place in (0..self.bundles[agent].len()).rev() {
                let holding = self.bundles[agent][place];
                self.hold(agent, holding.chore as usize, holding.pinned)?;
            }
        }
        for share in shares {
            meter.poll(1)?;
            let (agent, chore) = (share.agent as usize, share.chore as usize);
            if self.matrix.cost(agent, chore) < f64::INFINITY {
                self.hold(
                    agent,
                    chore,
                    share
                        .copies
                        .min(self.network.cap_for(agent, chore))
                        .max(self.holding(agent, chore).pinned),
                )?;
            }
        }
        Ok(())
    }

    /// What an agent's quota adds to each of its asks.
    pub fn markup(&self, agent: usize) -> f64 {
        self.prices[self.network.entry(agent, 0)] - self.prices[self.network.sink()]
    }

    /// Takes the prices back to none, as they are in a new flow.
    pub fn forget_prices(&mut self) {
        self.prices.fill(0.0);
        self.factors.fill(0.0);
        self.candidates.clear();
    }

    /// Where an agent stands among the holders of a chore, or would.
    #[inline]
    fn find(&self, agent: usize, chore: usize) -> core::result::Result<usize, usize> {
        self.holders[chore].binary_search_by_key(&agent, |holder| holder[0] as usize)
    }

    #[inline]
    pub fn holding(&self, agent: usize, chore: usize) -> Holding {
        let none = Holding { chore: chore as u32, copies: 0, pinned: 0, cost: 0.0 };
        self.find(agent, chore).map_or(none, |at| self.bundles[agent][self.holders[chore][at][1] as usize])
    }

    /// The agents that hold a chore, in order.
    #[inline]
    pub fn holders(&self, chore: usize) -> impl Iterator<Item = u32> {
        self.holders[chore].iter().map(|it| it[0])
    }

    /// Sets the copies of one holding.
    pub(super) fn hold(&mut self, agent: usize, chore: usize, copies: u64) -> Result<()> {
        match self.find(agent, chore) {
            Ok(at) if copies > 0 => self.bundles[agent][self.holders[chore][at][1] as usize].copies = copies,
            Ok(at) => {
                let [_, place] = self.holders[chore].remove(at);
                self.bundles[agent].swap_remove(place as usize);
                if let Some(moved) = self.bundles[agent].get(place as usize).map(|it| it.chore as usize)
                    && let Ok(at) = self.find(agent, moved)
                {
                    self.holders[moved][at][1] = place;
                }
            }
            Err(at) if copies > 0 => {
                let cost = self.matrix.cost(agent, chore);
                self.holders[chore].try_reserve(1)?;
                memory::push(
                    &mut self.bundles[agent],
                    Holding { chore: chore as u32, copies, pinned: 0, cost },
                )?;
                self.holders[chore].insert(at, [agent as u32, self.bundles[agent].len() as u32 - 1]);
            }
            Err(_) => {}
        }
        Ok(())
    }

    /// Of two neighbours that are no chores, whether the second is the parent.
    #[inline]
    fn leads_up(&self, from: usize, to: usize) -> bool {
        to == self.network.sink() || (from != self.network.sink() && from > to)
    }

    /// How many copies can go from a node to a neighbour.
    #[inline]
    pub(super) fn room(&self, from: usize, to: usize) -> u64 {
        let network = self.network;
        if from < network.chores() {
            let agent = network.agent_at(to);
            network.cap_for(agent, from) - self.holding(agent, from).copies
        } else if to < network.chores() {
            let holding = self.holding(network.agent_at(from), to);
            holding.copies - holding.pinned
        } else if self.leads_up(from, to) {
            network.limits(from)[1] - self.through[from]
        } else {
            self.through[to] - network.limits(to)[0]
        }
    }

    /// The same, or else `BACKWARDS` from the neighbour to the node.
    #[inline]
    pub(super) fn room_towards<const BACKWARDS: bool>(&self, node: usize, neighbour: usize) -> u64 {
        if BACKWARDS { self.room(neighbour, node) } else { self.room(node, neighbour) }
    }

    /// How many copies can go along a path of nodes.
    pub fn room_along(&self, path: &[u32]) -> u64 {
        path.windows(2).map(|arc| self.room(arc[0] as usize, arc[1] as usize)).min().unwrap_or(0)
    }

    /// Sends copies along a path of nodes, which for a cycle ends where it began. Less than none go back.
    pub fn send(&mut self, path: &[u32], copies: i64) -> Result<()> {
        let network = self.network;
        for (from, to) in path.windows(2).map(|arc| (arc[0] as usize, arc[1] as usize)) {
            if from.min(to) < network.chores() {
                let (chore, agent) = (from.min(to), network.agent_at(from.max(to)));
                let more = if from == chore { copies } else { -copies };
                self.hold(agent, chore, self.holding(agent, chore).copies.wrapping_add_signed(more))?;
            } else if self.leads_up(from, to) {
                self.through[from] = self.through[from].wrapping_add_signed(copies);
            } else {
                self.through[to] = self.through[to].wrapping_add_signed(-copies);
            }
            self.excess[from] -= copies;
            self.excess[to] += copies;
        }
        Ok(())
    }

    /// The transfers of a cycle that begins at no chore.
    pub fn steps(&self, cycle: &[u32]) -> impl Iterator<Item = Step> {
        let agent = |entry: u32| self.network.agent_at(entry as usize) as u32;
        let around_chores = cycle.windows(3).filter(|nodes| (nodes[1] as usize) < self.network.chores());
        around_chores.map(move |nodes| Step { from: agent(nodes[0]), to: agent(nodes[2]), chore: nodes[1] })
    }

    /// Makes an exchange that keeps the rules, whatever it costs, and as often as it can be made. The flow holds an
    /// allocation that keeps them too, and then needs [`Self::settle`].
    pub fn exchange(&mut self, steps: &[Step]) -> Result<()> {
        let (network, passing) = (self.network, self.network.passing(self.shares())?);
        let mut balances: Vec<(usize, i64)> = Vec::new();
        let mut times = u64::MAX;
        for &Step { from, to, chore } in steps {
            let ([from, to], chore) = ([from as usize, to as usize], chore as usize);
            times = times.min(self.room(network.entry_for(from, chore), chore));
            times = times.min(self.room(chore, network.entry_for(to, chore)));
            for (entry, more) in
                network.way(from, chore).map(|it| (it, -1)).chain(network.way(to, chore).map(|it| (it, 1)))
            {
                match balances.iter_mut().find(|it| it.0 == entry) {
                    Some(balance) => balance.1 += more,
                    None => memory::push(&mut balances, (entry, more))?,
                }
            }
        }
        for &(entry, more) in balances.iter().filter(|it| it.1 != 0) {
            let limit = network.limits(entry)[usize::from(more > 0)];
            times = times.min(limit.abs_diff(passing[entry]) / more.unsigned_abs());
        }
        for &Step { from, to, chore } in steps {
            let ([from, to], chore) = ([from as usize, to as usize], chore as usize);
            self.hold(from, chore, self.holding(from, chore).copies - times)?;
            self.hold(to, chore, self.holding(to, chore).copies + times)?;
        }
        Ok(())
    }

    pub(super) fn highest_price(&self) -> f64 {
        self.prices.iter().fold(0.0, |most: f64, it| it.abs().max(most))
    }

    pub(super) fn most_neighbours(&self) -> usize {
        self.network.agents().max(self.network.chores()) + self.network.layers()
    }

    /// Panics unless the flow keeps the rules, and no listed arc with room has a reduced cost far below the noise.
    pub(super) fn audit(&self) -> Result<()> {
        if cfg!(debug_assertions) {
            let (network, passing) = (self.network, self.network.passing(self.shares())?);
            assert!(self.excess.iter().all(|&it| it == 0), "a settled flow has an excess");
            for (entry, &copies) in passing.iter().enumerate().take(network.sink()).skip(network.chores()) {
                let [least, most] = network.limits(entry);
                assert!(
                    copies == self.through[entry] && (least..=most).contains(&copies),
                    "entry {entry} passes {copies} copies"
                );
            }
            let error = self.rounding_error(&mut Meter::idle())?;
            assert!(error <= AUDIT_NOISE * self.highest_price(), "an arc has a reduced cost of -{error}");
        }
        Ok(())
    }

    /// The most by which the reduced cost of a listed arc with room is negative. Prices that were once higher leave more than the noise.
    pub(super) fn rounding_error(&self, meter: &mut Meter) -> Result<f64> {
        let mut error = 0.0;
        for from in 0..self.network.nodes() {
            meter.poll(self.around::<false>(from, |to, agent, cost| {
                let reduced = cost * self.factors[agent] + self.prices[to] - self.prices[from];
                if -reduced > error && self.room(from, to) > 0 {
                    error = -reduced;
                }
            }))?;
        }
        Ok(error)
    }

    /// Visits the neighbours that an arc may lead to from a node, or else `BACKWARDS` come from, and returns about how many
    /// it looked at. With each comes an agent, and its cost for the chore between the two: negative if the neighbour is
    /// the chore, and zero if neither is. The caller looks whether the arc has room.
    #[inline]
    pub(super) fn around<const BACKWARDS: bool>(
        &self,
        node: usize,
        mut visit: impl FnMut(usize, usize, f64),
    ) -> usize {
        let (network, kind) = (self.network, self.network.node(node));
        let looks = match kind {
            Node::Chore(chore) if BACKWARDS => {
                let entry = network.entries_for(chore);
                for [agent, place] in self.holders[chore].iter().map(|it| it.map(|it| it as usize)) {
                    visit(entry(agent), agent, self.bundles[agent][place].cost);
                }
                return 2 * self.holders[chore].len() + 4;
            }
            Node::Chore(chore) => {
                let (entry, (agents, costs)) = (network.entries_for(chore), self.candidates.of_chore(chore));
                for (&agent, &cost) in agents.iter().zip(costs).filter(|it| *it.1 < f64::INFINITY) {
                    visit(entry(agent as usize), agent as usize, cost);
                }
                return agents.len();
            }
            Node::Entry { agent, layer } => {
                visit(if layer == 0 { network.sink() } else { network.entry(agent, 0) }, agent, 0.0);
                let (chores, bundle) = (network.chores_at(node, layer), &self.bundles[agent]);
                if BACKWARDS {
                    self.candidates.of_entry(agent, layer, |chore, cost| visit(chore, agent, -cost))
                } else if layer > 0 && self.through[node] as i64 + self.excess[node] == 0 {
                    0
                } else if 4 * chores.len() < bundle.len() {
                    let held = chores
                        .iter()
                        .map(|&chore| self.holding(agent, chore as usize))
                        .filter(|it| it.copies > 0);
                    held.for_each(|it| visit(it.chore as usize, agent, -it.cost));
                    chores.len()
                } else {
                    let held = bundle.iter().filter(|it| network.layer_of(it.chore as usize) == layer);
                    held.for_each(|it| visit(it.chore as usize, agent, -it.cost));
                    bundle.len().min(chores.len())
                }
            }
            Node::Sink => 0,
        };
        network.children(kind).map(|child| visit(child, 0, 0.0)).count() + looks + 4
    }
}
