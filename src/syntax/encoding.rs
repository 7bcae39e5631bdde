//! Bytes to text.

use std::fmt;

/// The characters of the bytes 0x80 to 0x9F in Windows-1252. Each other byte is its own code point.
/// `encoding_rs` knows that too, but would bring its tables for Chinese and Japanese into a browser's page.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Debug, PartialEq)]
pub struct Decoded {
    pub text: String,
    /// Whether some bytes were taken for Windows-1252.
    pub is_guessed: bool,
}

/// Why some bytes are not text.
#[derive(Debug, PartialEq)]
pub enum Undecodable {
    Malformed(&'static str),
    Binary,
    DrRacket,
}

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Malformed(name) => write!(f, "it starts as {name}, but does not go on as {name}"),
            Self::Binary => f.write_str("it holds zero bytes, as a binary file does, or UTF-16 with no byte-order mark"),
            Self::DrRacket => f.write_str("it is in DrRacket's own format; save it as text, with File, Save Other, Save Definitions As Text"),
        }
    }
}

/// Reads bytes as UTF-16 if they have its mark, and else as UTF-8. Any that are not UTF-8 are read
/// as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Undecodable> {
    let decoded = match bytes {
        [0xff, 0xfe, rest @ ..] => {
            from_utf16(rest, u16::from_le_bytes).ok_or(Undecodable::Malformed("UTF-16LE"))?
        }
        [0xfe, 0xff, rest @ ..] => {
            from_utf16(rest, u16::from_be_bytes).ok_or(Undecodable::Malformed("UTF-16BE"))?
        }
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => from_utf8(rest),
    };
    if decoded.text.starts_with("#reader(lib\"read.ss\"\"wxme\")") {
        return Err(Undecodable::DrRacket);
    }
    // One stray zero is reported at its place, like any other odd character.
    if decoded.text.matches('\0').nth(1).is_some() { Err(Undecodable::Binary) } else { Ok(decoded) }
}

fn from_utf8(bytes: &[u8]) -> Decoded {
    let guess =
        |&byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte).wrapping_sub(0x80)).unwrap_or(byte.into());
    let mut decoded = Decoded { text: String::new(), is_guessed: false };
    for chunk in bytes.utf8_chunks() {
        decoded.text += chunk.valid();
        decoded.text.extend(chunk.invalid().iter().map(guess));
        decoded.is_guessed |= !chunk.invalid().is_empty();
    }
    decoded
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Decoded> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()?;
    Some(Decoded { text, is_guessed: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(feature = "cli")]
    fn each_stray_byte_is_read_as_windows_1252() {
        for byte in 0x80..=0xff {
            assert_eq!(from_utf8(&[byte]).text, encoding_rs::WINDOWS_1252.decode(&[byte]).0);
        }
    }

    #[test]
    fn every_encoding_reads_the_same() {
        let forms: [&[u8]; 5] =
            [b"\xc3\xa9", b"\xef\xbb\xbf\xc3\xa9", b"\xff\xfe\xe9\0", b"\xfe\xff\0\xe9", b"\xe9"];
        for bytes in forms {
            assert_eq!(decode(bytes), Ok(Decoded { text: "é".into(), is_guessed: bytes.len() == 1 }));
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"\xff\xfe1"), Err(Undecodable::Malformed("UTF-16LE")));
        assert_eq!(decode(b"l\0e\0t\0"), Err(Undecodable::Binary));
    }
}
