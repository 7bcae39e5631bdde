//! Bytes to text.

use std::fmt;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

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
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let mut decoded = Decoded { text: String::new(), is_guessed: false };
    if encoding == UTF_8 {
        for chunk in bytes[mark..].utf8_chunks() {
            decoded.text += chunk.valid();
            decoded.text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            decoded.is_guessed |= !chunk.invalid().is_empty();
        }
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        decoded.text = text.ok_or(Undecodable::Malformed(encoding.name()))?.into();
    }
    if decoded.text.starts_with("#reader(lib\"read.ss\"\"wxme\")") {
        return Err(Undecodable::DrRacket);
    }
    // One stray zero is reported at its place, like any other odd character.
    if decoded.text.matches('\0').nth(1).is_some() { Err(Undecodable::Binary) } else { Ok(decoded) }
}

#[cfg(test)]
mod tests {
    use super::*;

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
