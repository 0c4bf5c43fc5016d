//! What the control groups leave. The limit of each covers all the processes in it and below it.

use std::path::Path;

use super::system::{System, field};

/// Where one version of control groups keeps its figures.
struct Version {
    root: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` that the kernel frees before it kills. The total of the cache would not do, since
    /// it includes shared memory and `tmpfs`.
    reclaimable: &'static [&'static str],
}

const FIRST: Version = Version {
    root: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    reclaimable: &["total_inactive_file ", "total_active_file "],
};

const SECOND: Version = Version {
    root: "sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    reclaimable: &["inactive_file ", "active_file ", "slab_reclaimable "],
};

/// The first version writes "no limit" as nearly `2^63`.
const UNLIMITED: f64 = (1u64 << 62) as f64;

impl Version {
    fn left(&self, system: System, group: &Path) -> Option<f64> {
        let read = |file| system.read(Path::new(self.root).join(group).join(file));
        let limit = field(&read(self.limit), "").filter(|&limit| limit < UNLIMITED)?;
        let Some(usage) = field(&read(self.usage), "") else {
            return Some(limit - system.status("VmRSS:"));
        };
        let statistics = read("memory.stat");
        let reclaimable: f64 = self.reclaimable.iter().filter_map(|key| field(&statistics, key)).sum();
        // The files are not read at one instant.
        Some(limit - (usage - reclaimable).max(0.0))
    }
}

/// The least that any group of this process, or any ancestor, has left.
pub fn left(system: System) -> Option<f64> {
    let of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let version = match controllers {
            "" => SECOND,
            _ if controllers.split(',').any(|name| name == "memory") => FIRST,
            _ => return None,
        };
        // A container may see its own group as the root, which is the last ancestor.
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| version.left(system, group)).reduce(f64::min)
    };
    system.read("proc/self/cgroup").lines().filter_map(of_line).reduce(f64::min)
}

#[cfg(test)]
mod tests {
    use super::super::system::Mock;
    use super::*;

    #[test]
    fn other_processes_count_and_the_cache_does_not() {
        let mock = Mock::new("second");
        let unlimited = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("proc/self/status", "VmRSS:\t 1 kB\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
        ];
        assert_eq!(left(mock.with(&unlimited)), None);
        let statistics = "anon 3000\nfile 2500\nshmem 1000\ninactive_file 900\nactive_file 600\nslab_reclaimable 50\n";
        for (file, text, expected) in [
            ("step/memory.max", "9000\n", 9000 - 1024),
            ("step/memory.current", "6000\n", 3000),
            ("step/memory.stat", statistics, 4550),
            ("memory.max", "20000\n", 4550),
            ("memory.current", "19000\n", 1000),
            ("memory.stat", "inactive_file 500\n", 1500),
        ] {
            let system = mock.with(&[(&format!("sys/fs/cgroup/job/{file}"), text)]);
            assert_eq!(left(system), Some(expected.into()), "{file}");
        }
    }

    #[test]
    fn the_first_version_is_read_too() {
        let mock = Mock::new("first");
        let unlimited = [
            ("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/job/unseen\n0::/\n"),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "9223372036854771712\n"),
        ];
        assert_eq!(left(mock.with(&unlimited)), None);
        let statistics = "inactive_file 1\ntotal_cache 4000\ntotal_inactive_file 700\ntotal_active_file 300\n";
        let container = [
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "8000\n"),
            ("sys/fs/cgroup/memory/memory.stat", statistics),
        ];
        assert_eq!(left(mock.with(&container)), Some(2000.0));
    }
}
