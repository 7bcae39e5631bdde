//! Running the binary.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use serde_json::Value as Json;
use zip::CompressionMethod::{Deflated, Stored};
use zip::write::SimpleFileOptions;

pub const BINARY: &str = env!("CARGO_BIN_EXE_rho");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Only so that a hang fails the test.
pub const PATIENCE: Duration = Duration::from_secs(300);

pub const CURRIED: &str = "let f = proc (x) proc (y) -(x,y) in let g = (f 55) in (g 33)";
pub const SWAP: &str = "let swap = proc (a) proc (b)
  let t = a in begin set a = b; set b = t end
in let p = 33 in let q = 44
in begin ((swap p) q); -(p, q) end";
pub const DOUBLE: &str = "letrec double(n) = if zero?(n) then 0 else -((double -(n,1)), -2) in (double 3)";
pub const CLOSURE: &str = "let x = 200 in let f = proc (z) -(z,x) in let x = 100 in (f 1)";
pub const VIEWS: [&str; 6] = ["steps", "table", "calc", "rules", "subst", "cont"];

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, &*self.err), (0, ""), "{}", self.out);
        self.out
    }

    pub fn json(&self) -> Json {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn json_lines(&self) -> Vec<Json> {
        self.out.lines().map(|line| serde_json::from_str(line).expect("a line of JSON")).collect()
    }

    /// Asserts the exit status, and that the report holds some text, white space aside.
    #[track_caller]
    pub fn fails(&self, status: i32, mention: &str) {
        assert!(
            self.status == status && squeezed(&self.err).contains(&squeezed(mention)),
            "wanted {mention:?}: {self:#?}"
        );
    }
}

pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// A text whose lines were broken to fit the screen.
pub fn in_one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

pub fn command(folder: &Path, arguments: &[&str]) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(BINARY);
    command
        .current_dir(folder)
        .args(arguments)
        .env_remove("COLUMNS")
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR_FORCE")
        .timeout(PATIENCE);
    command
}

pub fn finish(command: &mut assert_cmd::Command, input: impl AsRef<[u8]>) -> Output {
    let output = command.write_stdin(input.as_ref()).output().expect("the command runs");
    let text = |bytes| String::from_utf8(bytes).expect("UTF-8");
    Output { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

pub fn rho_in(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    finish(&mut command(folder, arguments), input)
}

/// Runs `rho` with some words, and a program or entries on its standard input.
pub fn rho(words: &str, input: impl AsRef<[u8]>) -> Output {
    rho_in(Path::new(ROOT), &words.split_whitespace().collect::<Vec<_>>(), input)
}

pub fn scratch() -> tempfile::TempDir {
    tempfile::tempdir().expect("a scratch folder")
}

/// Writes a file, and the folders that its name has.
pub fn write(folder: &Path, name: &str, contents: impl AsRef<[u8]>) {
    std::fs::create_dir_all(folder.join(name).parent().expect("a folder")).expect("a scratch folder");
    std::fs::write(folder.join(name), contents).expect("a scratch file");
}

/// The bytes of a zip of some files.
pub fn zipped<N: ToString, B: AsRef<[u8]>>(files: impl IntoIterator<Item = (N, B)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let method = if bytes.as_ref().is_empty() { Stored } else { Deflated };
        zip.start_file(name.to_string(), SimpleFileOptions::default().compression_method(method))
            .expect("an entry");
        zip.write_all(bytes.as_ref()).expect("memory takes it");
    }
    zip.finish().expect("memory takes it").into_inner()
}

pub fn read(folder: &Path, name: &str) -> String {
    std::fs::read_to_string(folder.join(name)).expect("a readable file")
}
