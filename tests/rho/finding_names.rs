//! `:env` after a run, and `:env NAME`.

use crate::support::{rho, rho_in, scratch, squeezed};

const TWO_LETS: &str = ":trace off\nlet y = 2 in let z = 3 in -(y, z)\n";

/// The `:env …` that a note names.
fn advised(note: &str) -> &str {
    note.split('`').find(|part| part.starts_with(":env ")).unwrap_or_else(|| panic!("no advice in {note:?}"))
}

#[test]
fn env_says_where_the_frames_of_the_run_went_and_its_advice_works() {
    let shown = rho("", format!("{TWO_LETS}:env"));
    assert_eq!(shown.out, "-1\nρ0  i = 1\n    v = 5\n    x = 10\n");
    assert_eq!(shown.err, "The last run's ρ1 and ρ2 are out of scope now; `:env r2` shows ρ2.\n");
    assert!(
        rho("", format!("{TWO_LETS}:env\n{}", advised(&shown.err))).out.contains("ρ2  z = 3\nρ1  y = 2\n")
    );
}

#[test]
fn the_note_is_left_out_with_no_new_frame_after_a_definition_and_in_a_transcript() {
    for entries in
        ["", "-(x, 1)\n", &format!("{TWO_LETS}:let k = 1\n"), &format!("{TWO_LETS}:lang varlang\n")]
    {
        assert!(rho("", format!("{entries}:env")).ok().contains("ρ0"));
    }
    let folder = scratch();
    assert!(rho_in(folder.path(), &[], format!("{TWO_LETS}:env\n:env y\n:save t.txt")).err.contains("scope"));
    rho_in(folder.path(), &["replay", "--check", "t.txt"], "").ok();
}

#[test]
fn a_name_that_is_bound_now_is_shown_with_what_it_hides() {
    assert!(rho("", ":let x = 3\n:let k = 4\n:env x").ok().ends_with("\nρ1  x = 3\nρ0  x = 10   shadowed\n"));
    assert_eq!(rho("--lang implicit-refs", ":env v").ok(), "ρ0  v = @1 ↦ 5\n");
    assert_eq!(rho("--lang lexaddr", ":env x").ok(), "ρ0  #2 = 10   also x\n");
    let shown = rho("", ":trace off\nlet x = 5 in x\n:env x");
    assert_eq!(shown.out, "5\nρ0  x = 10\n");
    assert_eq!(shown.err, "The last run also bound `x` in ρ1; `:env r1` shows ρ1.\n");
}

#[test]
fn a_name_that_is_not_bound_now_is_looked_for_in_the_last_run() {
    let countdown = ":trace off\nletrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 9)\n";
    for (entries, sentence) in [
        (":env y".into(), "`y` is not bound now."),
        (format!("{TWO_LETS}:env w"), "`w` is not bound now. The last run has no frame that binds it."),
        (
            format!("{TWO_LETS}:env y"),
            "`y` is not bound now. The last run bound it in ρ1; `:env r1` shows ρ1.",
        ),
        (format!("{countdown}:env n"), "in ρ2, ρ3, ρ4, ρ5 and 6 more; `:env r2` shows ρ2."),
        (format!(":set max-trace 2\n{TWO_LETS}:env z"), "has no recorded frame that binds it."),
    ] {
        let shown = rho("", entries).ok();
        assert!(squeezed(&shown).ends_with(&squeezed(sentence)), "{shown}");
    }
}

#[test]
fn a_frame_whose_name_was_taken_since_is_reached_by_its_step() {
    let entries = format!("{TWO_LETS}:let k = 7\n:env y\n");
    let shown = rho("", &entries).ok();
    assert!(rho("", format!("{entries}{}", advised(&shown))).ok().contains("\nρ1  y = 2\n"), "{shown}");
}

#[test]
fn the_advice_allows_for_the_frames_that_its_own_entry_shows() {
    let entries = "let x = 5 in x\n:let x = 3\n:trace\n:env x\n";
    let note = rho("", entries).err;
    assert!(rho("", format!("{entries}{}", advised(&note))).out.contains("\nρ1  x = 5\n"), "{note}");
}

#[test]
fn a_frames_name_wins_over_a_variable_that_is_spelt_alike() {
    assert!(rho("", ":let r0 = 7\n:env r0").ok().ends_with("x = 10\n"));
    assert!(rho("", ":let r9 = 7\n:env r9").ok().ends_with("\nρ1  r9 = 7\n"));
    rho("", ":env r9").fails(1, "no frame `r9`");
    rho("", ":env -(x, 1)").fails(1, "`:env x` for a name");
}

#[test]
fn in_the_stepper_a_name_is_looked_for_at_the_step() {
    let shown = rho("", ":step let y = 2 in y\n:env y\ngoto 3\n:env y").ok();
    assert!(shown.contains("`y` is not bound at this step. This run bound it in ρ1"), "{shown}");
    assert!(shown.ends_with("\nρ1  y = 2\n"), "{shown}");
}
