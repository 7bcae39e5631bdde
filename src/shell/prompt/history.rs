//! The history file, in rustyline's format.
//!
//! rustyline loads it, but does not write it: when another prompt has touched the file, its
//! `append_history` empties the file and writes it anew, and a full disk would then lose it. Here
//! the file only ever grows, one whole entry at a time, under a lock.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use rustyline::history::History as Loader;

use crate::commands::Console;
use crate::markup::{Page, Style, Text};

/// The entries that Up and Ctrl-R can reach.
pub const REMEMBERED: usize = 10_000;
const VERSION_LINE: &str = "#V2\n";

/// It has no path once there is nowhere safe to write.
pub struct History(Option<PathBuf>);

fn location() -> Option<PathBuf> {
    let chosen = std::env::var_os("RHO_HISTORY").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("rho").join("history")))
}

impl History {
    pub fn open(loader: &mut impl Loader, console: &mut dyn Console) -> Self {
        let mut history = Self(location().filter(|path| path != Path::new("/dev/null")));
        history.attempt(console, "read", |path| match fs::metadata(path) {
            Ok(found) if found.is_file() => loader.load(path).map_err(io::Error::other),
            Ok(_) => Err(io::Error::other("it is not a file")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            Err(error) => Err(error),
        });
        history
    }

    pub fn append(&mut self, entry: &str, console: &mut dyn Console) {
        self.attempt(console, "written", |path| append(path, entry));
    }

    /// After one failure, and one warning, the file is left alone.
    fn attempt(
        &mut self,
        console: &mut dyn Console,
        done: &str,
        action: impl FnOnce(&Path) -> io::Result<()>,
    ) {
        let Some(path) = self.0.take() else { return };
        match action(&path) {
            Ok(()) => self.0 = Some(path),
            Err(error) => {
                let mut page = Page::new(console.look());
                let warning = format!(
                    "the history in {} cannot be {done}, and is left as it is: {error}",
                    path.display()
                );
                page.hanging(Text::styled(Style::Bad, "warning: "), Text::plain(warning));
                console.warn(&page.into_text());
            }
        }
    }
}

fn append(path: &Path, entry: &str) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    // Where the file system has no locks, appending is still one write.
    let _ = file.lock();
    let length = file.metadata()?.len();
    let mut bytes_at = |offset: u64, count: usize| -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(offset))?;
        (&file).take(count as u64).read_to_end(&mut bytes).map(|_| bytes)
    };
    let (start, end) = (bytes_at(0, VERSION_LINE.len() - 1)?, bytes_at(length.saturating_sub(1), 1)?);
    let lead = match &end[..] {
        [] => VERSION_LINE,
        b"\n" => "",
        _ => "\n",
    };
    // A file without the version line has one entry a line, and no escapes.
    let has_escapes = length == 0 || VERSION_LINE.as_bytes().starts_with(&start);
    let line = if has_escapes { entry.replace('\\', "\\\\").replace('\n', "\\n") } else { entry.into() };
    file.write_all(format!("{lead}{line}\n").as_bytes()).inspect_err(|_| drop(file.set_len(length)))
}
