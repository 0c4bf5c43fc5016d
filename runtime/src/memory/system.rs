//! What Linux says of its memory, in files. Elsewhere they are missing, and nothing is known.

use std::fs;
use std::path::Path;

/// The files under a root, which is `/` but for tests.
#[derive(Clone, Copy)]
pub struct System<'a>(pub &'a Path);

impl System<'_> {
    pub fn host() -> Self {
        System(Path::new("/"))
    }

    /// The text of a file, or none.
    pub fn read(self, path: impl AsRef<Path>) -> String {
        // The names of the process and of its files need not be UTF-8.
        String::from_utf8_lossy(&fs::read(self.0.join(path)).unwrap_or_default()).into_owned()
    }

    /// A size in the status of this process, in bytes.
    pub fn status(self, key: &str) -> f64 {
        field(&self.read("proc/self/status"), key).map_or(0.0, |size| size * 1024.0)
    }

    /// The bytes of memory and swap that the machine has free.
    pub fn free(self) -> Option<f64> {
        let text = self.read("proc/meminfo");
        Some(1024.0 * (field(&text, "MemAvailable:")? + field(&text, "SwapFree:").unwrap_or(0.0)))
    }
}

/// The number after `key` at the start of a line. Words such as `unlimited` and `max` give none.
pub fn field(text: &str, key: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// A directory that stands for the root.
#[cfg(test)]
pub struct Mock(std::path::PathBuf);

#[cfg(test)]
impl Mock {
    pub fn new(name: &str) -> Mock {
        Mock(std::env::temp_dir().join(format!("odeseries-{name}-{}", std::process::id())))
    }

    /// Adds or replaces files.
    pub fn with(&self, files: &[(&str, &str)]) -> System<'_> {
        for (path, text) in files {
            let path = self.0.join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        System(&self.0)
    }
}

#[cfg(test)]
impl Drop for Mock {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
