//! The real files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::console::{FileKind, Files, FoundFile, Stream};

pub struct Disk;

impl Files for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        Ok(Box::new(File::open(path)?))
    }

    /// Writes beside the file and then renames.
    fn write(&self, path: &Path, contents: &str) -> io::Result<()> {
        // Through a link, it is the file linked to that is replaced.
        let target = end_of_links(path)?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is not a file that may be written"));
        }
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut new =
            tempfile::Builder::new().prefix(".rho-").make_in(folder, |path| File::create_new(path))?;
        new.as_file_mut().write_all(contents.as_bytes())?;
        old.map(|old| new.as_file().set_permissions(old.permissions())).transpose()?;
        new.as_file().sync_all()?;
        new.persist(&target).map(drop).map_err(|failure| failure.error)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        fs::metadata(path).ok().map(|found| kind_of(found.file_type()))
    }

    fn walk(&self, path: &Path) -> Vec<FoundFile> {
        let mut all = Vec::new();
        for found in WalkDir::new(path)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|found| found.depth() == 0 || !is_hidden(found.path()))
        {
            match found {
                Ok(found)
                    if found.file_type().is_file() || (found.depth() == 0 && !found.file_type().is_dir()) =>
                {
                    all.push(FoundFile {
                        is_named: found.depth() == 0,
                        path: found.into_path(),
                        obstacle: None,
                        is_dangling: false,
                    });
                }
                // A link back to a folder above holds nothing new.
                Err(error) if error.loop_ancestor().is_none() => {
                    let (path, is_named) = (error.path().unwrap_or(path).to_owned(), error.depth() == 0);
                    if is_named || !is_hidden(&path) {
                        all.push(FoundFile {
                            is_dangling: path.is_symlink() && !path.exists(),
                            path,
                            is_named,
                            obstacle: error.into_io_error(),
                        });
                    }
                }
                _ => {}
            }
        }
        all
    }

    fn list(&self, folder: &Path) -> Vec<(PathBuf, FileKind)> {
        let all = WalkDir::new(folder).sort_by_file_name().into_iter();
        let shown = all.filter_entry(|found| found.depth() == 0 || found.file_name() != ".git");
        let listed = |found: walkdir::Result<walkdir::DirEntry>| match found {
            Ok(found) => (found.path().into(), kind_of(found.file_type())),
            Err(error) => (error.path().unwrap_or(folder).into(), FileKind::Other),
        };
        shown.map(listed).collect()
    }

    fn beside(&self, file: &Path) -> Vec<PathBuf> {
        let folder = WalkDir::new(file.with_file_name(".")).min_depth(1).max_depth(1).sort_by_file_name();
        let paths = folder.into_iter().flatten().map(|found| file.with_file_name(found.file_name()));
        paths.filter(|path| path.is_file() && !is_hidden(path)).collect()
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        std::path::absolute(path).unwrap_or_else(|_| path.into())
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}

fn kind_of(found: fs::FileType) -> FileKind {
    match () {
        () if found.is_file() => FileKind::File,
        () if found.is_dir() => FileKind::Folder,
        () if found.is_symlink() => FileKind::Link,
        () => FileKind::Other,
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Where a path leads, even if nothing is there yet.
fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::other("its links go round in a circle"))
}
