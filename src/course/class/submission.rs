//! What one student has handed in, and reading it within limits.

use std::io::{Cursor, Read};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::archive::{Archive, ArchiveEntry};
use super::roles::{FileRole, version_order};
use crate::console::{FileKind, Files, ReadError, read_file, read_source, reason_of};
use crate::markup::{abridged, grouped, listed};
use crate::report::Diagnostic;
use crate::syntax::{MAX_SOURCE_BYTES, Source};

// The limits on one student. Whatever is past them costs nobody else anything.
pub(super) const MOST_UNPACKED: usize = 64 << 20;
const MOST_TEXT: usize = MAX_SOURCE_BYTES + (1 << 20);
const MOST_FILES: usize = 2000;
const DEEPEST_ZIP: usize = 2;

pub struct Submission {
    pub owner: Owner,
    /// Whether the course system says that some file came late.
    pub is_late: bool,
    pub(super) items: Vec<SubmissionItem>,
}

/// What a row of results is about.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    File(String),
    Student(String),
}

pub(super) struct SubmissionItem {
    /// Within the student's work.
    pub name: String,
    pub role: FileRole,
    pub location: FileLocation,
}

/// Where a file's bytes are.
pub(super) enum FileLocation {
    Disk(PathBuf),
    Packed {
        archive: Arc<Archive>,
        index: usize,
        size: usize,
        hides_another: bool,
    },
    /// With the reason that they are not to be read.
    Barred(String),
}

#[derive(Default)]
pub struct SubmissionContents {
    /// The one that is likeliest to be final is last.
    pub texts: Vec<SubmittedFile>,
    /// Why each file that might have been work has no text.
    pub unread: Vec<Diagnostic>,
    /// The names of the files that only people can read, such as PDFs.
    pub documents: Vec<String>,
    /// Those of READMEs, backups and metadata.
    asides: Vec<String>,
}

pub struct SubmittedFile {
    /// Within the student's work. The source's own name tells whose it is too.
    pub name: String,
    pub source: Rc<Source>,
}

impl Owner {
    pub fn name(&self) -> &str {
        let (Self::File(name) | Self::Student(name)) = self;
        name
    }

    /// The name of its field in JSON, and of its column.
    pub fn heading(&self) -> &'static str {
        if let Self::File(_) = self { "file" } else { "student" }
    }

    /// The heading for a column of several.
    pub fn heading_of<'o>(mut all: impl Iterator<Item = &'o Self>) -> &'static str {
        all.find(|owner| matches!(owner, Self::Student(_))).map_or("file", Self::heading)
    }
}

impl FileLocation {
    pub fn unless_special(kind: FileKind, location: Self) -> Self {
        match kind {
            FileKind::File => location,
            FileKind::Link => Self::Barred("it is a link, and links are not followed".into()),
            FileKind::Folder | FileKind::Other => Self::Barred("it is not a file that can be read".into()),
        }
    }

    pub fn packed(archive: &Arc<Archive>, entry: &ArchiveEntry) -> Self {
        let &ArchiveEntry { index, size, kind, hides_another, .. } = entry;
        Self::unless_special(kind, Self::Packed { archive: archive.clone(), index, size, hides_another })
    }
}

impl SubmissionItem {
    pub fn new(names: &[String], location: FileLocation) -> Self {
        Self { name: names.join("/"), role: FileRole::of(names), location }
    }

    /// Whether its zip has an earlier file of the same name, which cannot be read.
    pub fn hides_another(&self) -> bool {
        matches!(self.location, FileLocation::Packed { hides_another: true, .. })
            && self.role != FileRole::Litter
    }

    /// The bytes that reading it will unpack.
    pub fn cost(&self) -> usize {
        match (&self.location, self.role) {
            (&FileLocation::Packed { size, .. }, FileRole::Work | FileRole::Zip) if size <= MOST_UNPACKED => {
                size
            }
            _ => 0,
        }
    }
}

impl Submission {
    pub fn named(self, owner: Owner) -> Self {
        Self { owner, ..self }
    }

    pub fn open(&self, files: &dyn Files) -> SubmissionContents {
        let mut opener = SubmissionReader {
            files,
            owner: &self.owner,
            contents: SubmissionContents::default(),
            unpacked: 0,
            seen: 0,
        };
        self.items.iter().for_each(|item| opener.item(item, 0));
        let mut contents = opener.contents;
        contents.texts.sort_by_cached_key(|submitted| version_order(&submitted.name));
        if opener.seen > MOST_FILES {
            let title = format!("only the first {} files were looked at", grouped(MOST_FILES));
            contents.unread.insert(0, Diagnostic::usage_error(title));
        }
        contents
    }
}

impl SubmissionContents {
    /// A sentence for each file that could not be read.
    pub fn why_unread(&self) -> impl Iterator<Item = String> {
        self.unread.iter().map(|report| format!("Not read: {}.", report.title))
    }

    /// Why there is no program or no worksheet, in a sentence.
    pub fn lack_of(&self, what: &str) -> String {
        const SHOWN: usize = 5;
        let texts = Vec::from_iter(self.texts.iter().map(|submitted| submitted.name.clone()));
        let names = if texts.is_empty() { [&self.documents[..], &self.asides].concat() } else { texts };
        let names = abridged(names, SHOWN);
        match (&*names, &*self.unread) {
            ([], []) => "No file was handed in. Hidden files are not looked at.".into(),
            _ if !self.texts.is_empty() => format!("No {what} was found in {}.", listed(names, "or")),
            (_, []) => format!("No {what} was found. Files such as {} are not read.", listed(names, "and")),
            _ => format!("No {what} could be read."),
        }
    }
}

struct SubmissionReader<'o> {
    files: &'o dyn Files,
    owner: &'o Owner,
    contents: SubmissionContents,
    unpacked: usize,
    seen: usize,
}

impl SubmissionReader<'_> {
    /// `zips` is the number of the student's own zips that are around it.
    fn item(&mut self, item: &SubmissionItem, zips: usize) {
        self.seen += usize::from(item.role != FileRole::Litter);
        let outcome = match item.role {
            FileRole::Litter => Ok(()),
            _ if self.seen > MOST_FILES => Ok(()),
            FileRole::Document => {
                self.contents.documents.push(item.name.clone());
                Ok(())
            }
            FileRole::Aside => {
                self.contents.asides.push(item.name.clone());
                Ok(())
            }
            FileRole::Zip => self.zip(item, zips).map_err(|why| refusal(item, &why)),
            FileRole::Work => self.text(item),
        };
        self.contents.unread.extend(outcome.err());
        if item.hides_another() && self.seen <= MOST_FILES {
            let title = format!("an earlier {}, since the zip has a later file of that name", item.name);
            self.contents.unread.push(Diagnostic::about_file(&item.name, title));
        }
    }

    fn zip(&mut self, item: &SubmissionItem, zips: usize) -> Result<(), String> {
        if zips == DEEPEST_ZIP {
            return Err(format!("a student's zips may be nested only {DEEPEST_ZIP} deep"));
        }
        let (archive, entries) = Archive::open(Box::new(Cursor::new(self.bytes(item)?)))?;
        for entry in entries.iter().filter(|entry| !entry.place.is_folder) {
            let names = Vec::from_iter(entry.place.names_from(0));
            let inner = SubmissionItem::new(&names, FileLocation::packed(&archive, entry));
            self.item(&SubmissionItem { name: format!("{}/{}", item.name, inner.name), ..inner }, zips + 1);
        }
        Ok(())
    }

    fn text(&mut self, item: &SubmissionItem) -> Result<(), Diagnostic> {
        let name = match self.owner {
            Owner::Student(student) if *student != item.name => format!("{student}/{}", item.name),
            _ => item.name.clone(),
        };
        let source = match (&item.location, self.owner) {
            (FileLocation::Disk(path), Owner::File(_)) => read_file(self.files, path, MAX_SOURCE_BYTES)?,
            _ => {
                let bytes = self.bytes(item).map_err(|why| refusal(item, &why))?;
                read_source(&name, &*bytes, MAX_SOURCE_BYTES).map_err(|unread| match unread {
                    ReadError::NotText(_, why) => ReadError::NotText(item.name.clone(), why).into(),
                    _ => refusal(item, &format!("it has more than {} MiB", MAX_SOURCE_BYTES >> 20)),
                })?
            }
        };
        let so_far: usize = self.contents.texts.iter().map(|submitted| submitted.source.text.len()).sum();
        if so_far + source.text.len() > MOST_TEXT {
            return Err(refusal(item, &format!("one student may have {} MiB of text", MOST_TEXT >> 20)));
        }
        self.contents.texts.push(SubmittedFile { name: item.name.clone(), source });
        Ok(())
    }

    fn bytes(&mut self, item: &SubmissionItem) -> Result<Vec<u8>, String> {
        let bytes_left = MOST_UNPACKED - self.unpacked;
        let too_much = || format!("one student's files may come to {} MiB, unpacked", MOST_UNPACKED >> 20);
        match &item.location {
            FileLocation::Barred(why) => Err(why.clone()),
            &FileLocation::Packed { size, .. } if size > bytes_left => Err(too_much()),
            FileLocation::Packed { archive, index, size, .. } => {
                self.unpacked += size;
                archive.unpack(*index, *size)
            }
            FileLocation::Disk(path) => {
                let mut bytes = Vec::new();
                let read = self
                    .files
                    .open(path)
                    .and_then(|file| file.take(bytes_left as u64 + 1).read_to_end(&mut bytes));
                if read.map_err(|error| reason_of(&error))? > bytes_left {
                    return Err(too_much());
                }
                self.unpacked += bytes.len();
                Ok(bytes)
            }
        }
    }
}

fn refusal(item: &SubmissionItem, why: &str) -> Diagnostic {
    Diagnostic::about_file(&item.name, format!("cannot open {}: {why}", item.name))
}
