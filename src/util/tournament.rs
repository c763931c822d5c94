//! Winner trees: the first of a range of players under an order that the caller keeps.

use crate::halt::Result;
use crate::meter::Meter;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

/// Trees over disjoint ranges of the players `0..len`, in one buffer.
///
/// The tree over `start..end` takes the nodes `2 × start..2 × end`, as a binary heap with the players as
/// leaves. `beats(a, b)` says whether player `a` comes strictly first.
pub(crate) struct Tournament {
    nodes: Vec<u32>,
}

impl Tournament {
    pub fn new(players: usize, meter: &mut Meter) -> Result<Self> {
        Ok(Self { nodes: meter.filled(2 * players, 0)? })
    }

    /// Plays every match of the tree over `range`.
    pub fn play(&mut self, range: Range<usize>, beats: impl Fn(usize, usize) -> bool) {
        let (len, nodes) = (range.len(), &mut self.nodes[2 * range.start..2 * range.end]);
        for (leaf, player) in nodes[len..].iter_mut().zip(range) {
            *leaf = player as u32;
        }
        for node in (1..len).rev() {
            let (left, right) = (nodes[2 * node], nodes[2 * node + 1]);
            nodes[node] = if beats(right as usize, left as usize) { right } else { left };
        }
    }

    /// Plays again the matches of one player, whose standing has changed.
    #[inline]
    pub fn replay(&mut self, range: Range<usize>, player: usize, beats: impl Fn(usize, usize) -> bool) {
        let nodes = &mut self.nodes[2 * range.start..2 * range.end];
        let (mut node, mut winner) = (range.len() + player - range.start, player as u32);
        while node > 1 {
            let rival = nodes[node ^ 1];
            winner = select_unpredictable(beats(rival as usize, winner as usize), rival, winner);
            node /= 2;
            nodes[node] = winner;
        }
    }

    /// The range is not empty.
    #[inline]
    pub fn winner(&self, range: Range<usize>) -> usize {
        self.nodes[2 * range.start + 1] as usize
    }
}

/// The order in which the least value comes first, and of equal ones the lower player's.
#[inline]
pub(crate) fn lower<T: PartialOrd>(values: &[T]) -> impl Fn(usize, usize) -> bool {
    move |a, b| (values[a] < values[b]) | ((values[a] <= values[b]) & (a < b))
}

/// The same for the largest value.
#[inline]
pub(crate) fn higher<T: PartialOrd>(values: &[T]) -> impl Fn(usize, usize) -> bool {
    move |a, b| (values[a] > values[b]) | ((values[a] >= values[b]) & (a < b))
}
