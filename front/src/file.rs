//! Text files, as editors and shells save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::audience::Audience;
use crate::failure::Failure;

/// Bytes 0x80 to 0x9f of Windows-1252, with NUL for the five that it leaves out. The rest are as in Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '\0', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\0', 'Ž', '\0', //
    '\0', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\0', 'ž', 'Ÿ',
];

#[derive(Debug, PartialEq)]
pub enum Encoding {
    Unicode,
    /// A guess, since no file says which code page it is in.
    Windows1252,
}

/// The text of a file of at most `limit` bytes, or for `-` of standard input. `help` says what to give instead.
pub fn text(path: &Path, limit: usize, help: &str, audience: &dyn Audience) -> Result<String, Failure> {
    let name = path.display();
    let bytes = read(path, limit).map_err(|error| Failure::new(format!("cannot read {name}: {error}"), help))?;
    if bytes.len() > limit {
        return Err(Failure::new(format!("{name} is longer than {} MiB", limit >> 20), help));
    }
    let (text, encoding) =
        decode(bytes).map_err(|cause| Failure::new(format!("{name} {cause}"), "save it as UTF-8"))?;
    if encoding == Encoding::Windows1252 {
        audience.note(format!("{name} is not UTF-8, and is read as Windows-1252"));
    }
    Ok(text)
}

/// Stops one byte past the limit, since the file may be endless.
fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// UTF-8, the UTF-16 that PowerShell's `>` writes, or else Windows-1252. An error says what the file is instead.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
    let text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => match String::from_utf8(bytes) {
            Ok(text) => Some(text),
            Err(error) => return windows_1252(error.as_bytes(), error.utf8_error().valid_up_to()),
        },
    };
    text.map(|text| (text, Encoding::Unicode)).ok_or_else(|| "is not text".into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    // UTF-32 begins as UTF-16 does, but has zero units.
    char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.ok().filter(|&c| c != '\0')).collect()
}

/// Reads bytes of which only the first `valid` are UTF-8.
fn windows_1252(bytes: &[u8], valid: usize) -> Result<(String, Encoding), String> {
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => byte.into(),
    };
    let text = String::from_iter(bytes.iter().map(character));
    if text.contains(|c: char| c.is_control() && !c.is_whitespace()) {
        return Err("is not text".into());
    }
    // Each character of UTF-8 would turn into two or three others.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let line = 1 + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count();
        return Err(format!("mixes UTF-8 with another encoding, first on line {line}"));
    }
    Ok((text, Encoding::Windows1252))
}

#[cfg(test)]
mod tests {
    use super::{Encoding, decode};

    #[test]
    fn each_encoding_is_told_from_the_others() {
        let text = "y’ = 2×y² – ½ # café, 5 €";
        let western = b"y\x92 = 2\xd7y\xb2 \x96 \xbd # caf\xe9, 5 \x80";
        assert_eq!(decode(western.into()), Ok((text.into(), Encoding::Windows1252)));
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(decode(text.encode_utf16().flat_map(unit).collect()), Ok((text.into(), Encoding::Unicode)));
        }
        for (bytes, cause) in [
            (&b"\x89PNG\r\n\x1a\n\0"[..], "not text"),
            (b"y = \x81", "not text"),
            (b"\xff\xfe\0\0y\0\0\0", "not text"),
            (b"y = x\xc2\xb2\n# caf\xe9", "line 2"),
        ] {
            assert!(decode(bytes.into()).unwrap_err().contains(cause), "{bytes:?}");
        }
    }
}
