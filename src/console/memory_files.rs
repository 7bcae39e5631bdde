//! Files that are only in memory: those of a browser, and those of a test. There are no folders.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::traits::{FileKind, Files, FoundFile, Stream};

#[derive(Default)]
pub struct MemoryFiles {
    readable: Mutex<Vec<(String, Vec<u8>)>>,
    written: Mutex<Vec<(String, String)>>,
}

impl MemoryFiles {
    #[cfg(any(test, fuzzing))]
    pub fn of(files: &[(&str, &[u8])]) -> Self {
        let memory = Self::default();
        memory.set_readable(files.iter().map(|&(name, bytes)| (name.into(), bytes.into())).collect());
        memory
    }

    /// Replaces the files that can be read with these names and bytes.
    pub fn set_readable(&self, files: Vec<(String, Vec<u8>)>) {
        *locked(&self.readable) = files;
    }

    /// The name and the text of each file that was written since the last call.
    pub fn take_written(&self) -> Vec<(String, String)> {
        std::mem::take(&mut locked(&self.written))
    }
}

fn locked<T>(files: &Mutex<T>) -> MutexGuard<'_, T> {
    files.lock().unwrap_or_else(PoisonError::into_inner)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

impl Files for MemoryFiles {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        match locked(&self.readable).iter().find(|(name, _)| *name == name_of(path)) {
            Some((_, bytes)) => Ok(Box::new(Cursor::new(bytes.clone()))),
            None => Err(io::Error::other("it is not among the files that you chose")),
        }
    }

    fn write(&self, path: &Path, contents: &str) -> io::Result<()> {
        locked(&self.written).push((name_of(path), contents.into()));
        Ok(())
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        locked(&self.readable).iter().any(|(name, _)| *name == name_of(path)).then_some(FileKind::File)
    }

    fn walk(&self, path: &Path) -> Vec<FoundFile> {
        vec![FoundFile { path: path.into(), is_named: true, obstacle: None, is_dangling: false }]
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
