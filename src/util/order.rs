//! Exact sorting at the speed of sorting machine words.

use super::memory;
use crate::Result;
use crate::meter::Meter;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The indices `0..len`, sorted by `exact` and then by index.
///
/// `key` stands in for what `exact` compares, and is off by less than one part in 2^40, or else it is zero
/// or infinite for a number outside the normal doubles. Only runs of keys too close to tell apart go
/// through `exact`.
pub(crate) fn sorted_indices(
    len: usize,
    key: &dyn Fn(usize) -> f64,
    exact: &dyn Fn(usize, usize) -> Ordering,
    meter: &mut Meter,
) -> Result<Vec<u32>> {
    // A word holds the leading bits of the key, which are at most 37 of its fraction, above the index.
    let index_bits = (u64::BITS - (len as u64).leading_zeros()).max(16);
    let index_of = |word: u64| (word & ((1 << index_bits) - 1)) as usize;
    let mut words = memory::with_capacity(len)?;
    for index in 0..len {
        meter.work(1)?;
        let bits = key(index).clamp(f64::MIN_POSITIVE, f64::MAX).to_bits() << 1;
        words.push(bits >> index_bits << index_bits | index as u64);
    }
    sort_in_pieces(&mut words, 1 << 20, &u64::cmp, meter)?;

    let by_exact = |a: &u64, b: &u64| {
        let (a, b) = (index_of(*a), index_of(*b));
        exact(a, b).then(a.cmp(&b))
    };
    for run in words.chunk_by_mut(|a, b| (b >> index_bits) - (a >> index_bits) <= 1) {
        meter.work(run.len())?;
        if !run.is_sorted_by(|a, b| by_exact(a, b).is_le()) {
            sort_in_pieces(run, 1 << 13, &by_exact, meter)?;
        }
    }
    memory::collect(words.iter().map(|&word| index_of(word) as u32))
}

/// Halves the words around their median until the pieces sort quickly, so that the caller can stop between.
/// It recurses at most 14 levels deep.
fn sort_in_pieces(
    words: &mut [u64],
    piece: usize,
    order: &impl Fn(&u64, &u64) -> Ordering,
    meter: &mut Meter,
) -> Result<()> {
    meter.work(words.len())?;
    if words.len() <= piece {
        words.sort_unstable_by(order);
        return Ok(());
    }
    let (below, _, above) = words.select_nth_unstable_by(words.len() / 2, order);
    sort_in_pieces(below, piece, order, meter)?;
    sort_in_pieces(above, piece, order, meter)
}
