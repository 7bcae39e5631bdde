//! The history file, in rustyline's format.
//!
//! rustyline neither reads nor writes it. It refuses a file that it cannot lock, and when another
//! prompt has touched the file, its `append_history` empties it and writes it anew, which a full
//! disk would turn into a loss. Here the file only ever grows, one whole entry at a time.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::console::Console;
use crate::markup::{Style, Text, TextBuffer};

/// The entries that Up and Ctrl-R can reach.
pub const REMEMBERED: usize = 10_000;
const VERSION_LINE: &str = "#V2\n";

/// It has no path once there is nowhere safe to write.
pub struct History(Option<PathBuf>);

fn location() -> Option<PathBuf> {
    let chosen = std::env::var_os("RHO_HISTORY").filter(|path| !path.is_empty()).map(PathBuf::from);
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = match std::env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => std::env::home_dir().map(|home| home.join("Library/Application Support")),
        _ => variable("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state"))),
    };
    chosen.or_else(|| Some(folder?.join("rho").join("history")))
}

impl History {
    pub fn open(mut recall: impl FnMut(&str), console: &mut dyn Console) -> Self {
        let mut history = Self(location().filter(|path| path != Path::new("/dev/null")));
        history.attempt(console, "read", |path| match fs::metadata(path) {
            Ok(found) if found.is_file() => {
                fs::read_to_string(path).map(|text| entries_in(&text).iter().for_each(|entry| recall(entry)))
            }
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
                let mut out = TextBuffer::new(console.render_options());
                let warning = format!(
                    "the history in {} cannot be {done}, and is left as it is: {error}",
                    path.display()
                );
                out.hanging(
                    Text::styled(Style::Bad, "warning: "),
                    Text::prose_with_path(&path.display().to_string(), &warning),
                );
                console.warn(&out.into_text());
            }
        }
    }
}

/// The last entries of a history.
fn entries_in(text: &str) -> Vec<String> {
    let has_escapes = text.lines().next() == Some(VERSION_LINE.trim_end());
    let lines: Vec<&str> = text.lines().skip(has_escapes.into()).filter(|line| !line.is_empty()).collect();
    let unescaped =
        |line: &str| Vec::from_iter(line.split("\\\\").map(|part| part.replace("\\n", "\n"))).join("\\");
    let last = &lines[lines.len().saturating_sub(REMEMBERED)..];
    last.iter().map(|&line| if has_escapes { unescaped(line) } else { line.into() }).collect()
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_history_of_version_2_is_read_whole() {
        let entries = super::entries_in(include_str!("../../../tests/data/history-2.txt"));
        assert_eq!(entries, ["11", "-(23,\n1) % \\n", ":env"]);
    }
}
