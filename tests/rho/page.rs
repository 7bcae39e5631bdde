//! The page, in Chromium.

use serde_json::{Value as Json, json};

use crate::exports::{AWKWARD, external};
use crate::support::{CURRIED, DOUBLE, ROOT, SWAP, rho, scratch, write};

const SLIDE: [u32; 2] = [1280, 720];
const PHONE: [u32; 2] = [390, 800];
const SELF_APPLICATION: &str = "let makemult = proc (maker) proc (x)
    if zero?(x) then 0 else -(((maker maker) -(x,1)), -4)
in let times4 = proc (x) ((makemult makemult) x)
in (times4 3)";

/// Opens a program's page at an address, does some things there, and gives what was on it after each.
fn browse(flags: &str, program: &str, [width, height]: [u32; 2], address: &str, actions: &str) -> Vec<Json> {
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
    // A window has a least width and a frame of its own, so the page gets its size from an iframe.
    let window = format!(
        "<body><script>onmessage = (event) => (document.body.dataset.seen = event.data)</script>
         <iframe src='run.html{address}' style='border: 0; width: {width}px; height: {height}px'></iframe>"
    );
    write(folder.path(), "window.html", window);
    let place = folder.path().display();
    let (profile, url) = (format!("--user-data-dir={place}/profile"), format!("file://{place}/window.html"));
    let quiet = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync";
    let mut arguments: Vec<&str> = quiet.split(' ').collect();
    arguments.extend([
        "--enable-logging=stderr",
        "--window-size=1400,1000",
        "--virtual-time-budget=2000",
        "--dump-dom",
        &profile,
        &url,
    ]);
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
    let seen = browser.out.split_once("data-seen=\"").and_then(|(_, rest)| rest.split_once('"'));
    let seen = seen.expect("the driver's findings").0;
    serde_json::from_str(
        &seen.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"),
    )
    .expect("JSON")
}

/// Programs with their flags, and a value that each computes only near its end.
fn lectures() -> Vec<(&'static str, String, &'static str)> {
    vec![
        ("", CURRIED.into(), "22"),
        ("", DOUBLE.replace("(double 3)", "(double 6)"), "12"),
        ("", SELF_APPLICATION.into(), "12"),
        ("", include_str!("../data/fifteen-lines.letrec").into(), "105"),
        ("--lang call-by-reference", SWAP.into(), "11"),
        ("--lang mutable-pairs", SWAP.into(), "-11"),
        ("--lang call-by-need", "let twice = proc (z) -(z, -(0, z)) in (twice -(x, 3))".into(), "14"),
        ("--lang implicit-refs", DOUBLE.replace("(double 3)", "(double 4)").replace("-2", "-9"), "36"),
    ]
}

/// The programs of tests/figures, with their flags.
fn figures() -> Vec<(String, String)> {
    let figure = |file: std::fs::DirEntry| {
        let lang = file.path().extension().expect("a dialect").to_string_lossy().into_owned();
        (format!("--lang {lang}"), std::fs::read_to_string(file.path()).expect("a program"))
    };
    let files = std::fs::read_dir(format!("{ROOT}/tests/figures")).expect("the figures").flatten();
    let by_value = ("--lang implicit-refs".into(), include_str!("../figures/swap.call-by-reference").into());
    files.map(figure).chain([by_value]).collect()
}

/// What a page shows at each of its stops, all of which must be whole and tidy.
fn every_stop(flags: &str, program: &str, size: [u32; 2]) -> Vec<Json> {
    let seen = browse(flags, program, size, "", r#"["every stop"]"#);
    for state in &seen {
        let faults =
            ["overlaps", "crossings", "hidden"].map(|fault| state[fault].as_array().expect("a list"));
        // On a phone, a long program scrolls.
        let mut faults = faults.into_iter().flatten().filter(|&fault| size == SLIDE || fault != "expression");
        assert_eq!(faults.next(), None, "{program} at {size:?}: {state}");
    }
    seen
}

#[test]
#[ignore = "needs Chromium"]
fn every_stop_of_a_figure_is_whole_and_legible() {
    for (flags, program) in figures() {
        for (size, least) in [(SLIDE, 12.0), (PHONE, 9.0)] {
            for state in every_stop(&flags, &program, size) {
                assert!(state["type"].as_f64() >= Some(least), "{program} at {size:?}: {state}");
            }
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_waiting_list_uses_the_room_that_there_is() {
    let seen = browse("", &DOUBLE.replace("(double 3)", "(double 50)"), SLIDE, "#step=400", "[]");
    let waiting = seen[0]["waiting"].as_array().expect("a list");
    assert!(waiting.len() > 10 && waiting[waiting.len() - 1].to_string().contains(" more"), "{waiting:?}");
}

#[test]
fn a_users_text_cannot_close_the_pages_script() {
    let page = rho("trace --format html", AWKWARD[0].1).ok();
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(!page.contains("http"), "the page needs no network");
}

#[test]
#[ignore = "needs Chromium"]
fn every_stop_of_a_lecture_is_tidy_and_in_view_and_no_value_comes_early() {
    for (flags, program, answer) in lectures() {
        for size in [SLIDE, PHONE] {
            let seen = every_stop(flags, &program, size);
            let shows_answer =
                |state: &Json| state["words"].as_array().expect("a list").contains(&json!(answer));
            let first = seen.iter().position(shows_answer).expect("the answer");
            let headline = seen[first]["headline"].as_str().expect("text");
            assert!(first + 3 > seen.len() && headline.ends_with(&format!("⇒ {answer}")), "{}", seen[first]);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_moves_by_stops_calls_and_frames_and_shows_the_right_bindings() {
    let seen =
        browse("--init empty", CURRIED, SLIDE, "#step=11", r#"["ArrowRight", "Home", "c", "f", 7, "last"]"#);
    assert_eq!(seen[0]["mark"], "-(x,y)");
    assert_eq!(
        seen[0]["frames"],
        json!({"0": ["empty"], "1": ["f"], "2": ["x = 55"], "3": ["g"], "4": ["y = 33"]})
    );
    assert_eq!(seen[0]["applied"], json!(["proc (y)", "-(x, y)"]));
    assert_eq!((&seen[1]["searched"], &seen[1]["waiting"]), (&json!(["2", "4"]), &json!(["-(□, y)  in ρ4"])));
    let hashes: Vec<_> = seen[1..6].iter().map(|state| &state["hash"]).collect();
    assert_eq!(hashes, ["#step=12", "#step=1", "#step=7", "#step=8", "#step=7"]);
    assert_eq!(seen[6]["waiting"], json!([]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_awkward_text_as_text() {
    for (lang, program) in AWKWARD {
        let seen = browse(&format!("--lang {lang}"), program, SLIDE, "", r#"["last"]"#);
        assert_eq!(seen[1]["source"], program);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_long_run_is_folded_and_draws_little() {
    let seen = browse("", &DOUBLE.replace("(double 3)", "(double 5000)"), SLIDE, "", r#"[5000, 10000]"#);
    assert_eq!(seen[2]["hash"], "#step=10000");
    assert!(seen[2]["words"].as_array().is_some_and(|words| words.contains(&json!("calls"))), "{}", seen[2]);
    for state in seen {
        assert!(state["elements"].as_u64() < Some(1000) && state["crossings"] == json!([]), "{state}");
    }
}
