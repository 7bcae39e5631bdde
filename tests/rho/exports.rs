//! LaTeX, DOT and the page, in the programs that read them. `.ci/run` installs those.

use std::path::Path;

use serde_json::{Value as Json, json};

use crate::support::{DOUBLE, Output, PATIENCE, VIEWS, finish, rho, scratch, write};

/// Names and comments with everything that means something to LaTeX, DOT or HTML.
const AWKWARD: [(&str, &str); 3] = [
    (
        "letrec",
        "letrec is_é?(ключ) = ключ % 100% $x^2$ \\end{document} & #1 ~ </script><script>alert(1)</script> <!-- @@DATA@@ 変😀\nin (is_é? proc (ρ) ρ)",
    ),
    ("varlang", "(let (($a_b 1) (_ñ 2)) /* \" \\N </script> %{ */ (lets ((c $a_b)) (+ c _ñ)))"),
    (
        "extended",
        "let* a_1 = list(proc () 1, zero?(0)) b? = print(a_1) in cond null?(a_1) ==> 1 zero?(0) ==> nobody_ end",
    ),
];

fn external(folder: &Path, program: &str, arguments: &[&str], input: &str) -> Output {
    finish(assert_cmd::Command::new(program).current_dir(folder).args(arguments).timeout(PATIENCE), input)
}

#[test]
fn a_users_text_cannot_close_the_pages_script() {
    let page = rho("trace --format html", AWKWARD[0].1).ok();
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(!page.contains("http"), "the page needs no network");
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_every_view_within_the_margins() {
    let long = DOUBLE.replace("(double 3)", "(double 2000)");
    let wide = format!(
        "let {} in {}",
        (0..60).map(|n| format!("name{n} = {n} ")).collect::<String>(),
        "9".repeat(400)
    );
    for (lang, program) in AWKWARD.into_iter().chain([
        ("lexaddr", DOUBLE),
        ("letrec", &long),
        ("multi", &wide),
        ("lexaddr", "#9"),
    ]) {
        for view in VIEWS {
            let folder = scratch();
            write(
                folder.path(),
                "run.tex",
                rho(&format!("trace --format latex --view {view} --lang {lang}"), program).out,
            );
            let log = external(
                folder.path(),
                "pdflatex",
                &["-interaction=nonstopmode", "-halt-on-error", "run.tex"],
                "",
            );
            assert!(log.status == 0 && !log.out.contains("Overfull"), "{view} of {program}:\n{}", log.out);
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_the_diagram_with_the_names_intact() {
    for ((lang, program), binding) in
        AWKWARD.into_iter().zip(["is_é? = &lt;proc (ключ) in ρ1&gt;", "$a_b = 1", "b? = 1"])
    {
        let source = rho(&format!("diagram --format dot --lang {lang}"), program).out;
        let svg = external(scratch().path(), "dot", &["-Tsvg"], &source).ok();
        assert!(svg.contains(binding), "{svg}");
    }
}

/// Opens a program's page at an address, does some things there, and gives what was on it after each.
fn browse(flags: &str, program: &str, address: &str, actions: &str) -> Vec<Json> {
    let folder = scratch();
    let driver = format!(
        "<script>const ACTIONS = {actions};\n{}</script></body>",
        include_str!("../data/drive-page.js")
    );
    write(
        folder.path(),
        "run.html",
        rho(&format!("trace --format html {flags}"), program).out.replace("</body>", &driver),
    );
    let (profile, url) = (
        format!("--user-data-dir={}/profile", folder.path().display()),
        format!("file://{}/run.html{address}", folder.path().display()),
    );
    let quiet = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync";
    let mut arguments: Vec<&str> = quiet
        .split(' ')
        .chain(["--enable-logging=stderr", "--window-size=1200,800", "--dump-dom", &profile, &url])
        .collect();
    // Chromium will not start as root with its sandbox.
    arguments
        .extend((external(folder.path(), "id", &["-u"], "").out.trim() == "0").then_some("--no-sandbox"));
    let browser = external(
        folder.path(),
        &std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".into()),
        &arguments,
        "",
    );
    assert!(!browser.err.contains("CONSOLE"), "{}", browser.err);
    let seen = browser
        .out
        .split_once("data-seen=\"")
        .and_then(|(_, rest)| rest.split_once('"'))
        .expect("the driver's findings")
        .0;
    serde_json::from_str(
        &seen.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"),
    )
    .expect("JSON")
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_moves_through_the_steps_and_shows_the_right_bindings() {
    let program = "let make = proc (a) proc (b) -(a, b) in let f = (make 10) in (f 1)";
    let seen = browse(
        "--init empty",
        program,
        "#step=11",
        r#"["ArrowRight", "garbage", "back", "Home", 7, "last"]"#,
    );
    assert_eq!(
        (&seen[0]["mark"], &seen[0]["frames"]),
        (&json!("-(a, b)"), &json!({"0": ["empty"], "2": ["a = 10"], "4": ["b = 1"]}))
    );
    assert_eq!(
        (&seen[1]["hash"], &seen[1]["searched"], &seen[1]["waiting"]),
        (&json!("#step=12"), &json!(["2", "4"]), &json!(["-(□, b)  in ρ4"]))
    );
    assert_eq!(
        (&seen[2]["frames"]["3"], &seen[2]["closures"]),
        (&json!(["f = <proc (b) in ρ2>"]), &json!(["1>0", "3>2"]))
    );
    let hashes: Vec<_> = seen[3..].iter().map(|state| &state["hash"]).collect();
    assert_eq!(hashes, ["#step=11", "#step=1", "#step=7", "#step=13"]);
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_awkward_text_as_text() {
    for ((lang, program), last) in AWKWARD.into_iter().zip(["ключ", "_ñ", "nobody_"]) {
        let seen = browse(&format!("--lang {lang}"), program, "", r#"["last"]"#);
        assert_eq!((&seen[1]["source"], &seen[1]["mark"]), (&json!(program), &json!(last)));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_draws_little_however_long_the_run() {
    let seen = browse("", &DOUBLE.replace("(double 3)", "(double 5000)"), "", r#"["last", "garbage"]"#);
    assert_eq!(seen[2]["hash"], "#step=10000");
    assert!(seen.iter().all(|state| state["elements"].as_u64() < Some(1000)), "{seen:?}");
}
