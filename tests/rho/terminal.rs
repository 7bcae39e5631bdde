//! The prompt in a real pseudo-terminal, whose screen an emulator keeps.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{BINARY, read, scratch, write};

mod examining;
mod guidance;

const ROWS: u16 = 120;
const COLUMNS: u16 = 80;
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";

struct Prompt {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    bytes: Vec<u8>,
    _terminal: Box<dyn MasterPty + Send>,
}

impl Prompt {
    /// Runs a shell command in which `$RHO` is the binary, with the history in the folder.
    fn running(folder: &Path, shell_command: &str) -> Self {
        Self::in_rows(ROWS, folder, shell_command)
    }

    fn in_rows(rows: u16, folder: &Path, shell_command: &str) -> Self {
        let pair =
            native_pty_system().openpty(PtySize { rows, cols: COLUMNS, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", shell_command]);
        command.cwd(folder);
        command.env_remove("NO_COLOR");
        [("RHO", BINARY), ("RHO_HISTORY", "history"), ("TERM", "xterm")]
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let (sender, output) = channel();
        let mut reader = pair.master.try_clone_reader().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                drop(sender.send(buffer[..count].to_vec()));
            }
        });
        let (child, keys) = (pair.slave.spawn_command(command).unwrap(), pair.master.take_writer().unwrap());
        Self {
            child,
            keys,
            output,
            emulator: vt100::Parser::new(rows.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0),
            bytes: vec![],
            _terminal: pair.master,
        }
    }

    fn open_with(folder: &Path, shell_command: &str) -> Self {
        let mut prompt = Self::running(folder, shell_command);
        prompt.ends_with("\nletrec>");
        prompt
    }

    fn open(folder: &Path) -> Self {
        Self::open_with(folder, "exec \"$RHO\"")
    }

    fn screen(&self) -> String {
        self.emulator
            .screen()
            .rows(0, COLUMNS)
            .map(|row| format!("{}\n", row.trim_end()))
            .collect::<String>()
            .trim_end()
            .into()
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn wait_until(&mut self, holds: impl Fn(&str) -> bool) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !holds(&self.screen()) {
            let Ok(bytes) = self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()))
            else {
                panic!("the screen never came to what was awaited:\n{}", self.screen());
            };
            self.emulator.process(&bytes);
            self.bytes.extend(bytes);
        }
        self
    }

    #[track_caller]
    fn ends_with(&mut self, text: &str) -> &mut Self {
        self.wait_until(|screen| screen.ends_with(text))
    }

    fn exit_status(&mut self) -> u32 {
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        drop(self.child.kill());
    }
}

#[test]
fn a_newcomer_types_an_entry_of_two_lines() {
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    prompt
        .types("let x = 5\r")
        .ends_with("...> (waiting for `in`; an empty line ends the entry)")
        .types("in -(x,3)\r")
        .ends_with("\n2\nletrec>");
    insta::assert_snapshot!(prompt.screen().replace(env!("CARGO_PKG_VERSION"), "VERSION"));
    assert_ne!(
        prompt.emulator.screen().cell(2, 8).unwrap().fgcolor(),
        vt100::Color::Default,
        "`let` is coloured"
    );
    assert_eq!(prompt.types(CTRL_D).exit_status(), 0);
}

#[test]
fn a_paste_may_hold_empty_lines_and_several_entries() {
    let folder = scratch();
    let paste = "\x1b[200~:trace off\nlet y = 7\n\nin y\nlet a = 1 + 2\n   in a\n-(v, i)\x1b[201~\r";
    let screen = Prompt::open(folder.path()).types(paste).ends_with("\n4\nletrec>").screen();
    assert!(screen.contains("\n7\n") && screen.matches("error").count() == 1, "{screen}");
}

#[test]
fn output_taller_than_the_screen_waits_for_enter_with_its_top_in_view() {
    const WAITING: &str = "(Enter goes on, q leaves)";
    let folder = scratch();
    let mut prompt = Prompt::in_rows(24, folder.path(), "exec \"$RHO\"");
    let tall = "let a = 1 in let b = 2 in let c = 3 in let d = 4 in let e = 5 in e";
    for (entry, end) in [(":help all".into(), "`:help keys`."), (format!(":diagram {tall}"), "┘")] {
        let screen = prompt.ends_with("\nletrec>").types(&format!("{entry}\r")).ends_with(WAITING).screen();
        assert!(screen.starts_with(&format!("letrec> {}", &entry[..5])), "{screen}");
        let screen = prompt.types("\r").ends_with(&format!("{end}\nletrec>")).screen();
        assert!(!screen.contains(WAITING), "{screen}");
    }
    // Another entry gets the rest shown, is run whole, and goes into the history.
    prompt.types(":help all\r").ends_with(WAITING).types("-(8,\r").ends_with("ends the entry)").types("1)\r");
    assert!(prompt.ends_with("\n7\nletrec>").screen().contains("`:help keys`."));
    assert!(read(folder.path(), "history").ends_with("-(8,\\n1)\n"));
    prompt.types(":help all\r").ends_with(WAITING).types("q\r").ends_with(" q\nletrec>");
}

#[test]
fn tab_completes_commands_names_and_files() {
    let folder = scratch();
    write(folder.path(), "homework.let", "77");
    let mut prompt = Prompt::open(folder.path());
    prompt.types(":la\t p\t\r").ends_with(":lang proc\nproc>");
    prompt.types(":let total = 3\r").ends_with("ρ0\nproc>").types("zer\t(to\t").ends_with("zero?(total");
    prompt.types(CTRL_C).ends_with("\nproc>").types(":loa\t home\t\r").ends_with("homework.let\n77\nproc>");
}

#[test]
fn ctrl_c_stops_an_endless_loop_and_keeps_the_steps_and_the_bindings() {
    let folder = scratch();
    let mut prompt = Prompt::open_with(folder.path(), "exec \"$RHO\" --max-calls 0");
    prompt.types(":letrec f(n) = (f n)\r(f 7)\r").ends_with("calls; Ctrl-C stops");
    let screen = prompt.types(CTRL_C).ends_with("case?\nletrec>").screen();
    assert!(
        screen.contains("interrupted") && screen.contains("ρ2 = [n=7]ρ1") && !screen.contains("Ctrl-C stops"),
        "{screen}"
    );
    prompt
        .types(":env 4\r")
        .wait_until(|screen| screen.contains("ρ2  n = 7\nρ1  f = ") && screen.ends_with("letrec>"));
    prompt.types(":save t.txt\r").ends_with("Wrote t.txt.\nletrec>");
    assert!(!read(folder.path(), "t.txt").contains("(f 7)"), "a replay would never end");
}

#[test]
fn ctrl_c_stops_endless_threads_their_schedules_and_endless_raising() {
    let folder = scratch();
    let mut prompt = Prompt::open_with(folder.path(), "exec \"$RHO\" --max-calls 0 --max-time 0");
    let spawning = "let f = 0 in begin set f = proc (d) spawn(f); (f 0) end";
    for (lang, entry) in [
        ("threads", spawning.to_owned()),
        ("threads", format!(":schedules {spawning}")),
        ("exceptions", "letrec f(n) = try raise n catch (e) (f e) in (f 1)".into()),
    ] {
        prompt.types(&format!(":lang {lang}\r:trace off\r{entry}\r")).ends_with("calls; Ctrl-C stops");
        assert!(prompt.types(CTRL_C).ends_with(&format!("\n{lang}>")).screen().contains("interrupted"));
    }
}

#[test]
fn ctrl_c_stops_a_file_that_only_searches_for_types() {
    let folder = scratch();
    let definition = format!(":let a = let f = 1 in {}1\n", "let f = proc (g : ?) (g f) in ".repeat(1000));
    std::fs::write(folder.path().join("one"), definition).unwrap();
    std::fs::write(folder.path().join("many"), ":load one\n".repeat(10_000)).unwrap();
    let mut prompt = Prompt::open(folder.path());
    prompt.types(":lang inferred\r:load many\r").wait_until(|screen| screen.contains("a : int"));
    prompt.types(CTRL_C).wait_until(|screen| screen.contains("interrupted")).ends_with("\ninferred>");
}

#[test]
fn ctrl_c_ends_a_tool_with_130() {
    let folder = scratch();
    let mut prompt =
        Prompt::running(folder.path(), "exec \"$RHO\" --max-calls 0 -e 'letrec f(n) = (f n) in (f 0)'");
    assert_eq!(prompt.ends_with("Ctrl-C stops").types(CTRL_C).exit_status(), 130);
}

#[test]
fn two_prompts_share_one_history() {
    let folder = scratch();
    let (mut first, mut second) = (Prompt::open(folder.path()), Prompt::open(folder.path()));
    first.types("11\r").ends_with("\n11\nletrec>");
    second.types("-(23,\r1) % \\n\r").ends_with("\n22\nletrec>");
    first.types("33\r").ends_with("\n33\nletrec>");
    assert_eq!(read(folder.path(), "history"), "#V2\n11\n-(23,\\n1) % \\\\n\n33\n");
    Prompt::open(folder.path()).types(UP).types(UP).ends_with("letrec> -(23,\n1) % \\n");
}

#[test]
fn an_unreadable_history_costs_one_warning_and_is_left_alone() {
    let folder = scratch();
    write(folder.path(), "history", b"#V2\n\xff\n");
    let screen = Prompt::open(folder.path()).types("1\r2\r").ends_with("\n2\nletrec>").screen();
    assert_eq!(screen.matches("warning").count(), 1, "{screen}");
    assert_eq!(std::fs::read(folder.path().join("history")).unwrap(), b"#V2\n\xff\n");
}

#[test]
fn replacing_a_file_is_asked_about() {
    let folder = scratch();
    write(folder.path(), "old.txt", "precious");
    let mut prompt = Prompt::open(folder.path());
    prompt.types(":save old.txt\r").ends_with("[y/N]").types("\r").ends_with("left as it was.\nletrec>");
    assert_eq!(read(folder.path(), "old.txt"), "precious");
    prompt.types(":save old.txt\r").ends_with("[y/N]").types("y\r").ends_with("Wrote old.txt.\nletrec>");
    assert_eq!(read(folder.path(), "old.txt"), "rho transcript 1\n");
}

#[test]
fn a_full_disk_loses_neither_the_history_nor_an_old_file() {
    let folder = scratch();
    write(folder.path(), "old.html", "precious");
    write(folder.path(), "history", "#V2\nearlier\n");
    // No file may grow past one block, and a write that would fails as it does on a full disk.
    let mut prompt = Prompt::open_with(folder.path(), "trap '' XFSZ; ulimit -f 1; exec \"$RHO\"");
    prompt.types(&format!("1 %{}\r", "-".repeat(1100))).ends_with("\n1\nletrec>");
    prompt
        .types(":export old.html\ry\r")
        .wait_until(|screen| screen.contains("cannot write old.html") && screen.ends_with("letrec>"));
    assert_eq!(prompt.screen().matches("warning").count(), 1);
    assert_eq!(
        (&*read(folder.path(), "old.html"), &*read(folder.path(), "history")),
        ("precious", "#V2\nearlier\n")
    );
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_dumb_terminal_with_no_home_gets_no_escape_codes() {
    let folder = scratch();
    let mut prompt = Prompt::open_with(folder.path(), "unset HOME; TERM=dumb exec \"$RHO\"");
    prompt
        .types("-(x, y)\r")
        .wait_until(|screen| screen.contains("unbound error") && screen.ends_with("letrec>"));
    assert!(!prompt.bytes.contains(&0x1b));
}

#[test]
fn the_stepper_runs_in_the_line_editor_and_ends_its_tool() {
    let folder = scratch();
    let mut prompt = Prompt::running(folder.path(), "exec \"$RHO\" step -e 'let total = 4 in total'");
    prompt
        .ends_with("step>")
        .types("fram\t\r")
        .wait_until(|screen| screen.contains("Step 3 of 3") && screen.ends_with("step>"));
    prompt.types("-(tot\t, 1)\r").ends_with("\n3\nstep>");
    assert_eq!(prompt.types("quit\r").exit_status(), 0);
}

#[test]
fn fix_puts_its_program_in_the_history_and_alt_enter_adds_a_line() {
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    prompt.types(":trace off\r5 - 3\r:fix\r").ends_with("\n2\nletrec>");
    prompt.types(UP).ends_with("letrec> -(5, 3)").types("\x7f\x1b\r)\r").ends_with("-(5, 3\n)\n2\nletrec>");
    assert!(read(folder.path(), "history").ends_with(":fix\n-(5, 3)\n-(5, 3\\n)\n"));
}

#[test]
fn with_the_output_in_a_file_the_prompt_stays_on_the_terminal() {
    let folder = scratch();
    let mut prompt = Prompt::running(folder.path(), "exec \"$RHO\" >log");
    prompt.ends_with("letrec>").types(":trace off\r-(x, 1)\r").ends_with("-(x, 1)\nletrec>");
    assert_eq!(prompt.types(CTRL_D).exit_status(), 0);
    assert!(read(folder.path(), "log").ends_with("leaves.\n9\n"));
}

#[test]
fn on_a_dumb_terminal_ctrl_c_drops_half_an_entry() {
    let folder = scratch();
    let mut prompt = Prompt::open_with(folder.path(), "TERM=dumb exec \"$RHO\"");
    prompt
        .types("-(1,\r")
        .ends_with("...>")
        .types(CTRL_C)
        .ends_with("\nletrec>")
        .types("7\r")
        .ends_with("\n7\nletrec>");
}

#[test]
fn a_history_that_another_program_has_locked_is_still_read() {
    let folder = scratch();
    write(folder.path(), "history", "#V2\nearlier\n");
    let held = std::fs::File::open(folder.path().join("history")).unwrap();
    held.lock().unwrap();
    Prompt::open(folder.path()).types(UP).ends_with("letrec> earlier");
}

#[test]
fn tab_may_leave_a_quote_open() {
    let folder = scratch();
    std::fs::create_dir(folder.path().join("my dir")).unwrap();
    write(folder.path(), "my dir/a b.let", "77");
    Prompt::open(folder.path()).types(":load \"my\t\t\r").ends_with("\n77\nletrec>");
}

#[test]
fn a_long_trace_keeps_its_start_and_its_end_on_one_screen() {
    let folder = scratch();
    let mut prompt = Prompt::open_with(folder.path(), "stty rows 24; exec \"$RHO\"");
    prompt
        .types("letrec d(n) = if zero?(n) then 0 else -((d -(n,1)), -2) in (d 9)\r")
        .ends_with("\n18\nletrec>");
    let screen = prompt.screen();
    let entry = &screen[screen.find("letrec> letrec d").expect("the entry")..];
    assert!((20..=24).contains(&entry.lines().count()), "{entry}");
    assert!(
        entry.contains(" 2  (d 9)") && entry.contains("rows") && entry.contains("-(16, -2) ⇒ 18"),
        "{entry}"
    );
}

#[test]
fn a_lesson_waits_for_enter_and_q_leaves_it() {
    const WAITING: &str = "(Enter goes on, q leaves)";
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    let first = prompt.types(":example closures\r").ends_with(WAITING).screen().len();
    prompt.types("\r").wait_until(|screen| screen.len() > first + 50 && screen.ends_with(WAITING));
    prompt.types("q\r").ends_with("q\nletrec>").types("-(7, 3)\r").ends_with("\n4\nletrec>");
}

#[test]
fn a_question_is_asked_again_when_the_output_that_held_it_is_left() {
    let folder = scratch();
    let mut prompt = Prompt::in_rows(12, folder.path(), "exec \"$RHO\"");
    prompt.types(":practice types --seed 5\r").ends_with("answer>");
    prompt.types("why\r").ends_with("(Enter goes on, q leaves)");
    assert!(prompt.types("q\r").ends_with("write `error`.\nanswer>").screen().contains("Another like it"));
}
