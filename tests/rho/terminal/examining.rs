//! `rho examine` in a terminal: its progress, and the ways to stop it.

use super::{CTRL_C, Prompt};
use crate::examine::scripts::assert_all_ended;
use crate::support::{scratch, write};

const HANGS: &str = "echo $PPID >rho; sleep 600 & echo $$ $! >started; wait";

#[test]
fn progress_shows_and_ctrl_c_leaves_no_process() {
    let folder = scratch();
    write(folder.path(), "script", format!("[ \"$(cat \"$1\")\" = 7 ] && echo 7 && exit; {HANGS}"));
    let mut terminal =
        Prompt::running(folder.path(), "exec \"$RHO\" examine --max-time 600 --command 'sh script {}'");
    terminal
        .ends_with("1 program; Ctrl-C stops")
        .types(CTRL_C)
        .wait_until(|screen| screen.contains("interrupted"));
    assert_eq!(terminal.exit_status(), 130);
    assert_all_ended(folder.path());
}

#[test]
fn a_signal_that_ends_rho_ends_the_command_too() {
    let folder = scratch();
    write(folder.path(), "script", HANGS);
    let mut terminal =
        Prompt::running(folder.path(), "exec \"$RHO\" examine --max-time 600 --command 'sh script'");
    terminal.ends_with("waiting for the interpreter; Ctrl-C stops");
    assert!(
        std::process::Command::new("sh")
            .args(["-c", "kill $(cat rho)"])
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    assert_ne!(terminal.exit_status(), 0);
    assert_all_ended(folder.path());
}
