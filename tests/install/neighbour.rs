//! Stands for somebody else's Rust static library.

/// Allocates, panics and recovers, which takes a whole standard library and a working unwinder.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_recovers() -> bool {
    let outcome = std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(vec![1_u8, 2, 3])));
    outcome.is_err_and(|payload| payload.is::<Vec<u8>>())
}
