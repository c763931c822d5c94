//! Processor time.

/// The thread's processor time, page faults included, so that other programs disturb it less.
pub fn now() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for writing.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = now();
    (work(), now() - start)
}
