//! Text files, as editors and shells save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::failure::Failure;

/// The text of a file of at most `limit` bytes, or for `-` of standard input. `help` says what to give instead.
pub fn text(path: &Path, limit: usize, help: &str) -> Result<String, Failure> {
    let name = path.display();
    let bytes = read(path, limit).map_err(|error| Failure::new(format!("cannot read {name}: {error}"), help))?;
    if bytes.len() > limit {
        return Err(Failure::new(format!("{name} is longer than {} MiB", limit >> 20), help));
    }
    decode(bytes).ok_or_else(|| Failure::new(format!("{name} is not text"), "save it as UTF-8"))
}

/// Stops one byte past the limit, since the file may be endless.
fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// UTF-8, or the UTF-16 with a byte-order mark that PowerShell's `>` writes.
pub fn decode(bytes: Vec<u8>) -> Option<String> {
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes).ok(),
    };
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}
