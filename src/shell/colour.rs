//! The one decision on colour, for rho's own output and for clap's.

use std::env;
use std::ffi::OsString;
use std::io::IsTerminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Auto,
    Always,
    Never,
}

impl Colour {
    /// What `--color` asks for, or else the environment. The flag is read here, and not by clap,
    /// because it must also hold for clap's complaint about the other arguments.
    pub fn chosen(arguments: &[OsString]) -> Self {
        let words: Vec<String> = arguments.iter().map(|word| word.to_string_lossy().to_lowercase()).collect();
        let flag = (1..words.len()).rev().find_map(|at| match words[at].strip_prefix("--color=") {
            None if words[at - 1] == "--color" => Some(&*words[at]),
            value => value,
        });
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
        match flag {
            Some("always") => Self::Always,
            Some("never") => Self::Never,
            _ if variable("NO_COLOR").is_some() => Self::Never,
            _ if variable("CLICOLOR_FORCE").is_some_and(|value| value != "0") => Self::Always,
            _ if variable("CLICOLOR").is_some_and(|value| value == "0") => Self::Never,
            _ => Self::Auto,
        }
    }

    pub fn is_on_for(self, stream: &impl IsTerminal) -> bool {
        if self == Self::Auto { is_capable(stream) } else { self == Self::Always }
    }
}

/// Whether a stream is a terminal that understands escape codes.
pub fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb") && escapes_are_on()
}

/// A classic console must be told to obey them.
#[cfg(windows)]
fn escapes_are_on() -> bool {
    colored::control::set_virtual_terminal(true).is_ok()
}

#[cfg(not(windows))]
fn escapes_are_on() -> bool {
    true
}
