//! The files of a page: those that the user has just chosen, and those that are to be downloaded.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use crate::commands::{FileKind, Files, Found, Stream};

#[derive(Deserialize)]
pub struct Upload {
    pub name: String,
    /// Each character stands for the byte of its number, so that rho decodes the file itself.
    bytes: String,
}

impl Upload {
    pub fn reader(&self) -> Cursor<Vec<u8>> {
        Cursor::new(self.bytes.chars().map(|byte| byte as u8).collect())
    }
}

#[derive(Serialize)]
pub struct Download {
    pub name: String,
    pub text: String,
}

#[derive(Default)]
pub struct Tray(Mutex<Contents>);

#[derive(Default)]
pub struct Contents {
    pub uploads: Vec<Upload>,
    pub downloads: Vec<Download>,
}

impl Tray {
    pub fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A page knows no folders.
pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

impl Files for Tray {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        match self.contents().uploads.iter().find(|file| file.name == name_of(path)) {
            Some(file) => Ok(Box::new(file.reader())),
            None => Err(io::Error::other("it is not among the files that you chose")),
        }
    }

    fn write(&self, path: &Path, contents: &str) -> io::Result<()> {
        self.contents().downloads.push(Download { name: name_of(path), text: contents.into() });
        Ok(())
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        self.contents().uploads.iter().any(|file| file.name == name_of(path)).then_some(FileKind::File)
    }

    fn walk(&self, path: &Path) -> Vec<Found> {
        vec![Found { path: path.into(), is_named: true, obstacle: None, is_dangling: false }]
    }

    fn list(&self, _: &Path) -> Vec<(PathBuf, FileKind)> {
        vec![]
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        path.into()
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }
}
