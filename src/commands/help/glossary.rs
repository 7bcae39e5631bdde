//! The one table of rho's own words, which feeds `:help`, completion, docs/glossary.md and the browser.

use super::lessons::how_to_play;
use crate::markup::{Style, Text, TextBuffer};

pub struct Term {
    /// Here and in `also`, a hyphen stands for a space, so that Tab can complete it as one word.
    word: &'static str,
    /// Other words that lead to it. A regular plural need not be listed.
    pub also: &'static [&'static str],
    /// At most three sentences, in which `backticks` mark code.
    pub meaning: &'static str,
    /// The name of a lesson on it.
    pub lesson: Option<&'static str>,
}

pub static GLOSSARY: &[Term] = &[
    Term {
        word: "array",
        also: &["element", "index"],
        meaning: "Locations in a row, counted from 0. `<array @3 @5>` names the first and the last. \
            `:help newarray` has their forms.",
        lesson: Some("arrays"),
    },
    Term {
        word: "binder",
        also: &[],
        meaning: "The place in a program that declares a name, such as the `x` in `let x` or in `proc \
            (x)`.",
        lesson: None,
    },
    Term {
        word: "binding",
        also: &["bind", "bound", "variable"],
        meaning: "A name paired with its value, written `x=5`. In a dialect with `set`, the name is paired \
            with a location.",
        lesson: Some("let"),
    },
    Term {
        word: "closure",
        also: &[],
        meaning: "The value of a `proc`: its parameters and body, with the environment in which it was \
            made. A call extends that environment, unless scope is dynamic. `<proc (n) in ρ1>` is a \
            closure that saved ρ1.",
        lesson: Some("closures"),
    },
    Term {
        word: "continuation",
        also: &[],
        meaning: "All that is left to do with the value of the current expression. `:trace cont` shows it.",
        lesson: Some("continuations"),
    },
    Term {
        word: "currying",
        also: &["curry", "curried"],
        meaning: "Taking operands one at a time, with a procedure that returns a procedure. If `f` is \
            `proc (a) proc (b) -(a, b)`, then `((f 5) 3)` is 2.",
        lesson: Some("currying"),
    },
    Term {
        word: "dialect",
        also: &["language"],
        meaning: "One of rho's languages, such as `let` or `proc`. The prompt shows the current one, and \
            `:lang` lists them.",
        lesson: None,
    },
    Term {
        word: "entry",
        also: &["entries"],
        meaning: "What you type at the prompt: a program, or a command, which starts with a colon.",
        lesson: None,
    },
    Term {
        word: "environment",
        also: &[],
        meaning: "The bindings that an expression can see, as a chain of frames. A name is looked up from \
            the newest frame to the oldest.",
        lesson: Some("closures"),
    },
    Term {
        word: "fix",
        also: &[],
        meaning: "A change that rho proposes after an error. It is a guess at what you meant.",
        lesson: None,
    },
    Term {
        word: "frame",
        also: &[],
        meaning: "One link of an environment: the bindings made together, as by one `let` or one call. `ρ1 \
            = [x=5]ρ0` adds the frame `[x=5]` to ρ0.",
        lesson: Some("let"),
    },
    Term {
        word: "free",
        also: &["free-variable", "free-name"],
        meaning: "A name is free in an expression if nothing inside that expression binds it. In `proc (a) \
            -(a, b)`, only `b` is free.",
        lesson: None,
    },
    Term {
        word: "hole",
        also: &[],
        meaning: "The part of a binder's scope in which another binder shadows it.",
        lesson: Some("varlang"),
    },
    Term {
        word: "kept-binding",
        also: &["kept"],
        meaning: "A binding made with `:let` or `:letrec`, which later entries can use, until `:reset`.",
        lesson: None,
    },
    Term {
        word: "lexical-address",
        also: &["address"],
        meaning: "The position of a name's binding, counted from the newest, which is `#0`. In dialects \
            such as `multi`, `#1.0` is one frame out, at the first position.",
        lesson: Some("addresses"),
    },
    Term {
        word: "location",
        also: &[],
        meaning: "A numbered place in the store that holds one value, written `@3`.",
        lesson: Some("assignment"),
    },
    Term {
        word: "misreading",
        also: &[],
        meaning: "A rule that is easy to believe but wrong in this dialect, such as that a procedure sees \
            its caller's names. `:compare` shows what each would give.",
        lesson: None,
    },
    Term {
        word: "model",
        also: &[],
        meaning: "A correct method of evaluation, such as with environments or by substitution.",
        lesson: None,
    },
    Term {
        word: "operand",
        also: &["operator", "argument"],
        meaning: "An expression given to a procedure or a primitive, like an argument in Python. In `(f \
            3)`, `3` is the operand and `f` the operator.",
        lesson: None,
    },
    Term {
        word: "prelude",
        also: &[],
        meaning: "A course's dialect, settings and starting bindings. `:prelude` shows yours.",
        lesson: None,
    },
    Term {
        word: "primitive",
        also: &[],
        meaning: "A built-in operation, such as `-` or `zero?`.",
        lesson: None,
    },
    Term {
        word: "ρ",
        also: &["rho"],
        meaning: "The Greek letter rho. ρ1 names a frame, and also the environment that starts there. ρ0 \
            is the starting environment, in which the book binds `i`, `v` and `x` to 1, 5 and 10.",
        lesson: Some("let"),
    },
    Term {
        word: "scope",
        also: &["lexical-scope", "dynamic-scope", "lexical", "dynamic"],
        meaning: "The part of a program in which a binder's name can be used: for a `let`, its body. Under \
            lexical scope, the default, a procedure sees the names where it was written. Under \
            dynamic scope it sees its caller's.",
        lesson: Some("dynamic-scope"),
    },
    Term {
        word: "shadow",
        also: &["shadowed", "shadowing"],
        meaning: "A newer binding of a name shadows, or hides, an older one. The older keeps its value.",
        lesson: Some("let"),
    },
    Term {
        word: "step",
        also: &[],
        meaning: "The evaluation of one expression: one call of the book's `value-of`. Steps are numbered \
            as they begin, but a trace skips the numbers of constants.",
        lesson: None,
    },
    Term {
        word: "stop",
        also: &[],
        meaning: "A moment at which a stepper shows a run: where a step begins, where a value comes back \
            after a step, or the end.",
        lesson: Some("by-hand"),
    },
    Term {
        word: "store",
        also: &[],
        meaning: "All the locations, with what each holds. Only the dialects of chapter 4, and `threads`, \
            have one.",
        lesson: Some("references"),
    },
    Term {
        word: "tail",
        also: &["tail-call", "tail-position"],
        meaning: "A tail call is the last thing that a procedure does, so the procedure need not wait for \
            its value. A loop of tail calls does not make the continuation grow.",
        lesson: Some("letrec"),
    },
    Term {
        word: "thunk",
        also: &[],
        meaning: "An operand that is saved unevaluated, with its environment. `call-by-name` evaluates it \
            at each use, and `call-by-need` only at the first.",
        lesson: Some("passing"),
    },
    Term {
        word: "time-slice",
        also: &["tick"],
        meaning: "The length of a thread's turn, in ticks. One tick passes each time a value is returned \
            to a continuation.",
        lesson: Some("races"),
    },
    Term {
        word: "trace",
        also: &[],
        meaning: "The record of a run, usually shown as a row for each step, with its expression and \
            environment. `⇒` gives a value, and `│` marks a part of a larger expression. `ρ1 = \
            [x=5]ρ0` says that ρ1 is ρ0 with a new frame, which binds `x` to 5.",
        lesson: None,
    },
    Term {
        word: "unreachable",
        also: &[],
        meaning: "Said of a frame or a location that the rest of the run can no longer use.",
        lesson: None,
    },
    Term {
        word: "view",
        also: &[],
        meaning: "One way to show a trace, chosen with `:trace VIEW`.",
        lesson: None,
    },
    Term {
        word: "waiting",
        also: &["□"],
        meaning: "An evaluation waits while one of its parts is evaluated. `-(5, □)` is a subtraction that \
            waits for its second operand.",
        lesson: None,
    },
];

impl Term {
    pub fn heading(&self) -> String {
        self.word.replace('-', " ")
    }

    pub(super) fn spellings(&self) -> impl Iterator<Item = &'static str> {
        [self.word].into_iter().chain(self.also.iter().copied())
    }

    pub(super) fn show(&self, out: &mut TextBuffer) {
        out.hanging(Text::styled(Style::Heading, format!("{}: ", self.heading())), Text::prose(self.meaning));
        if let Some(lesson) = self.lesson {
            out.paragraph(how_to_play(lesson));
        }
    }
}

/// The term that some words name, in any letter case, singular or plural. Any environment's name finds ρ.
pub(super) fn find(words: &str) -> Option<&'static Term> {
    let word = Vec::from_iter(words.split_whitespace()).join("-").to_lowercase();
    let word = match word.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "ρ" | "rho" | "r" => "ρ",
        _ => &word,
    };
    let forms = [Some(word), word.strip_suffix('s'), word.strip_suffix("es")];
    GLOSSARY.iter().find(|term| term.spellings().any(|spelling| forms.contains(&Some(spelling))))
}

pub(super) fn show(out: &mut TextBuffer) {
    out.two_columns(GLOSSARY.iter().map(|term| (term.heading(), term.meaning)));
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    use super::*;
    use crate::course::lessons;

    #[test]
    fn the_page_is_up_to_date() {
        const REGENERATE: &str = "RHO_WRITE_GLOSSARY=1 cargo test --lib glossary";
        let mut page = format!(
            "# Glossary\n\n<!-- Generated from src/commands/help/glossary.rs. Do not edit it, but run: {REGENERATE} -->\n\n\
            At the prompt, `:help WORD` shows one of these.\n\n| Word | Meaning |\n|---|---|\n"
        );
        page.extend(GLOSSARY.iter().map(|term| format!("| {} | {} |\n", term.heading(), term.meaning)));
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/glossary.md");
        if env::var_os("RHO_WRITE_GLOSSARY").is_some() {
            fs::write(path, &page).unwrap();
        }
        let committed = fs::read_to_string(path).unwrap_or_default();
        assert!(committed.lines().eq(page.lines()), "docs/glossary.md is stale. Run:\n{REGENERATE}");
    }

    #[test]
    fn it_is_short() {
        let words = |term: &Term| format!("{} {}", term.heading(), term.meaning).split_whitespace().count();
        let total: usize = GLOSSARY.iter().map(words).sum();
        assert!((1..=800).contains(&total), "{total} words");
        for term in GLOSSARY {
            assert!(term.meaning.ends_with('.') && term.meaning.matches(". ").count() < 3, "{}", term.word);
        }
    }

    #[test]
    fn each_spelling_finds_its_own_term_and_its_own_lesson() {
        for term in GLOSSARY {
            assert!(term.lesson.is_none_or(|name| lessons::find(name).is_some()), "{}", term.word);
            for word in term.spellings().flat_map(|word| [word.to_owned(), format!("{word}s")]) {
                assert_eq!(find(&word).map(|found| found.word), Some(term.word));
                assert!(lessons::find(&word).is_none_or(|own| Some(own.name) == term.lesson), "{word}");
            }
        }
    }
}
