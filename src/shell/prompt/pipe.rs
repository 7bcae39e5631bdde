//! Entries from standard input that is not a terminal: no banner, no prompt and no history.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::loop_end::LoopEnd;
use crate::commands::Workbench;
use crate::console::{Entries, Outcome, ReadError, Status};
use crate::markup::Text;
use crate::report::{Diagnostic, ENCODING_NOTE};
use crate::syntax::{MAX_SOURCE_BYTES, Undecodable, decode};

/// Past this, the input is taken to have no line ends at all, and the session is given up.
const ENDLESS_LINE: usize = 256 << 20;

pub fn run(bench: &mut Workbench, until: LoopEnd) -> Status {
    let mut lines = Lines::default();
    let mut entries = bench.entries();
    let (mut has_failed, mut is_open) = (false, true);
    while !until.is_reached(bench) {
        match bench.next_entry(&mut entries).map(|entry| bench.enter(&entry)) {
            Some(Status::Interrupted) => return Status::Interrupted,
            Some(Status::Done) => {}
            Some(_) => {
                has_failed = true;
                if std::mem::take(&mut lines.has_guessed) {
                    bench.console().warn(&Text::plain(ENCODING_NOTE).append_plain("\n"));
                }
            }
            None if !is_open => break,
            None => match lines.read_into(&mut entries) {
                Ok(more) => is_open = more,
                Err(stop) => return bench.context.screen.report_outcome(Err(stop)),
            },
        }
    }
    if !bench.is_finished() {
        bench.end_practice();
    }
    if has_failed { Status::Failed } else { Status::Done }
}

/// Splits the input as it comes, since whoever writes it may be waiting for an answer.
#[derive(Default)]
struct Lines {
    /// The bytes of the line so far, or enough of them to be too large.
    partial: Vec<u8>,
    line_length: usize,
    /// Turns UTF-16 into UTF-8, if the input started with its mark.
    utf16: Option<Decoder>,
    /// The first bytes, for as long as they could be the start of such a mark.
    start: Vec<u8>,
    has_started: bool,
    after_cr: bool,
    /// Whether the encoding of some line was guessed, and nothing has been said of it.
    has_guessed: bool,
}

impl Lines {
    /// Waits for some input and adds the lines that it completes. Tells whether more may come.
    fn read_into(&mut self, entries: &mut Entries) -> Outcome<bool> {
        let mut buffer = vec![0; 1 << 16];
        let count = match io::stdin().read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(true),
            read => {
                read.map_err(|error| Diagnostic::usage_error(format!("cannot read the input: {error}")))?
            }
        };
        entries.is_incomplete = count == buffer.len();
        for byte in self.widened(&buffer[..count]).map_err(|why| ReadError::NotText("stdin".into(), why))? {
            match byte {
                b'\n' if self.after_cr => {}
                b'\n' | b'\r' => self.end_line(entries),
                _ => {
                    self.line_length += 1;
                    if self.partial.len() <= MAX_SOURCE_BYTES {
                        self.partial.push(byte);
                    }
                }
            }
            self.after_cr = byte == b'\r';
        }
        if self.line_length > ENDLESS_LINE {
            return Err(Diagnostic::too_large(MAX_SOURCE_BYTES).into());
        }
        if count == 0 {
            if !self.partial.is_empty() {
                self.end_line(entries);
            }
            entries.close();
        }
        Ok(count > 0)
    }

    /// The bytes in an encoding that has ASCII's line ends. No bytes stand for the end of the input.
    fn widened(&mut self, bytes: &[u8]) -> Result<Vec<u8>, Undecodable> {
        let (is_last, bytes) = (bytes.is_empty(), [&std::mem::take(&mut self.start), bytes].concat());
        if !self.has_started {
            if matches!(bytes[..], [0xfe | 0xff]) && !is_last {
                self.start = bytes;
                return Ok(vec![]);
            }
            let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
            self.utf16 = marked.filter(|&encoding| encoding != UTF_8).map(Encoding::new_decoder);
            self.has_started = true;
        }
        let Some(decoder) = &mut self.utf16 else { return Ok(bytes) };
        let mut text = String::with_capacity(3 * bytes.len() + 16);
        match decoder.decode_to_string_without_replacement(&bytes, &mut text, is_last).0 {
            DecoderResult::Malformed(..) => Err(Undecodable::Malformed(decoder.encoding().name())),
            _ => Ok(text.into_bytes()),
        }
    }

    /// A line that is not text still becomes an entry, whose failure the session survives.
    fn end_line(&mut self, entries: &mut Entries) {
        let bytes = std::mem::take(&mut self.partial);
        self.line_length = 0;
        let decoded = decode(&bytes);
        self.has_guessed |= decoded.as_ref().is_ok_and(|decoded| decoded.is_guessed);
        entries.add_line(
            &decoded.map_or_else(|_| String::from_utf8_lossy(&bytes).into(), |decoded| decoded.text),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_byte_order_mark_may_be_split_between_reads() {
        let mut lines = super::Lines::default();
        let read = [&b"\xff"[..], b"\xfe1", b"\0\n\0", b""].map(|bytes| lines.widened(bytes).expect("text"));
        assert_eq!(read.concat(), b"1\n");
    }
}
