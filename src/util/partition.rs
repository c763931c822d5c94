//! Indices grouped by a label.

use super::memory;
use crate::halt::Result;
use alloc::vec::Vec;
use core::ops::Range;

/// The indices `0..len` by group, and ascending within each group.
#[derive(Debug)]
pub(crate) struct Partition {
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl Partition {
    pub fn new(groups: usize, group_of: &[u32]) -> Result<Self> {
        let mut starts = memory::filled(groups + 1, 0u32)?;
        for &group in group_of {
            starts[group as usize] += 1;
        }
        for group in 1..=groups {
            starts[group] += starts[group - 1];
        }
        let mut members = memory::filled(group_of.len(), 0)?;
        for (index, &group) in group_of.iter().enumerate().rev() {
            starts[group as usize] -= 1;
            members[starts[group as usize] as usize] = index as u32;
        }
        Ok(Self { starts, members })
    }

    /// Where each group starts and then the end, and [`Self::all`].
    pub fn into_parts(self) -> (Vec<u32>, Vec<u32>) {
        (self.starts, self.members)
    }

    /// Where the members of `group` stand in [`Self::all`].
    #[inline]
    pub fn places(&self, group: usize) -> Range<usize> {
        self.starts[group] as usize..self.starts[group + 1] as usize
    }

    #[inline]
    pub fn members(&self, group: usize) -> &[u32] {
        &self.members[self.places(group)]
    }

    /// Where each index stands in [`Self::all`].
    pub fn place_of_each(&self) -> Result<Vec<u32>> {
        let mut places = memory::filled(self.members.len(), 0)?;
        (0..).zip(&self.members).for_each(|(place, &index)| places[index as usize] = place);
        Ok(places)
    }

    #[inline]
    pub fn all(&self) -> &[u32] {
        &self.members
    }
}
