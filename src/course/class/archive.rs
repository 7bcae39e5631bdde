//! Reading a zip, within limits.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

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
        let zip = opened.map_err(|_| "it is not a zip, or it is damaged or cut short")?;
        if zip.len() > MOST_ENTRIES {
            return Err(format!("it has more than {} entries", grouped(MOST_ENTRIES)));
        }
        let entry = |index| {
            let entry = zip.by_index_data(index)?;
            // Some programs on Windows write their own separator.
            let name = entry.name()?.replace('\\', "/");
            let names = name.split('/').filter(|name| !["", ".", ".."].contains(name)).map(String::from);
            let kind = match () {
                () if name.ends_with('/') => FileKind::Folder,
                () if entry.is_symlink() => FileKind::Link,
                () => FileKind::File,
            };
            let place = ClassPath { names: names.collect(), is_folder: kind == FileKind::Folder };
            Ok(ArchiveEntry { place, kind, size: entry.size().try_into().unwrap_or(usize::MAX), index })
        };
        let entries = (0..zip.len()).map(entry).collect::<Result<_, ZipError>>().map_err(reason)?;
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
