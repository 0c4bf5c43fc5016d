//! Where the equation comes from.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use odeseries_compiler::syntax::limits;

use crate::failure::Failure;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Input {
    /// The equation and its initial values, as in "y' = 1 + y^2; y(0) = 0"
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    equation: Option<String>,
    /// Read the equation from a file, or for `-` from standard input
    #[arg(short, long)]
    file: Option<PathBuf>,
}

/// An equation may begin with `-`, so clap hands over misspelt options too.
fn not_an_option(text: &str) -> Result<String, &'static str> {
    let name = text.split('=').next().unwrap_or(text);
    if name.starts_with("--") && name.chars().all(|c| c == '-' || c.is_ascii_alphabetic()) {
        return Err("there is no such option");
    }
    Ok(text.to_owned())
}

impl Input {
    pub fn text(&self) -> Result<String, Failure> {
        let Some(path) = &self.file else {
            return Ok(self.equation.clone().unwrap_or_default());
        };
        let name = path.display();
        let bytes = read(path).map_err(|error| {
            Failure::new(format!("cannot read {name}: {error}"), "give -f a file that holds the equation")
        })?;
        if bytes.len() > limits::TEXT {
            let cause = format!("{name} is longer than {} MiB", limits::TEXT >> 20);
            return Err(Failure::new(cause, "give -f a file that holds only the equation"));
        }
        decode(bytes).ok_or_else(|| Failure::new(format!("{name} is not text"), "save it as UTF-8"))
    }
}

/// Stops one byte past the limit, since the file may be endless.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(limits::TEXT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// UTF-8, or the UTF-16 with a byte-order mark that PowerShell's `>` writes.
fn decode(bytes: Vec<u8>) -> Option<String> {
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
