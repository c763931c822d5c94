//! Vectors that report a failed allocation instead of aborting.
//!
//! The work is done in terms of `Option`, and only a thin layer, which is inlined, names the error. A caller
//! then knows which error it passes on, and needs no code to copy one.

use super::shortage::{IS_WATCHED, is_short};
use crate::halt::{Halt, Result};
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::mem::needs_drop;

#[inline(always)]
fn or_out_of_memory<T>(outcome: Option<T>) -> Result<T> {
    match outcome {
        Some(value) => Ok(value),
        None => Err(Halt::OutOfMemory),
    }
}

#[inline(never)]
fn is_granted(request: core::result::Result<(), TryReserveError>) -> bool {
    request.is_ok() && !is_short()
}

fn reserved<T>(capacity: usize) -> Option<Vec<T>> {
    let mut items = Vec::new();
    is_granted(items.try_reserve_exact(capacity)).then_some(items)
}

#[inline(always)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    or_out_of_memory(reserved(capacity))
}

#[inline(always)]
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    fn attempt<T: Clone>(len: usize, value: T) -> Option<Vec<T>> {
        let mut items = reserved(len)?;
        items.resize(len, value);
        Some(items)
    }
    or_out_of_memory(attempt(len, value))
}

#[inline(always)]
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    fn attempt<T>(items: impl ExactSizeIterator<Item = T>) -> Option<Vec<T>> {
        let mut collected = reserved(items.len())?;
        if IS_WATCHED && needs_drop::<T>() {
            // Each item may hold a block of its own.
            for item in items {
                collected.push((!is_short()).then_some(item)?);
            }
        } else {
            collected.extend(items);
        }
        Some(collected)
    }
    or_out_of_memory(attempt(items))
}

/// Like [`collect`], for items whose number is not known beforehand.
pub(crate) fn gather<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut gathered = Vec::new();
    for item in items {
        push(&mut gathered, item)?;
    }
    Ok(gathered)
}

/// Large vectors grow by a quarter, which keeps the peak near what is used.
#[inline(never)]
fn growth(len: usize) -> usize {
    len.clamp(4, 1024).max(len / 4)
}

#[inline(always)]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    #[inline]
    fn attempt<T>(items: &mut Vec<T>, item: T) -> Option<()> {
        if items.len() == items.capacity() && !is_granted(items.try_reserve_exact(growth(items.len()))) {
            return None;
        }
        (!needs_drop::<T>() || !is_short()).then(|| items.push(item))
    }
    or_out_of_memory(attempt(items, item))
}

/// Writes an item, which may be the next after the last.
#[inline]
pub(crate) fn put<T>(items: &mut Vec<T>, place: usize, item: T) -> Result<()> {
    match items.get_mut(place) {
        Some(old) => *old = item,
        None => push(items, item)?,
    }
    Ok(())
}
