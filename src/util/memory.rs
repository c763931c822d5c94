//! Vectors that report a failed allocation instead of aborting.

use crate::halt::Result;
use alloc::vec::Vec;

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut collected = with_capacity(items.len())?;
    collected.extend(items);
    Ok(collected)
}

/// Like [`collect`], for items whose number is not known beforehand.
pub(crate) fn gather<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut gathered = Vec::new();
    for item in items {
        push(&mut gathered, item)?;
    }
    Ok(gathered)
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    if items.len() == items.capacity() {
        // Large vectors grow by a quarter, which keeps the peak near what is used.
        items.try_reserve_exact(items.len().clamp(4, 1024).max(items.len() / 4))?;
    }
    items.push(item);
    Ok(())
}
