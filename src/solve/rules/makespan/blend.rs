//! Mixes two allocations that keep the rules.
//!
//! Where rows are nearly multiples of each other, every flow of least cost is lopsided, and an even plan lies between
//! several. The difference of two flows falls apart into cycles, and any choice of those keeps the rules.

use crate::Share;
use crate::allocation::{Allocation, less};
use crate::halt::{Halt, Result};
use crate::instance::Network;
use crate::meter::Meter;
use crate::solve::flow::Matrix;
use crate::util::{NONE, Partition, memory};
use alloc::vec::Vec;

/// Where the second allocation sends more copies than the first.
#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    /// Of those copies: the ones that are in no cycle yet, and the ones that the mix sends too.
    left: u64,
    sent: u64,
}

/// `slowness` has what a unit of each agent's cost adds to its load.
pub fn loads(matrix: &Matrix, slowness: &[f64], allocation: &Allocation) -> Result<Vec<f64>> {
    let cost = |it: &Share| matrix.cost(it.agent as usize, it.chore as usize) * it.copies as f64;
    let total =
        |agent: usize| allocation.bundle(agent).iter().map(cost).sum::<f64>() + matrix.past_cost(agent)[0];
    memory::collect(slowness.iter().enumerate().map(|(agent, it)| it * total(agent)))
}

/// The first allocation, with those cycles towards the second that lower the sum of `objective` over the agents and their loads.
/// That is convex in the load.
pub fn blend(
    matrix: &Matrix,
    slowness: &[f64],
    [first, second]: [&Allocation; 2],
    objective: &dyn Fn(usize, f64) -> f64,
    meter: &mut Meter,
) -> Result<Allocation> {
    let network = matrix.network;
    let mut arcs = difference(network, [first.shares(), second.shares()], meter)?;
    let mut loads = loads(matrix, slowness, first)?;
    let (mut changes, mut touched) = (memory::filled(loads.len(), 0.0)?, Vec::new());
    for_each_cycle(network.nodes(), &mut arcs, meter, &mut |cycle, most| {
        for (agent, chore, sign) in cycle.filter_map(|arc| transfer(network, arc)) {
            changes[agent] += sign * matrix.cost(agent, chore) * slowness[agent];
            memory::push(&mut touched, agent)?;
        }
        touched.sort_unstable();
        touched.dedup();
        let after = |agent: usize, times: u64| loads[agent] + changes[agent] * times as f64;
        let total =
            |times: u64| touched.iter().map(|&agent| objective(agent, after(agent, times))).sum::<f64>();
        let (mut times, mut most) = (0, most);
        while times < most {
            let middle = times + (most - times) / 2;
            if total(middle + 1) < total(middle) { times = middle + 1 } else { most = middle }
        }
        for agent in touched.drain(..) {
            loads[agent] += core::mem::take(&mut changes[agent]) * times as f64;
        }
        Ok(times)
    })?;

    let moved = |wanted: f64| {
        arcs.iter().filter_map(move |arc| {
            let (agent, chore, _) = transfer(network, arc).filter(|it| it.2 == wanted)?;
            Some(Share { agent: agent as u32, chore: chore as u32, copies: arc.sent })
        })
    };
    let given = Allocation::new(network.agents(), moved(-1.0), meter)?;
    let kept = less(first.shares(), given.shares());
    Allocation::new(network.agents(), kept.chain(moved(1.0)), meter)
}

/// Of an arc that meets a chore: the agent, the chore, and 1 if the agent takes it or −1 if it gives it.
fn transfer(network: &Network, arc: &Arc) -> Option<(usize, usize, f64)> {
    let (chore, entry) = (arc.from.min(arc.to) as usize, arc.from.max(arc.to) as usize);
    (chore < network.chores())
        .then(|| (network.agent_at(entry), chore, if arc.from < arc.to { 1.0 } else { -1.0 }))
}

/// As many copies come to each node on these arcs as leave it.
fn difference(network: &Network, [first, second]: [&[Share]; 2], meter: &mut Meter) -> Result<Vec<Arc>> {
    let mut arcs = Vec::new();
    for (more, fewer, is_forward) in [(second, first, true), (first, second, false)] {
        let mut add = |from: usize, to: usize, left: u64| {
            let [from, to] = if is_forward { [from, to] } else { [to, from] }.map(|node| node as u32);
            memory::push(&mut arcs, Arc { from, to, left, sent: 0 })
        };
        meter.poll(more.len() + network.nodes())?;
        for Share { agent, chore, copies } in less(more, fewer) {
            add(chore as usize, network.entry_for(agent as usize, chore as usize), copies)?;
        }
        let (more, fewer) = (network.passing(more.iter().copied())?, network.passing(fewer.iter().copied())?);
        for entry in (network.chores()..network.sink()).filter(|&entry| more[entry] > fewer[entry]) {
            add(entry, network.parent(entry), more[entry] - fewer[entry])?;
        }
    }
    Ok(arcs)
}

/// Of the arcs of a cycle and the copies that they have room for: how many to send.
type Choice<'a> = dyn FnMut(&mut dyn Iterator<Item = &Arc>, u64) -> Result<u64> + 'a;

/// Walks along the arcs, and takes each cycle out as it closes.
fn for_each_cycle(nodes: usize, arcs: &mut [Arc], meter: &mut Meter, choose: &mut Choice) -> Result<()> {
    let by_tail = Partition::new(nodes, &memory::collect(arcs.iter().map(|arc| arc.from))?)?;
    // For each node: how many of its arcs are used up, and where the walk leaves it.
    let (mut spent, mut places) = (meter.filled(nodes, 0u32)?, meter.filled(nodes, NONE)?);
    let mut walk: Vec<usize> = Vec::new();
    for start in 0..nodes {
        let mut node = start;
        loop {
            meter.poll(4)?;
            let Some(&arc) = by_tail.members(node).get(spent[node] as usize) else {
                if walk.is_empty() { break } else { return Err(Halt::Malformed) }
            };
            if arcs[arc as usize].left == 0 {
                spent[node] += 1;
                continue;
            }
            places[node] = walk.len() as u32;
            memory::push(&mut walk, arc as usize)?;
            node = arcs[arc as usize].to as usize;
            if places[node] != NONE {
                let closed = places[node] as usize;
                let most = walk[closed..].iter().fold(u64::MAX, |most, &arc| most.min(arcs[arc].left));
                let sent = choose(&mut walk[closed..].iter().map(|&arc| &arcs[arc]), most)?;
                for arc in walk.drain(closed..) {
                    let arc = &mut arcs[arc];
                    (arc.left, arc.sent, places[arc.from as usize]) =
                        (arc.left - most, arc.sent + sent, NONE);
                }
            }
        }
    }
    Ok(())
}
