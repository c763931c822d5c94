//! The memory that the allocator falls back on, for a call to [wind down](crate::util::shortage).

use crate::util::shortage::update;
use core::alloc::Layout;
use core::mem::MaybeUninit;
use core::ptr;
use core::sync::atomic::AtomicU32;

const SLOT: usize = 128;
const SLOTS: usize = u32::BITS as usize;
/// A vector that could have reported its failure must not crowd out what cannot. So a long block may take only these first slots.
const FOR_LONG_BLOCKS: usize = 20;

#[repr(align(16))]
struct Slots(#[expect(dead_code, reason = "reached by address")] MaybeUninit<[u8; SLOT * SLOTS]>);

static mut RESERVE: Slots = Slots(MaybeUninit::uninit());
/// A bit for each slot.
static TAKEN: AtomicU32 = AtomicU32::new(0);

fn start() -> *mut u8 {
    (&raw mut RESERVE).cast()
}

/// The bits of a block that starts at a slot.
fn bits(slot: usize, layout: Layout) -> u32 {
    u32::MAX >> (SLOTS - layout.size().div_ceil(SLOT)) << slot
}

/// NULL if there is no room. The layout is not empty.
pub(super) fn take(layout: Layout) -> *mut u8 {
    let (slots, mut first) = (layout.size().div_ceil(SLOT), 0);
    let end = if slots > 2 { FOR_LONG_BLOCKS } else { SLOTS };
    let found = update(&TAKEN, |taken| {
        let last = end.checked_sub(slots).filter(|_| layout.align() <= align_of::<Slots>())?;
        // Short blocks fill it from the end, and long ones from the start.
        let mut places = (0..=last).map(|at| if slots > 2 { at } else { last - at });
        first = places.find(|&slot| taken & bits(slot, layout) == 0)?;
        Some(taken | bits(first, layout))
    });
    found.map_or(ptr::null_mut(), |_| start().wrapping_add(SLOT * first))
}

/// Returns whether the block was the reserve's.
pub(super) fn give_back(block: *mut u8, layout: Layout) -> bool {
    let slot = block.addr().wrapping_sub(start().addr()) / SLOT;
    slot < SLOTS && update(&TAKEN, |taken| Some(taken & !bits(slot, layout))).is_some()
}
