//! Exact sorting at the speed of sorting machine words.
//!
//! Each index is packed into a word below the leading bits of its key. The words are sorted, and only runs
//! that those bits cannot tell apart need another look.

use super::memory;
use super::shortage::IS_WATCHED;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::IS_FIRMWARE;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// More words than this are first dealt into buckets.
const FEW: usize = 1024;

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
    Sorter::indices(len, meter, &|sorter, words| {
        for word in &mut *words {
            sorter.meter.poll(1)?;
            let bits = key(sorter.index(*word)).clamp(f64::MIN_POSITIVE, f64::MAX).to_bits() << 1;
            *word |= bits & !sorter.index_mask;
        }
        sorter.sort_words(words)?;
        // At most 37 bits of the key's fraction are left, so its error is less than a unit in the last.
        let mask = sorter.index_mask;
        let mut runs = words.chunk_by_mut(|a, b| (b | mask) - (a | mask) <= mask + 1);
        runs.try_for_each(|run| sorter.merge_sort(run, exact))
    })
}

/// The indices `0..len`, sorted by `key`; but those whose keys agree to about ten digits, by index.
pub(crate) fn sorted_roughly(len: usize, key: &dyn Fn(usize) -> f64, meter: &mut Meter) -> Result<Vec<u32>> {
    sorted_indices(len, key, &|_, _| Ordering::Equal, meter)
}

/// The indices `0..len`, sorted by `key` and then by index. It is fastest where the leading bits decide.
pub(crate) fn sorted_by_key(len: usize, key: &dyn Fn(usize) -> u128, meter: &mut Meter) -> Result<Vec<u32>> {
    Sorter::indices(len, meter, &|sorter, words| sorter.sort_by_bits(words, key, 0))
}

/// For a total order. Firmware uses heapsort, which is short, and does not panic if a [shortage](super::shortage) blurs the order.
pub(crate) fn sort_by<T>(items: &mut [T], mut order: impl FnMut(&T, &T) -> Ordering) {
    if !IS_FIRMWARE && !IS_WATCHED {
        return items.sort_unstable_by(order);
    }
    let len = items.len();
    for step in (0..len + len / 2).rev() {
        let (mut node, end) = (step.saturating_sub(len), step.min(len));
        if step < len {
            items.swap(0, step);
        }
        while let Some(left) = Some(2 * node + 1).filter(|&left| left < end) {
            let child = left + usize::from(left + 1 < end && order(&items[left], &items[left + 1]).is_lt());
            if order(&items[node], &items[child]).is_ge() {
                break;
            }
            items.swap(node, child);
            node = child;
        }
    }
}

/// Puts the item with `rank` before it in its place, and those before it in front. Firmware sorts them all, which takes a
/// tenth of the code.
pub(crate) fn select<T>(items: &mut [T], rank: usize, order: impl FnMut(&T, &T) -> Ordering) -> &T {
    if IS_FIRMWARE {
        sort_by(items, order);
    } else {
        items.select_nth_unstable_by(rank, order);
    }
    &items[rank]
}

struct Sorter<'a, 'm> {
    index_mask: u64,
    /// Grows to the longest stretch of words that has been dealt or merged.
    spare: Vec<u64>,
    meter: &'a mut Meter<'m>,
}

type Sort<'a> = dyn Fn(&mut Sorter, &mut [u64]) -> Result<()> + 'a;

impl Sorter<'_, '_> {
    fn indices(len: usize, meter: &mut Meter, sort: &Sort) -> Result<Vec<u32>> {
        let index_mask = u64::MAX >> (len as u64 | 0xffff).leading_zeros();
        let mut words = meter.tabulate(len, |index| index as u64)?;
        sort(&mut Sorter { index_mask, spare: Vec::new(), meter }, &mut words)?;
        meter.tabulate(len, |at| (words[at] & index_mask) as u32)
    }

    #[inline]
    fn index(&self, word: u64) -> usize {
        (word & self.index_mask) as usize
    }

    fn set_aside(&mut self, words: &[u64]) -> Result<()> {
        self.spare.clear();
        self.spare.try_reserve_exact(words.len())?;
        self.meter.in_runs(words.len(), |run| self.spare.extend_from_slice(&words[run]))
    }

    /// Sorts words whose keys agree in the first `known` bits. It recurses at most four levels deep.
    fn sort_by_bits(&mut self, words: &mut [u64], key: &dyn Fn(usize) -> u128, known: u32) -> Result<()> {
        let (mask, width) = (self.index_mask, self.index_mask.leading_zeros());
        let (mut in_any, mut in_all) = (0, u128::MAX);
        for word in &mut *words {
            self.meter.poll(1)?;
            let bits = key(self.index(*word)) << known;
            (in_any, in_all) = (in_any | bits, in_all & bits);
            *word = (bits >> 64) as u64 & !mask | *word & mask;
        }
        self.sort_words(words)?;
        if (in_any ^ in_all) << width != 0 {
            for run in words.chunk_by_mut(|a, b| a ^ b <= mask).filter(|run| run.len() > 1) {
                self.sort_by_bits(run, key, known + width)?;
            }
        }
        Ok(())
    }

    /// A radix sort, between whose buckets the caller can stop. Each level settles at least six bits.
    fn sort_words(&mut self, words: &mut [u64]) -> Result<()> {
        self.meter.poll(words.len())?;
        if IS_FIRMWARE || words.len() <= FEW || words.is_sorted() {
            sort_by(words, u64::cmp);
            return Ok(());
        }
        let (least, most) =
            words.iter().fold((u64::MAX, 0), |(least, most), &word| (word.min(least), word.max(most)));
        let bits = (words.len().ilog2() - 4).min(11);
        let shift = (u64::BITS - (most - least).leading_zeros()).saturating_sub(bits);
        let bucket = |word: u64| ((word - least) >> shift) as usize;
        let mut ends = memory::filled(1 << bits, 0u32)?;
        self.meter.in_runs(words.len(), |run| words[run].iter().for_each(|&word| ends[bucket(word)] += 1))?;
        ends.iter_mut().fold(0, |start, end| start + core::mem::replace(end, start));
        self.set_aside(words)?;
        self.meter.in_runs(words.len(), |run| {
            for &word in &self.spare[run] {
                let end = &mut ends[bucket(word)];
                words[*end as usize] = word;
                *end += 1;
            }
        })?;
        let mut start = 0;
        for end in ends {
            self.sort_words(&mut words[start..end as usize])?;
            start = end as usize;
        }
        Ok(())
    }

    /// Merging takes few comparisons, only one for each word that is in order already, and can stop anywhere.
    fn merge_sort(&mut self, words: &mut [u64], exact: &dyn Fn(usize, usize) -> Ordering) -> Result<()> {
        let half = words.len() / 2;
        if half == 0 {
            return self.meter.poll(1);
        }
        self.merge_sort(&mut words[..half], exact)?;
        self.merge_sort(&mut words[half..], exact)?;
        let mask = self.index_mask;
        let is_before = |a: u64, b: u64| {
            let (a, b) = ((a & mask) as usize, (b & mask) as usize);
            exact(a, b).then(a.cmp(&b)).is_lt()
        };
        if is_before(words[half - 1], words[half]) {
            return Ok(());
        }
        self.set_aside(&words[..half])?;
        let (mut left, mut right) = (0, half);
        while let Some(&word) = self.spare.get(left) {
            self.meter.poll(1)?;
            let place = left + right - half;
            match words.get(right).filter(|&&other| is_before(other, word)) {
                Some(&other) => (words[place], right) = (other, right + 1),
                None => (words[place], left) = (word, left + 1),
            }
        }
        Ok(())
    }
}
