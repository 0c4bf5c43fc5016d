//! Huge pages for large buffers.

/// Asks the system to back `buffer` with huge pages, which spares most page faults and TLB misses.
#[cfg(target_os = "linux")]
pub fn prefer_huge<T>(buffer: &mut [T]) {
    const HUGE: usize = 2 << 20;
    let skip = buffer.as_ptr().align_offset(HUGE);
    if let Some(aligned) = buffer.get_mut(skip..).filter(|aligned| size_of_val(*aligned) >= HUGE) {
        // SAFETY: the range lies within `buffer`, and this advice changes no contents. It may fail harmlessly.
        unsafe { libc::madvise(aligned.as_mut_ptr().cast(), size_of_val(aligned) / HUGE * HUGE, libc::MADV_HUGEPAGE) };
    }
}

/// Other systems decide for themselves.
#[cfg(not(target_os = "linux"))]
pub fn prefer_huge<T>(_: &mut [T]) {}
