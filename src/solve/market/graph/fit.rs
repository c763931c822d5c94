//! Finds scales that fit given holdings, by Bellman and Ford's algorithm.

use super::pairs::Pairs;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::state::Bundles;
use crate::util::{NONE, memory};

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
    for round in 0..=nodes {
        let mut is_settled = true;
        // Sweeps in turn up and down carry a change along a chain of nodes in either order.
        for node in (0..nodes).map(|at| if round % 2 == 0 { at } else { nodes - 1 - at }) {
            let (least, looks) = pairs.least(bundles, node, scales);
            meter.spend(looks)?;
            if scales[node].exceeds(&least) {
                if !least.in_range() {
                    return Err(Halt::Overflow);
                }
                pairs.within(bundles, node, (scales, &least), |to, _| parents[node] = to as u32);
                (scales[node], is_settled) = (least.tidied(), false);
            }
        }
        if is_settled || has_cycle(&parents, &mut visits) {
            return Ok(is_settled);
        }
    }
    Ok(false)
}

/// A cycle among the edges that last lowered a scale would go on lowering them for ever.
fn has_cycle(parents: &[u32], visits: &mut [u32]) -> bool {
    visits.fill(NONE);
    (0..parents.len() as u32).any(|start| {
        let mut node = start;
        while node != NONE && visits[node as usize] == NONE {
            visits[node as usize] = start;
            node = parents[node as usize];
        }
        node != NONE && visits[node as usize] == start
    })
}
