//! Reading a zip, within limits.

use std::collections::HashSet;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;
use zip::result::ZipError;

use super::owners::ClassPath;
use crate::console::{FileKind, Stream};
use crate::markup::grouped;

const MOST_ENTRIES: usize = 50_000;
/// What may be read while looking for the list of entries, which is then held in memory.
const MOST_LISTING_MIB: usize = 16;

pub struct Archive(Mutex<ZipArchive<LimitedReader>>);

pub struct ArchiveEntry {
    pub place: ClassPath,
    pub kind: FileKind,
    /// Unpacked, by the archive's own word.
    pub size: usize,
    pub index: usize,
    /// Whether an earlier entry has the same name. That one cannot be read.
    pub hides_another: bool,
}

impl Archive {
    /// An archive with its entries, or why it is refused.
    pub fn open(stream: Box<dyn Stream>) -> Result<(Arc<Self>, Vec<ArchiveEntry>), String> {
        let allowance = Arc::new(AtomicUsize::new(MOST_LISTING_MIB << 20));
        let opened =
            ZipArchive::new(LimitedReader { stream: BufReader::new(stream), allowance: allowance.clone() });
        if allowance.swap(usize::MAX, Relaxed) == 0 {
            return Err(format!("its list of entries is missing, or takes more than {MOST_LISTING_MIB} MiB"));
        }
        // A zip that is cut short may end with a student's own zip, which then seems to start at an offset.
        let zip = opened.ok().filter(|zip| zip.offset() == 0).ok_or(NO_ZIP)?;
        if zip.len() > MOST_ENTRIES {
            return Err(format!("it has more than {} entries", grouped(MOST_ENTRIES)));
        }
        let (zip, repeated) = with_repeated_names(zip).map_err(|_| NO_ZIP)?;
        let entry = |index| {
            let entry = zip.by_index_data(index)?;
            let name = with_slashes(&entry.name()?, entry.name_raw());
            let names =
                name.split('/').filter(|name| !["", "."].contains(name)).map(|name| name.nfc().collect());
            let kind = match () {
                () if name.ends_with('/') => FileKind::Folder,
                () if entry.is_symlink() => FileKind::Link,
                () => FileKind::File,
            };
            let above = name.starts_with('/').then(|| "..".into());
            Ok(ArchiveEntry {
                place: ClassPath {
                    names: above.into_iter().chain(names).collect(),
                    is_folder: kind == FileKind::Folder,
                },
                kind,
                size: entry.size().try_into().unwrap_or(usize::MAX),
                index,
                hides_another: kind != FileKind::Folder && repeated.contains(entry.name_raw()),
            })
        };
        let mut entries = (0..zip.len()).map(entry).collect::<Result<Vec<_>, ZipError>>().map_err(reason)?;
        // `zip -r class.zip ../class` starts every name in this way.
        let ups =
            entries.iter().map(|entry| entry.place.names.iter().take_while(|name| *name == "..").count());
        let ups = ups.min().unwrap_or(0);
        entries.iter_mut().for_each(|entry| drop(entry.place.names.drain(..ups)));
        Ok((Arc::new(Self(Mutex::new(zip))), entries))
    }

    /// The bytes of an entry, if it has no more than its listed size.
    pub fn unpack(&self, index: usize, size: usize) -> Result<Vec<u8>, String> {
        let mut zip = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = Vec::new();
        match zip.by_index(index).map_err(reason)?.take(size as u64 + 1).read_to_end(&mut bytes) {
            Ok(length) if length <= size => Ok(bytes),
            Err(error) if error.kind() == io::ErrorKind::Unsupported => Err(FOREIGN.into()),
            _ => Err(DAMAGED.into()),
        }
    }
}

/// Some programs on Windows write their own separator. But in Shift-JIS and Big5, which are read here byte by byte,
/// the same byte may be the second half of a character.
fn with_slashes(name: &str, raw: &[u8]) -> String {
    if str::from_utf8(raw).is_ok() || name.chars().count() != raw.len() {
        return name.replace('\\', "/");
    }
    let mut is_second_half = false;
    let mended = |(c, &byte): (char, &u8)| {
        let c = match c {
            '\\' if is_second_half => '¥',
            '\\' => '/',
            c => c,
        };
        is_second_half = !is_second_half && byte > 0x80;
        c
    };
    name.chars().zip(raw).map(mended).collect()
}

/// The library keeps only the last entry of each name, and does not tell which names it had several of.
fn with_repeated_names<R: Read + Seek>(
    zip: ZipArchive<R>,
) -> Result<(ZipArchive<R>, HashSet<Vec<u8>>), ZipError> {
    let (mut seen, mut repeated) = (HashSet::new(), HashSet::new());
    if !zip.has_duplicate_names() {
        return Ok((zip, repeated));
    }
    let (start, mut header) = (zip.central_directory_start(), [0; 46]);
    let mut reader = zip.into_inner();
    reader.seek(SeekFrom::Start(start))?;
    while reader.read_exact(&mut header).is_ok() && header.starts_with(b"PK\x01\x02") {
        let [name, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let mut rest = vec![0; name + extra + comment];
        reader.read_exact(&mut rest)?;
        repeated.extend(seen.replace(rest[..name].to_vec()));
    }
    Ok((ZipArchive::new(reader)?, repeated))
}

const NO_ZIP: &str = "it is not a zip, or it is damaged or cut short";
const DAMAGED: &str = "it is damaged in the zip";
const FOREIGN: &str = "it is packed in a way that rho does not read";

fn reason(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) | ZipError::InvalidPassword => {
            "it needs a password"
        }
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => FOREIGN,
        _ => DAMAGED,
    }
    .into()
}

/// A stream that fails once its allowance of bytes has been read.
struct LimitedReader {
    stream: BufReader<Box<dyn Stream>>,
    allowance: Arc<AtomicUsize>,
}

impl Read for LimitedReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (length, left) = (self.stream.read(buffer)?, self.allowance.load(Relaxed));
        self.allowance.store(left.saturating_sub(length), Relaxed);
        if length < left { Ok(length) } else { Err(io::ErrorKind::FileTooLarge.into()) }
    }
}

impl Seek for LimitedReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.stream.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.stream.stream_position()
    }
}
