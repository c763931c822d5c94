//! Which pairs a sparse table stores.

use crate::halt::Result;
use crate::util::{Partition, memory};
use alloc::vec::Vec;
use core::ops::Range;

/// A sorted list of indices for each row, or for each column: the compressed sparse row format.
#[derive(Debug)]
pub(crate) struct Sparsity {
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Sparsity {
    /// Of pairs whose indices ascend within each line. Also says from where among them each entry has come.
    pub fn new(lines: usize, line_of: &[u32], index_of: impl Fn(usize) -> u32) -> Result<(Self, Vec<u32>)> {
        let (starts, order) = Partition::new(lines, line_of)?.into_parts();
        let indices = memory::collect(order.iter().map(|&pair| index_of(pair as usize)))?;
        Ok((Self { starts, indices }, order))
    }

    /// The same pairs by their other index, which is below `lines`.
    pub fn transposed(&self, lines: usize) -> Result<Self> {
        let mut line_of = memory::with_capacity(self.len())?;
        (0..self.lines()).for_each(|line| line_of.extend(self.places(line).map(|_| line as u32)));
        Ok(Self::new(lines, &self.indices, |at| line_of[at])?.0)
    }

    pub fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    #[inline]
    pub fn places(&self, line: usize) -> Range<usize> {
        self.starts[line] as usize..self.starts[line + 1] as usize
    }

    #[inline]
    pub fn indices(&self, line: usize) -> &[u32] {
        &self.indices[self.places(line)]
    }

    /// Where a pair stands, or else the place after the last. Inlined, it would slow the reads of a dense table.
    #[inline(never)]
    pub fn place(&self, line: usize, index: usize) -> usize {
        let found = self.indices(line).binary_search(&(index as u32));
        found.map_or(self.len(), |at| self.starts[line] as usize + at)
    }
}

/// The indices of a list, or without one `0..len`.
#[inline]
pub(crate) fn listed(
    list: Option<&[u32]>,
    len: usize,
) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
    (0..list.map_or(len, <[u32]>::len)).map(move |at| list.map_or(at, |list| list[at] as usize))
}
