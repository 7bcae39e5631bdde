//! Imports follow the arrows of docs/architecture.md.

use crate::support::ROOT;

#[test]
fn each_layer_imports_only_what_leads_to_it() {
    let core = "syntax scope eval";
    for (layer, allowed) in [
        ("markup", String::new()),
        ("syntax", String::new()),
        ("scope", "syntax".into()),
        ("eval", "syntax scope".into()),
        ("trace", core.into()),
        ("view", format!("{core} models trace")),
        ("report", core.into()),
        ("workbench", format!("{core} models trace view report")),
    ] {
        let files = walkdir::WalkDir::new(format!("{ROOT}/src/{layer}")).into_iter().flatten();
        for file in files.filter(|file| file.path().extension().is_some_and(|ending| ending == "rs")) {
            let code = std::fs::read_to_string(file.path()).unwrap();
            let imports = code
                .split("crate::")
                .skip(1)
                .filter_map(|path| path.split(|c: char| !c.is_alphabetic() && c != '_').next());
            for import in imports {
                let is_allowed = allowed
                    .split(' ')
                    .chain([layer, "markup", "stack", "error_kind"])
                    .any(|name| name == import);
                assert!(is_allowed, "{} imports {import}", file.path().display());
            }
            assert!(
                !code.contains("rustyline::") && !code.contains("clap::"),
                "{} knows of a shell",
                file.path().display()
            );
        }
    }
}
