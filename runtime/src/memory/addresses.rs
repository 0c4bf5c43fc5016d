//! What `ulimit -v` and `-d` leave. They count addresses, of which a thread reserves far more than it uses.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Bytes;
use super::pool::LOCAL_LIMIT;
use super::system::{System, field};

/// The GNU allocator reserves an arena of this size and alignment for each new thread, and never gives it back.
const ARENA: usize = if cfg!(target_pointer_width = "64") { 64 << 20 } else { 1 << 20 };

/// Whether new threads bring arenas without bound.
static ARENAS_GROW: AtomicBool = AtomicBool::new(cfg!(target_env = "gnu"));

/// What is left of the address space and of the data segment, for each that has a limit.
fn unmapped(system: System) -> [Option<f64>; 2] {
    let limits = system.read("proc/self/limits");
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")]
        .map(|(limit, used)| Some(field(&limits, limit)? - system.status(used)))
}

/// The bytes that this thread may still allocate.
pub fn left(system: System) -> Option<f64> {
    let [space, data] = unmapped(system);
    let reserve = || {
        // Shorter blocks are cached, and may have come from another thread's arena.
        let block = std::hint::black_box(Vec::<u8>::with_capacity(4096));
        unused_arena(&system.read("proc/self/maps"), block.as_ptr() as usize).unwrap_or(0) as f64
    };
    space.map(|space| space + reserve()).into_iter().chain(data).reduce(f64::min)
}

/// The inaccessible end of the arena that holds `address`. It counts as mapped, but is there to be allocated.
fn unused_arena(maps: &str, address: usize) -> Option<usize> {
    let mut above = maps.lines().filter_map(|line| {
        let (start, rest) = line.split_once('-')?;
        let (end, rest) = rest.split_once(' ')?;
        let [start, end] = [start, end].map(|bound| usize::from_str_radix(bound, 16).ok());
        Some((start.filter(|&start| start > address)?, end?, rest))
    });
    let (start, end, rest) = above.next()?;
    let last = address | (ARENA - 1);
    (rest.starts_with("---p") && start <= last && last < end).then(|| last - start + 1)
}

/// How many arenas a program should allow itself under a limit of `space` bytes: the first, which reserves nothing,
/// and what fits in a thirty-second. The caller must hold the allocator to that number.
pub fn ration_arenas(space: usize) -> usize {
    ARENAS_GROW.store(false, Relaxed);
    1 + space / 32 / ARENA
}

/// How many threads may start, if they are to take at most an eighth of what is left, and leave `needed`.
pub fn room_for_threads(needed: Bytes) -> usize {
    // The standard library's rule.
    let stack = std::env::var("RUST_MIN_STACK").ok().and_then(|size| size.parse().ok()).unwrap_or(2usize << 20);
    let data = stack as f64 + 8.0 * LOCAL_LIMIT as f64;
    let space = data + if ARENAS_GROW.load(Relaxed) { ARENA as f64 } else { 0.0 };
    let room = |(left, each): (Option<f64>, f64)| Some(((left? / 8.0).min(left? - needed.0) / each) as usize);
    unmapped(System::host()).into_iter().zip([space, data]).filter_map(room).min().unwrap_or(usize::MAX)
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn only_the_reserve_of_this_threads_arena_counts() {
        let maps = "55d000000000-55d000021000 rw-p 00000000 00:00 0 [heap]\n\
            7f0000000000-7f0000100000 rw-p 00000000 00:00 0\n7f0000100000-7f0004000000 ---p 00000000 00:00 0\n\
            7f0004000000-7f0004800000 rw-p 00000000 00:00 0\n7f0004800000-7f0008001000 ---p 00000000 00:00 0\n\
            7f0008001000-7f0008201000 rw-p 00000000 00:00 0\n7f0008201000-7f0008202000 ---p 00000000 00:00 0\n";
        let addresses = [0x55d0_0000_0010, 0x7f00_0000_0b70, 0x7f00_0400_0b70, 0x7f00_0800_2000];
        assert_eq!(addresses.map(|address| unused_arena(maps, address)), [None, Some(63 << 20), Some(56 << 20), None]);
    }
}
