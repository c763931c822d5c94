//! What a build without `std` needs from its host: `malloc`, `free` and `abort`.

use super::reserve;
use crate::util::shortage;
use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_void;
use core::panic::PanicInfo;
use core::ptr;

unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
    safe fn abort() -> !;
}

struct Malloc;

/// C aligns a block for its own types, and only for those that fit into it. `u128` is not among them.
fn malloc_aligns(layout: Layout) -> bool {
    layout.align() <= align_of::<u64>().min(layout.size())
}

fn from_the_heap(layout: Layout) -> *mut u8 {
    if malloc_aligns(layout) {
        let block = malloc(layout.size());
        if block.addr() & (layout.align() - 1) == 0 {
            return block.cast();
        }
        // Only a `malloc` that breaks the C standard gets here. A status is better than a fault.
        // SAFETY: the block came from `malloc` just now.
        unsafe { free(block) };
        return ptr::null_mut();
    }
    let block = malloc(layout.size().saturating_add(size_of::<*mut c_void>() + layout.align() - 1));
    if block.is_null() {
        return ptr::null_mut();
    }
    // SAFETY: the block has room for its own address, and for an aligned `layout` after that.
    unsafe {
        let earliest = block.cast::<*mut c_void>().add(1);
        let start = earliest.byte_add(earliest.addr().wrapping_neg() & (layout.align() - 1));
        start.sub(1).write_unaligned(block);
        start.cast()
    }
}

// SAFETY: a block from `malloc` or the reserve is the caller's alone until it is given back, and its alignment is checked or made.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = from_the_heap(layout);
        if !block.is_null() {
            return block;
        }
        shortage::report();
        reserve::take(layout)
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        if reserve::give_back(start, layout) {
            return;
        }
        // SAFETY: `start` came from the heap, with the same layout.
        unsafe {
            free(match malloc_aligns(layout) {
                true => start.cast(),
                false => start.cast::<*mut c_void>().sub(1).read_unaligned(),
            })
        }
    }
}

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

/// Ignores the message, so that the code to format it stays out of the firmware.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    abort()
}
