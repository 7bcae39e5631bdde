//! The list of dialects, and the grammar of each.

use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::grammar::{Production, productions, type_productions};
use crate::syntax::{Chapter, Dialect, Family, Feature, Language, Primitive, highlight};

/// What a grammar does not show.
const MEANINGS: [(Feature, &str); 3] = [
    (
        Feature::Arrays,
        "`newarray(n, e)` makes `n` locations in a row, which all hold the value of `e`. `arrayref(a, k)` and \
        `arrayset(a, k, e)` count from 0. Binding an array to a name does not copy it.",
    ),
    (
        Feature::Exceptions,
        "A `raise` throws away all that waits inside the nearest waiting `try`, and that `try`'s handler gets the \
        value. A fault, such as an unbound name, cannot be caught. `:trace cont` shows the continuations, and \
        `:set extras on` adds all that extended has. rho does not have `letcc`.",
    ),
    (
        Feature::Threads,
        "`spawn(p)` makes a thread that calls `p`. Threads take turns of `time-slice` ticks, and `yield()` ends a \
        turn early. `wait(m)` closes a mutex, or waits while it is closed; `signal(m)` lets the next thread through. \
        `:trace threads` shows the turns, and `:schedules` tries many time slices.",
    ),
];

/// With its headings, the list just fits a screen of 24 rows.
pub fn dialects(current: Dialect, out: &mut TextBuffer) {
    let row = |dialect: Dialect| {
        (format!("{} {dialect}", if dialect == current { "*" } else { " " }), dialect.summary())
    };
    let of = |chapter| Dialect::ALL.into_iter().filter(move |dialect| dialect.chapter() == chapter);
    out.headed_columns(&Chapter::ALL.map(|chapter| (chapter.title(), of(chapter).map(row).collect())));
}

pub fn grammar(language: Language, out: &mut TextBuffer) {
    let dialect = language.dialect;
    out.hanging(Text::styled(Style::Heading, format!("{dialect}: ")), Text::plain(dialect.summary()));
    if !language.additions().is_empty() {
        out.note(format!("The forms of `with {}` are among these.", language.additions()));
    }
    out.blank();
    let is_varlang = language.family() == Family::Varlang;
    out.line(Text::plain(if is_varlang { "exp ::=" } else { "Expression ::=" }));
    productions(language).for_each(|production| alternative(production, language, out));
    for (nonterminal, productions) in type_productions(language) {
        out.line(Text::plain(format!("{nonterminal} ::=")));
        productions.into_iter().for_each(|production| alternative(production, language, out));
    }
    if language.has(Feature::Primcall) {
        let primitives =
            Primitive::ALL.into_iter().filter(|&op| language.has_primitive(op) && language.is_a_primcall(op));
        out.hanging(
            Text::plain("Primitive ::= "),
            Text::plain(primitives.map(Primitive::text).collect::<Vec<_>>().join(" | ")),
        );
    }
    if language.has(Feature::Nary) || !language.additions().is_empty() {
        out.note("{X}* is any number of X, and {X}*(,) the same with commas between them.");
    }
    out.blank();
    out.paragraph(match is_varlang {
        true => "A name is a letter, `$` or `_`, then those or digits. Comments are `//` and `/* */`.",
        false if language.has(Feature::State) => "A name is a letter, then letters, digits, `_`, `-` or `?`. A comment starts with `%`. `:set extras on` adds all that extended has, and `:help with` tells how to add less.",
        false if language.has(Feature::Types) => "A name is a letter, then letters, digits, `_`, `-` or `?`. A comment starts with `%` or `;`. `:set extras on` adds all that extended has, and `:help type` tells how to see a type being found.",
        false => {
            "A name is a letter, then letters, digits, `_`, `-` or `?`. A comment starts with `%` or `;`."
        }
    });
    if let Some((_, meaning)) = MEANINGS.iter().find(|(feature, _)| language.has(*feature)) {
        out.paragraph(meaning);
    }
    out.hanging(Text::plain("Example: "), highlight(dialect.example(), language, &[]));
}

fn alternative(production: Production, language: Language, out: &mut TextBuffer) {
    let name = Text::styled(Style::Dim, production.constructor);
    let pattern = Text::plain(production.pattern_in(language));
    let column = out.options.width.min(80).saturating_sub(name.width() + 3);
    out.hanging(
        Text::plain("  "),
        if pattern.width() < column { pattern.padded(column).append(&name) } else { pattern },
    );
}
