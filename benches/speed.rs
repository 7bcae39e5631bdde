//! Times the `rho` binary: beside CPython and Lua, at start-up, at the prompt, and on growing input.
//!
//! `cargo bench` runs every section, and `cargo bench -- peers` one. `PYTHON` and `LUA` name other
//! interpreters. Each figure is the least CPU time, user and system, of several runs.

use std::env;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const RHO: &str = env!("CARGO_BIN_EXE_rho");
const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
const SIEVE_WITH: &str = "arithmetic,several,arrays";

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mib: f64,
}

fn once(words: &[&str], input: Option<&Path>) -> Cost {
    ending_with(0, words, input)
}

fn ending_with(status: i32, words: &[&str], input: Option<&Path>) -> Cost {
    let stdin = input.map_or_else(Stdio::null, |path| File::open(path).expect("the input").into());
    let child = Command::new(words[0])
        .args(&words[1..])
        .stdin(stdin)
        .stdout(Stdio::null())
        .spawn()
        .expect("a command that starts");
    let used = child.wait4().expect("the child's use of resources");
    assert_eq!(used.status.code(), Some(status), "{words:?}");
    Cost {
        seconds: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        mib: used.rusage.maxrss as f64 / f64::from(1 << 20),
    }
}

/// The best of some runs of each command. They take turns, so that a busy spell hits them alike.
fn best<const N: usize>(runs: usize, commands: [&dyn Fn() -> Option<Cost>; N]) -> [Option<Cost>; N] {
    let mut best = [None::<Cost>; N];
    for _ in 0..runs {
        for (best, command) in best.iter_mut().zip(commands) {
            *best = [*best, command()].into_iter().flatten().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        }
    }
    best
}

fn output_of(words: &[&str]) -> Option<String> {
    let output =
        Command::new(words[0]).args(&words[1..]).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

fn lua() -> Option<String> {
    let lua = env::var("LUA").unwrap_or_else(|_| "lua5.4".into());
    let version = output_of(&[&lua, "-v"]);
    println!("{}", version.as_deref().unwrap_or("Lua 5.4 is not installed, so its columns are empty."));
    version.map(|_| lua)
}

/// The interpreter itself, and not a launcher in front of it.
fn python() -> Option<String> {
    let python = env::var("PYTHON").unwrap_or_else(|_| "python3".into());
    println!(
        "{}",
        output_of(&[&python, "--version"])
            .as_deref()
            .unwrap_or("CPython is not installed, so its columns are empty.")
    );
    output_of(&[&python, "-c", "import sys; print(sys.executable)"])
}

fn peers() {
    let (python, lua) = (python(), lua());
    println!(
        "\n| Program | rho, s | rho, MiB | Time ÷ CPython | Memory ÷ CPython | Time ÷ Lua | Memory ÷ Lua |\n|---|---|---|---|---|---|---|"
    );
    let mut against_lua = Vec::new();
    for file in "fib.letrec loop.letrec church.letrec ackermann.letrec tak.extended queens.extended lets.letrec deep.letrec assign.implicit-refs sieve.explicit-refs".split(' ') {
        let (name, file) = (file.split('.').next().unwrap_or(file), format!("{PROGRAMS}/{file}"));
        let command = [RHO, &file, "--with", if name == "sieve" { SIEVE_WITH } else { "none" }];
 let value = output_of(&command).expect("a value");
        assert!(
            fs::read_to_string(&file).expect("the program").contains(&format!("Value: {value}\n")),
            "{name} gave {value}"
        );
        // Python has no tail calls, and Lua's stack is too short for a million waiting calls.
        let peer = |peer: &Option<String>, script: &str, lacks: &[&str]| {
            peer.as_ref()
                .filter(|_| !lacks.contains(&name))
                .map(|peer| once(&[peer, &format!("{PROGRAMS}/{script}"), name], None))
        };
        let [Some(rho), python, lua] = best(
            7,
            [&|| Some(once(&command, None)), &|| peer(&python, "peer.py", &["loop", "lets", "assign", "sieve"]), &|| {
                peer(&lua, "peer.lua", &["deep"])
            }],
        ) else {
            continue;
        };
        let ratios = |peer: Option<Cost>| {
            peer.map_or(" | ".into(), |peer| {
                format!("{:.2} | {:.2}", rho.seconds / peer.seconds, rho.mib / peer.mib)
            })
        };
        println!("| {name} | {:.2} | {:.1} | {} | {} |", rho.seconds, rho.mib, ratios(python), ratios(lua));
        against_lua.extend(lua.map(|lua| (rho.seconds / lua.seconds).ln()));
    }
    if !against_lua.is_empty() {
        println!(
            "\nGeometric mean of the time ÷ Lua: {:.2}",
            (against_lua.iter().sum::<f64>() / against_lua.len() as f64).exp()
        );
    }
}

/// The picture of a run with an array of a million, beside the run alone.
fn arrays() {
    let program = "let a = newarray(1000000, 0) in let b = a in arrayset(b, 500000, 7)";
    println!("| Tool | ms | MiB |\n|---|---|---|");
    for tool in ["run", "diagram", "diagram --format svg", "diagram --format latex"] {
        let rest = ["--lang", "implicit-refs", "--with", "arrays", "-e", program];
        let words = Vec::from_iter([RHO].into_iter().chain(tool.split(' ')).chain(rest));
        if let [Some(cost)] = best(7, [&|| Some(once(&words, None))]) {
            println!("| `{tool}` | {:.0} | {:.0} |", cost.seconds * 1000.0, cost.mib);
        }
    }
}

fn start() {
    let lua = lua();
    let costs = best(
        300,
        [&|| Some(once(&[RHO, "run", "-e", "1"], None)), &|| {
            lua.as_ref().map(|lua| once(&[lua, "-e", "print(1)"], None))
        }],
    );
    for (name, cost) in ["rho run -e 1", "lua -e 'print(1)'"].into_iter().zip(costs) {
        cost.inspect(|cost| println!("{name}: {:.2} ms", cost.seconds * 1000.0));
    }
}

fn prompt() {
    let session = |trace: &str| {
        let path = Path::new(SCRATCH).join(format!("trace-{trace}"));
        fs::write(&path, format!(":trace {trace}\n:load \"{PROGRAMS}/fib.letrec\"\n"))
            .expect("a scratch file");
        Some(once(&[RHO], Some(&path)))
    };
    let alone = || Some(once(&[RHO, &format!("{PROGRAMS}/fib.letrec")], None));
    if let [Some(on), Some(off), Some(run)] = best(15, [&|| session("on"), &|| session("off"), &alone]) {
        println!(
            "fib at the prompt with steps shown: {:.2} times as long as with them off, and {:.2} times `rho run`",
            on.seconds / off.seconds,
            on.seconds / run.seconds
        );
    }
}

fn scaling() {
    let nested = |count: usize| {
        let lets: String = (1..count - 1).map(|n| format!("let a{n} = -(a{}, x) in\n", n - 1)).collect();
        format!("let a0 = 1 in\n{lets}a{}", count - 2)
    };
    let wide = |count: usize| {
        let (bindings, uses): (String, String) =
            (0..count).map(|n| (format!("a{n} = {n}\n"), format!(", a{n}"))).unzip();
        format!("let {bindings}in list(0{uses})")
    };
    let tools =
        ["run", "tokens", "ast", "derive", "scopes", "nameless", "compare", "diagram", "step", "type"]
            .map(String::from);
    let views =
        ["steps", "table", "calc", "rules", "subst", "cont"].map(|view| format!("trace --view {view}"));
    let formats = ["json", "latex", "html"].map(|format| format!("trace --format {format}"));
    let types = ["steps", "rules", "equations"].map(|view| format!("type --view {view}"));
    println!("| Tool | Nested: 10,000, ms | ÷ 1,000 | Wide: 10,000, ms | ÷ 1,000 |\n|---|---|---|---|---|");
    for tool in tools.iter().chain(&views).chain(&formats).chain(&types) {
        print!("| `{tool}` |");
        for shape in [&nested as &dyn Fn(usize) -> String, &wide] {
            let timed = |count: usize| {
                let path = format!("{SCRATCH}/{count}.extended");
                fs::write(&path, shape(count)).expect("a scratch file");
                // With the limit on a trace, the larger program would not be ten times the work.
                let words: Vec<&str> =
                    [RHO].into_iter().chain(tool.split(' ')).chain([&path, "--max-trace", "0"]).collect();
                Some(once(&words, None))
            };
            if let [Some(small), Some(large)] = best(5, [&|| timed(1000), &|| timed(10_000)]) {
                print!(" {:.0} | {:.1} |", large.seconds * 1000.0, large.seconds / small.seconds);
            }
        }
        println!();
    }
}

/// Procedures that each call the one before, and then types that double in size with each binding.
fn types() {
    let chain = |count: usize, first: &str, later: &dyn Fn(usize) -> String| {
        let bindings = String::from_iter((1..count).map(|n| format!("f{n} = {}\n", later(n - 1))));
        format!("let* f0 = {first}\n{bindings}in f{}", count - 1)
    };
    let timed = |program: String, polymorphism: &str, status: i32| {
        let path = format!("{SCRATCH}/types.inferred");
        fs::write(&path, program).expect("a scratch file");
        let words =
            [RHO, "type", &path, "--extras", "on", "--format", "json", "--polymorphism", polymorphism];
        best(5, [&|| Some(ending_with(status, &words, None))])[0].expect("a run")
    };
    println!("| Program | `polymorphism` | ms | MiB |\n|---|---|---|---|");
    let row = |name: &str, polymorphism: &str, Cost { seconds, mib }| {
        println!("| {name} | {polymorphism} | {:.0} | {mib:.0} |", seconds * 1000.0)
    };
    let (identity, call) = ("proc (a : ?) a", |n| format!("proc (a : ?) (f{n} (f{n} a))"));
    for (polymorphism, count) in ["off", "on"].into_iter().flat_map(|way| [(way, 1000), (way, 10_000)]) {
        row(
            &format!("{count} procedures"),
            polymorphism,
            timed(chain(count, identity, &call), polymorphism, 0),
        );
    }
    let pair = |n| format!("proc (g : ?) (g f{n} f{n})");
    row("a type of 2^100 parts, printed in part", "off", timed(chain(100, "1", &pair), "off", 0));
    row("the same with 2^100 variables: a `limit` error", "on", timed(chain(100, "1", &pair), "on", 1));
}

/// Entries on the standard input, each a `:let` that uses the one before and the starting `x`.
fn session() {
    println!("| Dialect | 1,000 `:let`s, ms | 10,000, ms | ÷ 1,000 |\n|---|---|---|---|");
    for dialect in ["letrec", "inferred", "implicit-refs"] {
        let timed = |count: usize| {
            let path = Path::new(SCRATCH).join(format!("session-{count}"));
            let lets = String::from_iter((1..count).map(|n| format!(":let a{n} = -(a{}, x)\n", n - 1)));
            fs::write(&path, format!(":let a0 = 1\n{lets}")).expect("a scratch file");
            Some(once(&[RHO, "--lang", dialect], Some(&path)))
        };
        if let [Some(short), Some(long)] = best(5, [&|| timed(1000), &|| timed(10_000)]) {
            let (short, long) = (short.seconds * 1000.0, long.seconds * 1000.0);
            println!("| `{dialect}` | {short:.0} | {long:.0} | {:.1} |", long / short);
        }
    }
}

/// Two threads that each wait for a flag which nothing sets.
fn schedules() {
    let program = "let ready = 0 in letrec spin(d) = if zero?(ready) then (spin d) else 1 \
        in begin spawn(spin); (spin 0) end";
    let timed = || Some(once(&[RHO, "schedules", "--lang", "threads", "-e", program], None));
    if let [Some(cost)] = best(5, [&timed]) {
        println!("`rho schedules` on a busy wait: {:.2} s", cost.seconds);
    }
}

/// A class as Canvas zips it, with a PDF from each student. One program in 25 is endless, one empty, one
/// binary and one partly broken, and one in 50 has a megabyte.
fn marking() {
    let tests = String::from_iter((0..20).map(|n| format!("(t{n} \"(double {n})\" {})\n", 2 * n)));
    let tests_file = format!("{SCRATCH}/tests.scm");
    fs::write(&tests_file, format!("(define test-list '({tests}))")).expect("a scratch file");
    let right = "letrec double(n) = if zero?(n) then 0 else -((double -(n, 1)), -2) in 0";
    let huge = format!("let a = {}1{} in {right}", "-(1, ".repeat(5000), ")".repeat(5000))
        + &"% padding\n".repeat(100_000);
    let broken = format!("let half = proc (n) -(n 1) in\n{right}");
    let zipped = |count: usize| {
        let path = format!("{SCRATCH}/class-{count}.zip");
        let mut zip = ZipWriter::new(File::create(&path).expect("a scratch file"));
        for number in 0..count {
            let program = match (number % 25, number % 50) {
                (0, _) => "letrec double(n) = (double n) in 0",
                (1, _) => "",
                (2, _) => "\0\x01\0",
                (4, _) => &broken,
                (_, 3) => &huge,
                _ => right,
            };
            for (name, contents) in [("hw.letrec", program), ("report.pdf", &"%PDF".repeat(25_000))] {
                zip.start_file(format!("student_{number}_9_{name}"), SimpleFileOptions::default())
                    .expect("an entry");
                zip.write_all(contents.as_bytes()).expect("a scratch file");
            }
        }
        zip.finish().expect("a scratch file");
        path
    };
    let classes = [zipped(50), zipped(500)];
    println!(
        "| `--max-calls` | 500 students, s | CPU, s | ÷ 50 students | MiB | ÷ 50 students |\n|---|---|---|---|---|---|"
    );
    for calls in ["10,000,000", "100,000"] {
        let [(_, few), (waited, many)] = classes.each_ref().map(|class| {
            let started = Instant::now();
            let cost = once(&[RHO, "mark", &tests_file, class, "--max-calls", calls], None);
            (started.elapsed().as_secs_f64(), cost)
        });
        let (time, memory) = (many.seconds / few.seconds, many.mib / few.mib);
        println!(
            "| {calls} | {waited:.1} | {:.1} | {time:.1} | {:.0} | {memory:.1} |",
            many.seconds, many.mib
        );
    }
}

/// The slowest of 300 rounds of five questions on each topic, the start of the process included.
fn practice() {
    for topic in "let closures recursion scope addresses state passing types exceptions".split(' ') {
        let seconds = |seed: usize| {
            let seed = seed.to_string();
            once(&[RHO, "practice", "--topic", topic, "--seed", &seed, "--format", "json"], None).seconds
        };
        println!("{topic}: {:.0} ms", (0..300).map(seconds).fold(0.0, f64::max) * 1000.0);
    }
}

/// A LETREC interpreter in the book's five modules: Racket loads it, and rho examines it, right and with dynamic scope.
fn examining() {
    let Some(version) = output_of(&["racket", "--version"]) else {
        return println!("Racket is not installed.");
    };
    let (right, wrong) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/tests/interpreters/letrec"), format!("{SCRATCH}/dynamic"));
    fs::create_dir_all(&wrong).expect("a scratch folder");
    for file in fs::read_dir(right).expect("the interpreter").flatten() {
        let text =
            fs::read_to_string(file.path()).expect("its text").replace("var arg saved-env", "var arg env");
        fs::write(Path::new(&wrong).join(file.file_name()), text).expect("a scratch file");
    }
    // The time that a student waits counts here, since two processes share the work.
    let waited = |status, words: &[&str]| {
        let started = Instant::now();
        let cost = ending_with(status, words, None);
        Some(Cost { seconds: started.elapsed().as_secs_f64(), ..cost })
    };
    let costs = best(
        7,
        [
            &|| waited(0, &["racket", &format!("{right}/top.scm")]),
            &|| waited(0, &[RHO, "examine", right]),
            &|| waited(1, &[RHO, "examine", &wrong]),
        ],
    );
    let [Some(load), Some(right), Some(wrong)] = costs else { return };
    println!("{version}\n\n| Command | Seconds | ÷ loading | MiB |\n|---|---|---|---|");
    for (name, cost) in
        [("`racket top.scm`", load), ("`rho examine`, right", right), ("`rho examine`, wrong", wrong)]
    {
        println!("| {name} | {:.2} | {:.1} | {:.0} |", cost.seconds, cost.seconds / load.seconds, cost.mib);
    }
}

/// The time waited, and the most memory that a command and its children held at once, by a look ten times a second.
fn waited_with_children(words: &[&str]) -> Cost {
    let (started, mut kib) = (Instant::now(), 0);
    let mut command = Command::new(words[0]);
    let mut child =
        command.args(&words[1..]).stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("a command");
    let own = u64::from(child.id());
    while child.try_wait().expect("its status").is_none() {
        let table = Command::new("ps").args(["-A", "-o", "pid=,ppid=,rss="]).output().expect("ps").stdout;
        let size = |line: &str| match Vec::from_iter(
            line.split_whitespace().filter_map(|it| it.parse::<u64>().ok()),
        )[..]
        {
            [id, parent, size] if [id, parent].contains(&own) => size,
            _ => 0,
        };
        kib = kib.max(String::from_utf8_lossy(&table).lines().map(size).sum());
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    assert_eq!(child.wait().expect("its status").code(), Some(1), "{words:?}");
    Cost { seconds: started.elapsed().as_secs_f64(), mib: kib as f64 / 1024.0 }
}

/// A class of interpreters with queues. Of each ten students, six are right, three have a fault, and one does not load.
fn interpreters() {
    const CHANGES: [(&str, &str); 4] = [
        ("(cdr all)) (car all)", "(reverse (cdr all))) (car all)"),
        ("(vector-set! cells at val)", "(vector-set! cells (min at 1) val)"),
        ("(append (items queue) (list val))", "(cons val (items queue))"),
        ("(define (items queue)", "(define (items queue"),
    ];
    if output_of(&["racket", "--version"]).is_none() {
        return println!("Racket is not installed.");
    }
    let solution = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/interpreters/queues");
    let (text, tests) = (
        fs::read_to_string(format!("{solution}/queues.rkt")).expect("its text"),
        format!("{solution}/tests.scm"),
    );
    let costs = [10, 100].map(|count| {
        let path = format!("{SCRATCH}/interpreters-{count}.zip");
        let mut zip = ZipWriter::new(File::create(&path).expect("a scratch file"));
        for number in 0..count {
            let own = CHANGES.get(number % 10).map_or(text.clone(), |(old, new)| text.replace(old, new));
            zip.start_file(format!("student_{number}_9_hw.rkt"), SimpleFileOptions::default())
                .expect("an entry");
            zip.write_all(own.as_bytes()).expect("a scratch file");
        }
        zip.finish().expect("a scratch file");
        (
            count,
            waited_with_children(&[
                RHO,
                "examine",
                &path,
                "--reference",
                solution,
                "--tests",
                &tests,
                "--format",
                "csv",
            ]),
        )
    });
    println!("| Students | Wait, s | ÷ 10 students | MiB | ÷ 10 students |\n|---|---|---|---|---|");
    for (count, Cost { seconds, mib }) in costs {
        println!(
            "| {count} | {seconds:.1} | {:.1} | {mib:.0} | {:.1} |",
            seconds / costs[0].1.seconds,
            mib / costs[0].1.mib
        );
    }
}

fn main() {
    let wanted: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_benchmarking = env::args().any(|word| word == "--bench");
    for (name, section) in [
        ("peers", peers as fn()),
        ("arrays", arrays),
        ("start", start),
        ("prompt", prompt),
        ("scaling", scaling),
        ("types", types),
        ("session", session),
        ("schedules", schedules),
        ("marking", marking),
        ("practice", practice),
        ("examining", examining),
        ("interpreters", interpreters),
    ] {
        if is_benchmarking && (wanted.is_empty() || wanted.iter().any(|word| word == name)) {
            println!("\n## {name}\n");
            section();
        }
    }
}
