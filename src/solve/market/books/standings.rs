//! Who stands lowest, and who stands highest when trimmed.

use crate::halt::Result;
use crate::number::Scalar;
use crate::util::{Tournament, higher, lower, memory};
use alloc::vec::Vec;
use core::ops::Range;

/// Two numbers for each player, ranked within disjoint ranges of players. Ties go to the lower index.
pub(super) struct Standings<N> {
    pub whole: Vec<N>,
    pub trimmed: Vec<N>,
    least: Tournament,
    most: Tournament,
}

impl<N: Scalar> Standings<N> {
    /// Every range needs [`Self::rank`] before use.
    pub fn new(players: usize) -> Result<Self> {
        Ok(Self {
            whole: memory::filled(players, N::ZERO)?,
            trimmed: memory::filled(players, N::ZERO)?,
            least: Tournament::new(players)?,
            most: Tournament::new(players)?,
        })
    }

    /// Ranks a range anew, after its numbers were written directly.
    pub fn rank(&mut self, range: Range<usize>) {
        self.least.play(range.clone(), lower(&self.whole));
        self.most.play(range, higher(&self.trimmed));
    }

    /// Ranks one player anew, after its numbers were written directly.
    #[inline]
    pub fn rerank(&mut self, range: Range<usize>, player: usize) {
        self.least.replay(range.clone(), player, lower(&self.whole));
        self.most.replay(range, player, higher(&self.trimmed));
    }

    #[inline]
    pub fn least(&self, range: Range<usize>) -> usize {
        self.least.winner(range)
    }

    #[inline]
    pub fn most_trimmed(&self, range: Range<usize>) -> usize {
        self.most.winner(range)
    }
}
