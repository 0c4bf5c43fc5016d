//! A file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use odeseries_front::Failure;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub struct Destination {
    path: PathBuf,
}

impl Destination {
    /// Finds out whether `path` can be written, and leaves nothing behind in case the solving is interrupted.
    pub fn probe(path: &Path) -> Result<Self, Failure> {
        let attempt = || {
            // Opening a pipe would wait for a reader, and closing it would end that reader's input.
            let Some(file) = regular_file(path)? else { return Ok(()) };
            if file.exists() {
                // Renaming would get round a file's lack of write permission.
                File::options().write(true).open(&file)?;
            }
            fs::remove_file(temporary(&file)?.0)
        };
        attempt().map(|()| Self { path: path.into() }).map_err(|error| failure(path, &error))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        let attempt = || match regular_file(&self.path)? {
            Some(file) => replace(&file, bytes),
            None => File::options().append(true).open(&self.path)?.write_all(bytes),
        };
        match attempt() {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(failure(&self.path, &error)),
            _ => Ok(()),
        }
    }
}

fn failure(path: &Path, error: &io::Error) -> Failure {
    let help = match error.kind() {
        ErrorKind::NotFound => "create the directory first, or give --plot another path",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some space, or give --plot a path on another disk",
        ErrorKind::FileTooLarge => "raise the limit on the size of files",
        _ => "give --plot the path of a file that you may write, in a directory that you may write",
    };
    Failure::new(format!("cannot write {}: {error}", path.display()), help)
}

/// The file that `path` leads to, which need not exist yet, or `None` for a device, a pipe or an open descriptor.
fn regular_file(path: &Path) -> io::Result<Option<PathBuf>> {
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => return Ok(None),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let directory = path.parent().unwrap_or(&path).canonicalize()?;
        // `/dev/stdout` leads through one of these, and to a regular file if the shell has opened one.
        if directory.starts_with("/proc") || directory == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = directory.join(target),
            Err(_) => break,
        }
    }
    Ok(Some(path))
}

/// A new file in the same directory, since only a rename within one file system is atomic.
fn temporary(beside: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = std::process::id();
    loop {
        let path = beside.with_file_name(format!(".odeseries-{number}.tmp"));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number = number.wrapping_add(1),
            outcome => return outcome.map(|file| (path, file)),
        }
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (draft, mut file) = temporary(path)?;
    if let Ok(old) = fs::metadata(path) {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(old.permissions());
    }
    // A full disk may not show until the data is synchronised.
    let written = file.write_all(bytes).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
