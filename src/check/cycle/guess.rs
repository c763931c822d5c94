//! Guesses the tree of shortest paths, in twice the precision of doubles, by Goldberg and Radzik's algorithm.
//!
//! Where costs are ordered alike for everybody, the paths are as long as the graph is large, and Bellman and Ford's algorithm takes a
//! round for every other edge of them. Here each pass scans the nodes in a topological order of the edges that are tight or lower a
//! label, so it follows such a path to its end.

use super::Graph;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar, Twofold, is_tame, power_of_two};
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// An edge lowers a label only by more than this part, which is far above the rounding along any path.
const LEAST_FALL: f64 = power_of_two(-76);

impl<Own: Fn(usize) -> usize, Swapped: Fn(usize, usize) -> usize> Graph<'_, Own, Swapped> {
    /// For each node, the one before it, or `NONE`. These edges may form a cycle. The values are tame.
    pub(super) fn guess_parents(&self, meter: &mut Meter) -> Result<Vec<u32>> {
        let (one, mut parents) =
            (Twofold::from_estimate((), Estimate::ONE), memory::filled(self.nodes, NONE)?);
        let (mut labels, mut is_lowered) =
            (memory::filled(self.nodes, one)?, memory::filled(self.nodes, true)?);
        let least_fall = Twofold::from_estimate((), Estimate::new(LEAST_FALL));
        let margin = one.plus(&least_fall);
        // Both sides of label(from) × weight < label(to), times the weight's denominator.
        let sides = |labels: &[Twofold], from: usize, to: usize| {
            let [above, below] = self.weight(from, to)?.map(|place| Twofold::read((), self.values, place));
            Some((labels[from].times(&above), labels[to].times(&below), below))
        };
        for _ in 0..self.nodes {
            let is_open = |from: usize, to: usize| {
                sides(&labels, from, to).is_some_and(|(new, old, _)| new <= old.times(&margin))
            };
            let order = self.finishing_order(&is_lowered, is_open, meter)?;
            for &from in order.iter().rev() {
                if !core::mem::take(&mut is_lowered[from]) {
                    continue;
                }
                meter.poll(4 * self.heads(from).len())?;
                for to in self.heads(from) {
                    if let Some((new, old, below)) = sides(&labels, from, to)
                        && new < old
                        && new.times(&margin) < old
                    {
                        (labels[to], parents[to], is_lowered[to]) = (new.over(&below), from as u32, true);
                    }
                }
            }
            let is_lost = !labels.iter().all(|label| is_tame(label.to_f64()));
            if order.is_empty() || is_lost || self.parent_cycle(&parents)?.is_some() {
                break;
            }
        }
        Ok(parents)
    }

    /// The nodes that open edges lead to from the roots, in the order in which a depth-first search finishes them.
    fn finishing_order(
        &self,
        is_root: &[bool],
        is_open: impl Fn(usize, usize) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<usize>> {
        let (mut order, mut is_seen) =
            (memory::with_capacity(self.nodes)?, memory::filled(self.nodes, false)?);
        let mut stack: Vec<(usize, usize)> = memory::with_capacity(self.nodes)?;
        for root in (0..self.nodes).filter(|&root| is_root[root]) {
            if !core::mem::replace(&mut is_seen[root], true) {
                stack.push((root, 0));
            }
            while let Some((from, first)) = stack.pop() {
                let (list, len) = (self.list(from), self.heads(from).len());
                let head = |at: usize| list.map_or(at, |list| list[at] as usize);
                let next = (first..len).find(|&at| !is_seen[head(at)] && is_open(from, head(at)));
                meter.poll(next.unwrap_or(len) - first)?;
                match next {
                    Some(at) => {
                        is_seen[head(at)] = true;
                        stack.extend([(from, at + 1), (head(at), 0)]);
                    }
                    None => order.push(from),
                }
            }
        }
        Ok(order)
    }
}
