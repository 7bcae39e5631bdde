//! All that the commands know of the outside world. The shell has the real things.

use std::io::{self, Read, Seek};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::processes::Launcher;
use crate::eval::{Host, NullHost};
use crate::markup::{RenderOptions, Text};
use crate::report::Diagnostic;

pub trait Console {
    fn render_options(&self) -> RenderOptions;
    fn write(&mut self, text: &Text);
    fn report(&mut self, report: &Diagnostic);

    /// Shows a report that is a result, and not a failure of the command.
    fn finding(&mut self, report: &Diagnostic) {
        self.write(&Text::plain(report.draw(self.render_options(), false)));
    }

    /// The lines of the screen, if someone types at one and the output goes there.
    fn height(&self) -> Option<usize> {
        None
    }

    /// Says something that is neither a result nor an error.
    fn warn(&mut self, _warning: &Text) {}

    /// Whether there is someone to answer a question.
    fn can_ask(&self) -> bool {
        false
    }

    /// Whether nobody reads the output any more.
    fn is_closed(&self) -> bool {
        false
    }

    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// A run begins or ends.
    fn set_running(&mut self, _running: bool) {}

    /// Asked now and then during a run, which stops on `Break`.
    fn poll(&mut self, _calls: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// The same for work that has its own words for how far it has come.
    fn progress(&mut self, _so_far: &dyn Fn() -> String) -> ControlFlow<()> {
        self.poll(0)
    }

    /// What starts other programs, if they may be started here.
    fn launcher(&self) -> Option<&'static dyn Launcher> {
        None
    }

    /// A number that differs from one time to the next.
    fn random_seed(&self) -> u64;

    /// Does the work for each number below `count`, in any order, unless it is interrupted. Its hosts
    /// tell the time as [`Console::now`] does.
    fn in_parallel(&mut self, count: usize, work: &Job) -> ControlFlow<()> {
        (0..count).for_each(|index| work(index, &mut NullHost));
        ControlFlow::Continue(())
    }
}

pub type Job<'w> = dyn Fn(usize, &mut dyn Host) + Sync + 'w;

/// An open file.
pub trait Stream: Read + Seek + Send {}

impl<S: Read + Seek + Send> Stream for S {}

pub trait Files: Sync {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>>;
    /// Writes a file so that a failure leaves its old contents whole.
    fn write(&self, path: &Path, contents: &str) -> io::Result<()>;
    /// What a path leads to, if to anything.
    fn kind(&self, path: &Path) -> Option<FileKind>;
    /// A file itself, or the files under a folder that are not hidden, in the order of their names.
    fn walk(&self, path: &Path) -> Vec<FoundFile>;
    /// All that is under a folder but for `.git`, with no link followed.
    fn list(&self, folder: &Path) -> Vec<(PathBuf, FileKind)>;
    /// The files that are not hidden in the folder of a file, in the order of their names.
    fn beside(&self, _file: &Path) -> Vec<PathBuf> {
        vec![]
    }
    /// A path with the names of all the folders that lead to it.
    fn absolute(&self, path: &Path) -> PathBuf;
    fn home(&self) -> Option<PathBuf>;
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    File,
    Folder,
    /// Only where links are not followed.
    Link,
    Other,
}

pub struct FoundFile {
    pub path: PathBuf,
    /// Whether the user named it, and not only a folder that holds it.
    pub is_named: bool,
    /// Why it cannot be opened, if that is known already.
    pub obstacle: Option<io::Error>,
    /// Whether it is a link to nothing.
    pub is_dangling: bool,
}

/// A console that shows nothing, and lets another one tell the time and interrupt.
pub struct SilentConsole<'c>(pub &'c mut dyn Console);

impl Console for SilentConsole<'_> {
    fn render_options(&self) -> RenderOptions {
        RenderOptions::STANDARD
    }

    fn write(&mut self, _: &Text) {}

    fn report(&mut self, _: &Diagnostic) {}

    fn now(&self) -> Duration {
        self.0.now()
    }

    /// A replay asks the same questions each time.
    fn random_seed(&self) -> u64 {
        0
    }

    fn set_running(&mut self, running: bool) {
        self.0.set_running(running);
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.0.poll(calls)
    }
}
