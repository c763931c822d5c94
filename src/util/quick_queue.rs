//! Winner trees for keys that need not be compared exactly.
//!
//! Each node holds the leading bits of a key above the player, so a match is one comparison of words and looks
//! nothing up. That is several times faster than a [`Tournament`](super::Tournament).

use crate::halt::Result;
use crate::meter::Meter;
use alloc::vec::Vec;
use core::ops::Range;

/// Trees over disjoint ranges of the players `0..len`. Keys are not negative, and ties go to the lower player.
pub(crate) struct QuickQueue {
    nodes: Vec<u64>,
    player_mask: u64,
}

impl QuickQueue {
    pub fn new(players: usize, meter: &mut Meter) -> Result<Self> {
        Ok(Self {
            nodes: meter.filled(2 * players, 0)?,
            player_mask: u64::MAX >> (players as u64 | 0xffff).leading_zeros(),
        })
    }

    #[inline]
    fn word(mask: u64, player: usize, key: f64) -> u64 {
        key.to_bits() << 1 & !mask | player as u64
    }

    /// Gives every player of a range its key, and returns the one with the least.
    pub fn fill(&mut self, range: Range<usize>, key: impl Fn(usize) -> f64) -> usize {
        let (len, nodes) = (range.len(), &mut self.nodes[2 * range.start..2 * range.end]);
        for (leaf, player) in nodes[len..].iter_mut().zip(range) {
            *leaf = Self::word(self.player_mask, player, key(player));
        }
        (1..len).rev().for_each(|node| nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]));
        (nodes[1] & self.player_mask) as usize
    }

    /// Gives one player a new key, and returns the one with the least.
    #[inline]
    pub fn update(&mut self, range: Range<usize>, player: usize, key: f64) -> usize {
        let nodes = &mut self.nodes[2 * range.start..2 * range.end];
        let (mut node, mut least) =
            (range.len() + player - range.start, Self::word(self.player_mask, player, key));
        nodes[node] = least;
        while node > 1 {
            least = least.min(nodes[node ^ 1]);
            node /= 2;
            nodes[node] = least;
        }
        (least & self.player_mask) as usize
    }
}
