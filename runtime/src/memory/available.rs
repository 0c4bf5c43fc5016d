//! How much more memory the process may take.

use std::{env, fmt};

use super::system::System;
use super::{addresses, groups};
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
        return Ok(reported(System::host()).map(Bytes));
    };
    text.to_str().and_then(Bytes::parse).map(Some).ok_or_else(|| {
        Error::new(ErrorKind::Limit, format!("{VARIABLE} is {text:?}, which is not a size"))
            .with_help("set it to a size such as 512M or 16G, or unset it")
    })
}

/// The least of what Linux has free, what `ulimit` leaves, and what the control groups leave.
fn reported(system: System) -> Option<f64> {
    let bounds = [system.free(), addresses::left(system), groups::left(system)];
    bounds.into_iter().flatten().reduce(f64::min).map(|least| least.max(0.0))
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
        let mock = super::super::system::Mock::new("bounds");
        let unlimited = [
            ("proc/self/status", "VmSize:\t 300 kB\nVmData:\t 200 kB\nVmRSS:\t 100 kB\n"),
            ("proc/self/limits", "Max data size  unlimited  unlimited  bytes\n"),
            ("proc/self/cgroup", "0::/job\n"),
        ];
        assert_eq!(reported(mock.with(&unlimited)), None);
        for (file, kibibytes) in [
            (("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 7000 kB\nSwapFree: 1000 kB\n"), 8000.0),
            (("sys/fs/cgroup/job/memory.max", "4096000\n"), 3900.0),
            (("proc/self/limits", "Max data size  3072000  unlimited  bytes\n"), 2800.0),
            (("proc/self/limits", "Max address space  2048000  unlimited  bytes\n"), 1700.0),
            (("sys/fs/cgroup/job/memory.current", "4100000\n"), 0.0),
        ] {
            assert_eq!(reported(mock.with(&[file])), Some(kibibytes * 1024.0));
        }
    }
}
