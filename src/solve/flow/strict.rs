//! Factors at which a flow's ties become strict preferences for the holders, so that rounding them opens no gain.
//!
//! Between agents and chores, the tight arcs mostly form no cycle. Raising each agent's asks by its depth along them then makes every one of them dear.
//! Agents on a common cycle keep their ratio. Kosaraju's algorithm finds those.

use super::residual::{Flow, NOISE};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::power_of_two;
use crate::util::{NONE, Partition, memory};
use alloc::vec::Vec;

/// For each level of depth. It is a few times what [`Exact::short`](crate::number::Exact::short) rounds away.
const RISE: f64 = power_of_two(-26);

impl Flow<'_> {
    /// The flow is settled.
    pub fn strict_factors(&self, meter: &mut Meter) -> Result<Vec<f64>> {
        let (network, chores) = (self.network, self.network.chores());
        let vertex = |node: usize| if node < chores { node } else { chores + network.agent_at(node) } as u32;
        let (mut tails, mut heads) = (Vec::new(), Vec::new());
        for from in 0..network.sink() {
            tails.try_reserve(self.most_neighbours())?;
            heads.try_reserve(self.most_neighbours())?;
            meter.spend(self.around::<false>(from, |to, agent, cost| {
                let (own, next) = (self.prices[from], self.prices[to]);
                let is_tight = cost * self.factors[agent] + next - own <= NOISE * (own.abs() + next.abs());
                if from.min(to) < chores && is_tight && self.room(from, to) > 0 {
                    tails.push(vertex(from));
                    heads.push(vertex(to));
                }
            }))?;
        }
        let depths = depths(network.first_slot(), &tails, &heads, meter)?;
        memory::collect(
            self.factors
                .iter()
                .zip(&depths[chores..])
                .map(|(it, &depth)| it * (1.0 + RISE * f64::from(depth))),
        )
    }
}

/// For each vertex, the most arcs between strongly connected components on a path to it.
pub(super) fn depths(vertices: usize, tails: &[u32], heads: &[u32], meter: &mut Meter) -> Result<Vec<u32>> {
    let (leaving, entering) = (Partition::new(vertices, tails)?, Partition::new(vertices, heads)?);
    let (mut is_seen, mut finished) = (meter.filled(vertices, false)?, memory::with_capacity(vertices)?);
    let mut stack = memory::with_capacity(vertices)?;
    for root in 0..vertices {
        stack.extend((!core::mem::replace(&mut is_seen[root], true)).then_some((root, 0)));
        while let Some((vertex, next)) = stack.pop() {
            meter.poll(4)?;
            let Some(head) = leaving.members(vertex).get(next).map(|&arc| heads[arc as usize] as usize)
            else {
                finished.push(vertex);
                continue;
            };
            stack.push((vertex, next + 1));
            stack.extend((!core::mem::replace(&mut is_seen[head], true)).then_some((head, 0)));
        }
    }

    // In the reverse of that order, each root has a component to itself, after all that lead to it.
    let (mut depths, mut component) = (meter.filled(vertices, NONE)?, memory::with_capacity(vertices)?);
    for root in finished.into_iter().rev() {
        component.extend(core::mem::take(&mut is_seen[root]).then_some(root));
        let (mut depth, mut done) = (0, 0);
        while let Some(&vertex) = component.get(done) {
            meter.poll(4)?;
            for tail in entering.members(vertex).iter().map(|&arc| tails[arc as usize] as usize) {
                component.extend(core::mem::take(&mut is_seen[tail]).then_some(tail));
                // A tail in the same component has no depth yet, and so adds none.
                depth = depth.max(depths[tail].wrapping_add(1));
            }
            done += 1;
        }
        component.drain(..).for_each(|vertex| depths[vertex] = depth);
    }
    Ok(depths)
}
