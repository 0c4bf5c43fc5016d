//! How much more memory the process may take.

use std::path::Path;
use std::{env, fmt, fs};

use crate::error::{Error, ErrorKind};

/// Replaces what the system reports, which may be too little (a file system's cache) or too much (a shared node).
const VARIABLE: &str = "ODESERIES_MEMORY";

/// An amount of memory. It is a float, since a refused request can pass any integer.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Bytes(pub f64);

impl Bytes {
    /// Reads `8000000`, `512M` or `1.5GiB`. As for Slurm and Docker, each unit is 1024 of the last.
    fn parse(text: &str) -> Option<Bytes> {
        let text = text.trim().to_ascii_uppercase();
        let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
        let scaled =
            ['K', 'M', 'G', 'T'].into_iter().zip(1..).find_map(|(unit, k)| Some((text.strip_suffix(unit)?, k)));
        let (number, power) = scaled.unwrap_or((text, 0));
        let number: f64 = number.trim_end().parse().ok()?;
        (number > 0.0 && number.is_finite()).then(|| Bytes(number * 1024f64.powi(power)))
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const UNITS: [&str; 6] = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
        let power = ((self.0.log2() / 10.0) as usize).clamp(1, UNITS.len());
        let size = self.0 / 1024f64.powi(power as i32);
        write!(f, "{size:.*} {}", usize::from(size < 10.0), UNITS[power - 1])
    }
}

/// The memory that is still to be had, unless the system does not say.
///
/// # Errors
/// If `ODESERIES_MEMORY` is set to something other than a size.
pub fn available() -> Result<Option<Bytes>, Error> {
    let Some(text) = env::var_os(VARIABLE).filter(|text| !text.is_empty()) else {
        return Ok(reported(&|path| fs::read_to_string(path).unwrap_or_default()).map(Bytes));
    };
    text.to_str().and_then(Bytes::parse).map(Some).ok_or_else(|| {
        Error::new(ErrorKind::Limit, format!("{VARIABLE} is {text:?}, which is not a size"))
            .with_help("set it to a size such as 512M or 16G, or unset it")
    })
}

/// The least of what Linux has free, what `ulimit` leaves, and what the control groups leave.
fn reported(read: &dyn Fn(&Path) -> String) -> Option<f64> {
    let [system, status, limits, groups] =
        ["meminfo", "self/status", "self/limits", "self/cgroup"].map(|file| read(&Path::new("/proc").join(file)));
    let kibibytes = |text: &str, key: &str| field(text, key).map(|size| size * 1024.0);
    let left = |limit: Option<f64>, used: &str| Some(limit? - kibibytes(&status, used).unwrap_or(0.0));
    let free = kibibytes(&system, "MemAvailable:").map(|free| free + kibibytes(&system, "SwapFree:").unwrap_or(0.0));
    let mut bounds = vec![
        free,
        left(field(&limits, "Max address space"), "VmSize:"),
        left(field(&limits, "Max data size"), "VmData:"),
    ];
    for line in groups.lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            bounds.push(left(field(&read(&Path::new(root).join(group).join(file)), ""), "VmRSS:"));
        }
    }
    bounds.into_iter().flatten().reduce(f64::min).map(|least| least.max(0.0))
}

/// The number after `key` at the start of a line. Words such as `unlimited` and `max` give none.
fn field(text: &str, key: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_and_shown() {
        for (text, shown) in [("2048", "2.0 KiB"), ("512m", "512 MiB"), ("1.5 GiB", "1.5 GiB"), ("30TB", "30 TiB")] {
            assert_eq!(Bytes::parse(text).unwrap().to_string(), shown);
        }
        for text in ["", "G", "0", "-1G", "lots", "inf", "1X"] {
            assert_eq!(Bytes::parse(text), None, "{text}");
        }
    }

    #[test]
    fn the_tightest_bound_counts() {
        let mut files = vec![
            ("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 7000 kB\nSwapFree: 1000 kB\n"),
            ("/proc/self/status", "VmSize:\t 300 kB\nVmRSS:\t 100 kB\n"),
            ("/proc/self/limits", "Max data size  unlimited  unlimited  bytes\n"),
            ("/proc/self/cgroup", "0::/job/step\n4:memory:/old\n3:cpu:/\n"),
            ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
        ];
        for (file, kibibytes) in [
            (("", ""), 8000.0),
            (("/sys/fs/cgroup/job/memory.max", "4096000\n"), 3900.0),
            (("/sys/fs/cgroup/memory/memory.limit_in_bytes", "3072000\n"), 2900.0),
            (("/proc/self/limits", "Max address space  2048000  unlimited  bytes\n"), 1700.0),
        ] {
            files.insert(0, file);
            let read =
                |path: &Path| files.iter().find(|file| Path::new(file.0) == path).map_or("", |file| file.1).into();
            assert_eq!(reported(&read), Some(kibibytes * 1024.0));
        }
        assert_eq!(reported(&|_| String::new()), None);
    }
}
