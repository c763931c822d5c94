//! Finds scales that fit given holdings, by Bellman and Ford's algorithm.

use super::pairs::Pairs;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::state::Bundles;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// Lowers the scales as little as it takes to leave no reduced cost below 1, and returns whether that is possible:
/// whether the holdings are fPO. An infinite scale is no constraint, and may stay so.
pub fn fit<N: Scalar>(
    pairs: &Pairs<N>,
    bundles: &Bundles,
    scales: &mut [N],
    meter: &mut Meter,
) -> Result<bool> {
    let nodes = scales.len();
    let (mut parents, mut visits) = (memory::filled(nodes, NONE)?, memory::filled(nodes, NONE)?);
    // Without a matrix, a node needs another look only if one that it has an edge to has been lowered.
    let (mut is_due, mut order) = (memory::filled(nodes, true)?, memory::with_capacity(nodes)?);
    for round in 0..=nodes {
        let mut is_settled = true;
        // Sweeps in turn up and down find a chain of nodes in either order.
        let sweep = (0..nodes as u32).map(|at| if round % 2 == 0 { at } else { nodes as u32 - 1 - at });
        if !sort_parents_first(sweep, &parents, &mut visits, &mut order) {
            break;
        }
        for node in order.iter().map(|&it| it as usize) {
            if !core::mem::replace(&mut is_due[node], bundles.has_matrix()) {
                continue;
            }
            let (least, looks) = pairs.least(bundles, node, scales);
            meter.spend(looks)?;
            if scales[node].exceeds(&least) {
                if !least.in_range() {
                    return Err(Halt::Overflow);
                }
                pairs.within(bundles, node, (scales, &least), |to, _| parents[node] = to as u32);
                (scales[node], is_settled) = (least.tidied(), false);
                if !bundles.has_matrix() {
                    meter.spend(pairs.each_to(bundles, node, |from, _, _| is_due[from] = true))?;
                }
            }
        }
        if is_settled {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Puts each node after the one that last lowered it, so that one round carries a change along all such edges. Returns false if they form a cycle,
/// which would go on lowering its scales for ever.
fn sort_parents_first(
    mut nodes: impl Iterator<Item = u32>,
    parents: &[u32],
    visits: &mut [u32],
    order: &mut Vec<u32>,
) -> bool {
    visits.fill(NONE);
    order.clear();
    nodes.all(|start| {
        let (mut node, first) = (start, order.len());
        while node != NONE && visits[node as usize] == NONE {
            visits[node as usize] = start;
            order.push(node);
            node = parents[node as usize];
        }
        order[first..].reverse();
        node == NONE || visits[node as usize] != start
    })
}
