//! A shortage of memory in firmware, where an allocation that cannot report its failure must not abort.
//!
//! The allocator then serves it from a small reserve, and calls [`report`]. From there on the call only winds down:
//! vectors are refused, the next poll fails, and big numbers are rounded, so that little more is needed. The C boundary
//! has a [`Watch`], and discards whatever such a call returns.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering};

/// Whether the allocator is the library's own. Elsewhere all of this is compiled away.
pub(crate) const IS_WATCHED: bool = cfg!(all(feature = "c-runtime", not(feature = "std"), not(test)));

/// Odd during a shortage. It only rises, so a call notices one that a call on another thread has ended.
static COUNT: AtomicU32 = AtomicU32::new(0);

/// Changes a word at one stroke, where the processor can. Returns the old value, unless `change` has declined.
pub(crate) fn update(word: &AtomicU32, mut change: impl FnMut(u32) -> Option<u32>) -> Option<u32> {
    #[cfg(target_has_atomic = "32")]
    return word.fetch_update(Ordering::AcqRel, Ordering::Acquire, &mut change).ok();
    #[cfg(not(target_has_atomic = "32"))]
    {
        let old = word.load(Ordering::Acquire);
        change(old).map(|new| word.store(new, Ordering::Release)).map(|()| old)
    }
}

pub(crate) fn report() {
    update(&COUNT, |count| Some(count | 1));
}

#[inline]
pub(crate) fn is_short() -> bool {
    IS_WATCHED && COUNT.load(Ordering::Relaxed) & 1 == 1
}

/// Whether there is room for arithmetic on numbers with so many bits in all. The reserve holds short ones, and for long ones
/// the heap is tried first.
#[inline]
pub(crate) fn has_room_for(bits: impl FnOnce() -> u64) -> bool {
    const SHORT: u64 = 1024;
    /// Operands, partial results and decimal digits.
    const BYTES_PER_BIT: u64 = 2;
    fn tried(bits: u64) -> bool {
        let mut block = Vec::<u8>::new();
        let bytes = usize::try_from(BYTES_PER_BIT * bits).unwrap_or(usize::MAX);
        let is_had = block.try_reserve_exact(bytes).is_ok();
        core::hint::black_box(&block);
        if !is_had {
            report();
        }
        !is_short()
    }
    !IS_WATCHED || Some(bits()).filter(|&bits| bits > SHORT).is_none_or(tried)
}

/// Lasts for one call.
pub(crate) struct Watch(u32);

impl Watch {
    pub fn new() -> Self {
        Self(if IS_WATCHED { COUNT.load(Ordering::Relaxed) } else { 0 })
    }

    /// Whether memory was short at any time since the start. The next call starts afresh.
    pub fn was_short(&self) -> bool {
        IS_WATCHED && update(&COUNT, |count| Some(count.wrapping_add(count & 1))) != Some(self.0 & !1)
    }
}
