//! The real files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::commands::{Files, Found};

pub struct Disk;

impl Files for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    /// Writes beside the file and then renames.
    fn write(&self, path: &Path, contents: &str) -> io::Result<()> {
        // Through a link, it is the file linked to that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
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

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn walk(&self, path: &Path) -> Vec<Found> {
        let mut all = Vec::new();
        for found in
            WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_visible)
        {
            match found {
                Ok(found)
                    if found.file_type().is_file() || (found.depth() == 0 && !found.file_type().is_dir()) =>
                {
                    all.push(Found { is_named: found.depth() == 0, path: found.into_path(), obstacle: None });
                }
                // A link back to a folder above holds nothing new.
                Err(error) if error.loop_ancestor().is_none() => {
                    let (path, is_named) = (error.path().unwrap_or(path).into(), error.depth() == 0);
                    all.push(Found { path, is_named, obstacle: error.into_io_error() });
                }
                _ => {}
            }
        }
        all
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}

fn is_visible(found: &DirEntry) -> bool {
    found.depth() == 0 || !found.file_name().as_encoded_bytes().starts_with(b".")
}
