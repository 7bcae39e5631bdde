//! The real processes. Each is started in a group of its own, so that it can be ended with its children.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, SyncSender, channel, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{env, fs, thread};

use crate::console::{Launcher, Process, ProcessEvent, TemporaryFolder};

pub struct System;

/// What must not outlast rho, even if a signal ends it.
struct Leftovers {
    groups: Vec<u32>,
    folders: Vec<PathBuf>,
}

fn leftovers() -> MutexGuard<'static, Leftovers> {
    static ALL: Mutex<Leftovers> = Mutex::new(Leftovers { groups: vec![], folders: vec![] });
    clean_up_on_signals();
    ALL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ctrl-C is not among these signals: it stops the work, which then cleans up after itself.
#[cfg(unix)]
fn clean_up_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    static LISTENER: std::sync::Once = std::sync::Once::new();
    LISTENER.call_once(|| {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGQUIT, SIGTERM]) else { return };
        thread::spawn(move || {
            for signal in signals.forever() {
                let left = leftovers();
                left.groups.iter().copied().for_each(end_group);
                left.folders.iter().for_each(|folder| drop(fs::remove_dir_all(folder)));
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}

#[cfg(not(unix))]
fn clean_up_on_signals() {}

/// The group may be gone already, so failing is no error.
#[cfg(unix)]
fn end_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = leader.try_into().ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn end_group(leader: u32) {
    let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &leader.to_string()]).output();
}

impl Launcher for System {
    fn start(&self, words: &[OsString]) -> io::Result<Box<dyn Process>> {
        let (program, arguments) = words.split_first().ok_or(io::ErrorKind::InvalidInput)?;
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut left = leftovers();
        let mut child = command.spawn()?;
        left.groups.push(child.id());
        // The channel is short, so that a flood of output waits in the pipe and not in memory.
        let (sender, events) = sync_channel(16);
        forward(child.stdout.take(), ProcessEvent::Output, sender.clone());
        forward(child.stderr.take(), ProcessEvent::ErrorOutput, sender);
        let (input, texts) = channel::<String>();
        if let Some(mut pipe) = child.stdin.take() {
            thread::spawn(move || texts.iter().try_for_each(|text| pipe.write_all(text.as_bytes())));
        }
        Ok(Box::new(Running { child, input: Some(input), events, status: None }))
    }

    fn temporary_folder(&self) -> io::Result<Box<dyn TemporaryFolder>> {
        let mut left = leftovers();
        let folder = tempfile::Builder::new().prefix("rho-").tempdir()?;
        left.folders.push(folder.path().into());
        Ok(Box::new(Scratch(folder)))
    }

    fn find_racket(&self) -> Option<PathBuf> {
        let on_the_path = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        let usual = ["/usr/local/bin", "/opt/homebrew/bin", "/snap/bin", "/usr/bin"].map(PathBuf::from);
        let parents = ["/Applications", "/usr", "/usr/local", "/opt"].map(PathBuf::from).into_iter();
        let parents = parents.chain(env::home_dir()).chain(env::var_os("ProgramFiles").map(PathBuf::from));
        let installed = parents.flat_map(|parent| installations_in(&parent));
        let folders =
            on_the_path.into_iter().filter(|folder| folder.is_absolute()).chain(installed).chain(usual);
        folders
            .map(|folder| folder.join(format!("racket{}", env::consts::EXE_SUFFIX)))
            .find(|file| file.is_file())
    }
}

/// Where the program may be in each folder such as `Racket v8.7`, the one changed last first.
fn installations_in(parent: &Path) -> Vec<PathBuf> {
    let is_racket =
        |entry: &fs::DirEntry| entry.file_name().to_string_lossy().to_lowercase().starts_with("racket");
    let mut found = Vec::from_iter(fs::read_dir(parent).into_iter().flatten().flatten().filter(is_racket));
    found.sort_by_key(|entry| entry.metadata().and_then(|about| about.modified()).ok());
    found.iter().rev().flat_map(|entry| [entry.path().join("bin"), entry.path()]).collect()
}

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    event: fn(Vec<u8>) -> ProcessEvent,
    sender: SyncSender<ProcessEvent>,
) {
    let Some(mut pipe) = pipe else { return };
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(size @ 1..) = pipe.read(&mut buffer)
            && sender.send(event(buffer[..size].into())).is_ok()
        {}
    });
}

struct Running {
    child: Child,
    input: Option<Sender<String>>,
    events: Receiver<ProcessEvent>,
    status: Option<ExitStatus>,
}

impl Process for Running {
    fn send(&mut self, text: String) {
        // If it reads no more, that shows when no answer comes.
        let _ = self.input.as_ref().map(|input| input.send(text));
    }

    fn close_input(&mut self) {
        self.input = None;
    }

    fn next_event(&mut self, wait: Duration) -> Option<ProcessEvent> {
        let silence = match self.events.recv_timeout(wait) {
            Ok(event) => return Some(event),
            Err(silence) => silence,
        };
        if let Some(status) = self.status {
            return Some(ProcessEvent::Ended(status.code()));
        }
        self.status = self.child.try_wait().ok().flatten();
        if self.status.is_some() {
            // Its children may hold its output open.
            end_group(self.child.id());
        } else if silence == RecvTimeoutError::Disconnected {
            thread::sleep(Duration::from_micros(300));
        }
        None
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if self.status.is_none() {
            end_group(self.child.id());
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
        leftovers().groups.retain(|&group| group != self.child.id());
    }
}

struct Scratch(tempfile::TempDir);

impl TemporaryFolder for Scratch {
    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &Path, contents: &str) -> io::Result<PathBuf> {
        if !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(io::ErrorKind::InvalidFilename.into());
        }
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap_or(self.path()))?;
        fs::write(&path, contents).map(|()| path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        leftovers().folders.retain(|folder| folder != self.0.path());
    }
}
