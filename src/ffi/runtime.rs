//! What a build without `std` needs from its host: `malloc`, `free` and `abort`.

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

// SAFETY: a block from `malloc` is the caller's alone until `free`, and its alignment is checked.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = malloc(layout.size());
        if block.addr() & (layout.align() - 1) == 0 {
            return block.cast();
        }
        // The library asks for no more than the alignment of a plain number, so only a `malloc` that breaks
        // the C standard gets here. A status is better than the fault that would follow.
        // SAFETY: the block came from `malloc` just now.
        unsafe { free(block) };
        ptr::null_mut()
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block came from `alloc`.
        unsafe { free(block.cast()) }
    }
}

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

/// Ignores the message, so that the code to format it stays out of the firmware.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    abort()
}
