//! A cost table, and a view of one of its rows.

use super::sparsity::{Sparsity, listed};
use crate::Share;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, IS_FIRMWARE, Values};
use core::cmp::Ordering;
use core::ops::Range;

/// Rows × chores, row-major. A forbidden pair is infinite.
///
/// A *sparse* table stores only the allowed pairs, and after them one infinite value that stands for all others.
#[derive(Debug)]
pub(crate) struct Table {
    pub values: Values,
    pub chores: usize,
    sparsity: Option<Sparsity>,
}

impl Table {
    pub fn new(values: Values, chores: usize) -> Self {
        Self::with_sparsity(values, chores, None)
    }

    pub fn with_sparsity(values: Values, chores: usize, sparsity: Option<Sparsity>) -> Self {
        Self { values, chores, sparsity }
    }

    /// Firmware has no room for a table that is worth storing sparsely, nor for the code.
    #[inline]
    pub fn sparsity(&self) -> Option<&Sparsity> {
        self.sparsity.as_ref().filter(|_| !IS_FIRMWARE)
    }

    /// None without chores.
    pub fn rows(&self) -> usize {
        self.sparsity().map_or(self.values.doubles().len() / self.chores.max(1), Sparsity::lines)
    }

    #[inline]
    pub fn row(&self, row: u32) -> Row<'_> {
        Row { table: self, row: row as usize }
    }
}

/// What each chore costs one agent, or one type.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    table: &'a Table,
    row: usize,
}

impl<'a> Row<'a> {
    /// Where a chore's cost stands among the table's values.
    #[inline]
    pub fn index(self, chore: usize) -> usize {
        self.table.sparsity().map_or(self.row * self.table.chores + chore, |it| it.place(self.row, chore))
    }

    /// Those of the costs that are stored, in the order of their chores.
    #[inline]
    pub fn places(self) -> Range<usize> {
        let start = self.row * self.table.chores;
        self.table.sparsity().map_or(start..start + self.table.chores, |it| it.places(self.row))
    }

    /// The costs that are stored. They are indexed by chore only if the table is dense, or none is forbidden.
    #[inline]
    pub fn doubles(self) -> &'a [f64] {
        &self.table.values.doubles()[self.places()]
    }

    /// The allowed chores, if the table is sparse.
    #[inline]
    pub fn list(self) -> Option<&'a [u32]> {
        self.table.sparsity().map(|it| it.indices(self.row))
    }

    /// The chores whose costs are stored. They include all that are allowed.
    #[inline]
    pub fn chores(self) -> impl ExactSizeIterator<Item = usize> + Clone + 'a {
        listed(self.list(), self.table.chores)
    }

    /// The chore of the stored cost with so many before it.
    #[inline]
    pub fn chore_at(self, at: usize) -> usize {
        self.list().map_or(at, |list| list[at] as usize)
    }

    /// How many stored costs come before a chore's, if that is stored.
    #[inline]
    pub fn position(self, chore: usize) -> Option<usize> {
        self.list().map_or(Some(chore), |list| list.binary_search(&(chore as u32)).ok())
    }

    /// The stored costs in runs of consecutive chores, no longer than `longest`: the first chore of each, and the places.
    #[inline]
    pub fn runs(self, longest: usize) -> impl Iterator<Item = (usize, Range<usize>)> + Clone + 'a {
        let (Range { start, end }, len) = (self.places(), if self.list().is_some() { 1 } else { longest });
        (start..end).step_by(len.max(1)).map(move |at| (self.chore_at(at - start), at..end.min(at + len)))
    }

    #[inline]
    pub fn double(self, chore: usize) -> f64 {
        self.table.values.doubles()[self.index(chore)]
    }

    #[inline]
    pub fn is_forbidden(self, chore: usize) -> bool {
        self.table.values.is_infinite(self.index(chore))
    }

    #[inline]
    pub fn is_free(self, chore: usize) -> bool {
        self.double(chore) == 0.0
    }

    /// Whether the chore is neither free nor forbidden.
    #[inline]
    pub fn is_paid(self, chore: usize) -> bool {
        ![0.0, f64::INFINITY].contains(&self.double(chore))
    }

    /// The chore is not forbidden.
    #[inline]
    pub fn exact(self, chore: usize) -> Exact {
        self.table.values.exact(self.index(chore))
    }

    #[inline]
    pub fn estimate(self, chore: usize) -> Estimate {
        self.table.values.estimate(self.index(chore))
    }

    #[inline]
    pub fn cmp(self, a: usize, b: usize) -> Ordering {
        self.table.values.cmp(self.index(a), self.index(b))
    }

    /// Compares two chores by their cost here over their cost in `other`. All four costs are finite.
    #[inline]
    pub fn cmp_over(self, other: Self, a: usize, b: usize) -> Ordering {
        self.table.values.cmp_ratios([self.index(a), other.index(a)], [self.index(b), other.index(b)])
    }

    /// The cost of a bundle that holds no forbidden chore.
    pub fn total(self, bundle: &[Share]) -> Exact {
        self.table.values.sum(self.terms(bundle))
    }

    /// Like [`Self::total`], for a solve that may be stopped meanwhile.
    pub fn metered_total(self, bundle: &[Share], meter: &mut Meter) -> Result<Exact> {
        bundle.chunks(1024).try_fold(Exact::ZERO, |total, shares| {
            meter.poll(2 * shares.len())?;
            Ok(self.table.values.sum_onto(total, self.terms(shares)))
        })
    }

    fn terms(self, shares: &[Share]) -> impl ExactSizeIterator<Item = (usize, u64)> + Clone {
        shares.iter().map(move |share| (self.index(share.chore as usize), share.copies))
    }
}
