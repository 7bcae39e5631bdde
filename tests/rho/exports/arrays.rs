//! Arrays in each kind of environment diagram.

use super::external;
use crate::support::{rho, scratch};

pub const WITH_ARRAYS: &str = "implicit-refs --with arrays";
pub const TWO_NAMES: &str = "let a = newarray(3, 0) in let b = a in arrayset(b, 1, 7)";
pub const NESTED: &str = "let a = newarray(4, 0)
    in begin arrayset(a, 0, proc (x) x); arrayset(a, 1, newarray(2, 5)); arrayset(a, 3, a) end";
const BY_REFERENCE: &str = "let a = newarray(1000, 0) in (proc (p) arrayset(a, 900, 7) arrayref(a, 500))";

#[test]
fn the_text_has_an_array_as_one_row_with_an_arrow_from_each_name() {
    let text = rho(&format!("diagram --lang {WITH_ARRAYS}"), TWO_NAMES).ok();
    for part in ["array, @3..@5  @4 just written", "│[0]│[1]│[2]│", "│@3 │@4 │@5 │", "│0  │7  │0  │"]
    {
        assert!(text.contains(part), "{part}: {text}");
    }
    assert_eq!(text.lines().filter(|line| line.contains("its cells") && line.contains('●')).count(), 2);
}

#[test]
fn a_narrow_text_keeps_the_cells_that_are_written_or_pointed_at_and_counts_what_it_draws() {
    let program = BY_REFERENCE.replace("1000, 0", "1000, 123456789012345");
    let text = rho("diagram --lang call-by-reference --with arrays", program).ok();
    let indices = text.lines().find(|line| line.contains("[500]") && line.contains("[900]")).expect(&text);
    let drawn = indices.matches('[').count();
    assert!(drawn < 6 && text.contains(&format!("{drawn} of 1,000 cells drawn")), "{text}");
}

#[test]
fn a_million_cells_are_drawn_in_part_after_a_sieve_and_when_they_are_kept() {
    let sieve = "let a = newarray(1000000, 1) in letrec mark(k) = if zero?(k) then arrayset(a, 777, 5)
        else begin arrayset(a, k, 0); (mark -(k, 2)) end in (mark 600)";
    for format in ["text", "dot", "svg", "latex"] {
        let kept =
            format!(":let a = newarray(1000000, 0)\narrayset(a, 777, 5)\n:diagram --format {format}\n");
        let after_a_sieve = rho(&format!("diagram --format {format} --lang {WITH_ARRAYS}"), sieve);
        for diagram in [after_a_sieve, rho(&format!("--lang {WITH_ARRAYS}"), kept)] {
            let diagram = diagram.ok().replace("{}", "").replace('~', " ");
            assert!(diagram.contains(" of 1,000,000 cells drawn") && diagram.len() < 200_000, "{diagram}");
            assert!(["[777]", ">777<", "{777}"].iter().any(|index| diagram.contains(index)), "{diagram}");
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_arrows_to_an_array_to_one_of_its_cells_and_from_its_cells() {
    for (lang, program, arrows) in [
        ("implicit-refs", TWO_NAMES, ["cell6:e -> array3:head", "cell7:e -> array3:head"]),
        ("call-by-reference", BY_REFERENCE, ["-> array3:head", "b0:e -> array3:c503"]),
        ("explicit-refs", NESTED, ["array0:c1:s -> array4:head", "array0:c3:s -> array0:head"]),
    ] {
        let source = rho(&format!("diagram --format dot --with arrays --lang {lang}"), program).ok();
        assert!(arrows.iter().all(|arrow| source.contains(arrow)), "{source}");
        assert!(external(scratch().path(), "dot", &["-Tsvg"], &source).ok().contains("array, "));
    }
}

#[test]
fn a_crowded_slide_keeps_the_cell_that_its_step_looks_up() {
    let swap = "let swap = proc (p) proc (q) let t = p in begin set p = q; set q = t end
        in let a = newarray(2, 777) in ((swap arrayref(a, 1)) x)";
    let words =
        "diagram --format latex --fragment --lang call-by-reference --with arrays --init roman --step 16";
    let slide = rho(words, swap);
    assert!(slide.out.contains("Not") && slide.out.contains("{777}"), "{}", slide.out);
}
