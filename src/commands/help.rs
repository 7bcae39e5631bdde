//! `:help` and `:example`, written from the tables that they describe.

use super::command::Command;
use super::stepper;
use crate::console::{Context, Entry, FollowUp, Outcome, choose, redirected};
use crate::course::lessons::{self, LESSONS};
use crate::eval::{SETTINGS, Setting, SettingKind, Settings};
use crate::markup::{Style, Text, TextBuffer};
use crate::report::Diagnostic;
use crate::syntax::grammar::{Production, productions, type_productions};
use crate::syntax::{Dialect, Family, Feature, Language, Primitive, Source, highlight};
use crate::view::run::View;
use crate::view::types::TypeView;

type HelpTopic = fn(&Settings, &mut TextBuffer);

const TOPICS: [(&str, HelpTopic); 4] = [
    ("views", |_, out| views(out)),
    ("settings", |current, out| settings(&SETTINGS, current, out)),
    ("stepper", |_, out| stepper::help(out)),
    ("keys", |_, out| keys(out)),
];

/// What the grammars of chapter 5 do not show.
const MEANINGS: [(Feature, &str); 2] = [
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

/// Everything that may follow `:help`.
pub fn topics(commands: &[Command]) -> impl Iterator<Item = &'static str> {
    let dialects = Dialect::ALL.map(Dialect::name);
    let commands = commands.iter().map(|command| command.name).filter(move |name| !dialects.contains(name));
    dialects.into_iter().chain(TOPICS.map(|(name, _)| name)).chain(commands)
}

pub fn command(context: &mut Context, entry: &Entry, commands: &[Command]) -> Outcome {
    let (word, current) = (entry.argument(), &context.session);
    if word.is_empty() {
        context.screen.show(|out| overview(current.dialect(), commands, out));
        return Ok(());
    }
    let is_a_topic = topics(commands).any(|topic| topic.starts_with(word));
    let word = topic_that_has(word, current.dialect()).filter(|_| !is_a_topic).unwrap_or(word);
    let topic = choose("topic", word.trim_start_matches(':'), topics(commands).map(|topic| (topic, topic)))
        .map_err(|report| redirected(pointing_to_a_lesson(report, word), word))?;
    let dialect = Dialect::named(topic).filter(|_| !word.starts_with(':'));
    context.screen.show(|out| match (dialect, TOPICS.iter().find(|(name, _)| *name == topic)) {
        (Some(dialect), _) => grammar(current.settings().language(dialect), out),
        (None, Some((_, show))) => show(current.settings(), out),
        (None, None) => commands
            .iter()
            .filter(|command| command.name == topic)
            .for_each(|command| one_command(command, current.settings(), out)),
    });
    Ok(())
}

/// Settings and views are each described together, and a reserved word in the current dialect, or else the first
/// that has it.
fn topic_that_has(word: &str, current: Dialect) -> Option<&'static str> {
    let reserves = |dialect: &Dialect| Language::from(*dialect).reserved().any(|(own, _)| own == word);
    match word {
        _ if SETTINGS.iter().any(|setting| setting.name == word) => Some("settings"),
        _ if View::ALL.iter().any(|view| view.name() == word) => Some("views"),
        _ => [current].into_iter().chain(Dialect::ALL).find(reserves).map(Dialect::name),
    }
}

pub fn example(context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
    let word = entry.argument();
    if word.is_empty() {
        context.screen.show(|out| {
            out.two_columns(
                LESSONS
                    .iter()
                    .zip(1..)
                    .map(|(lesson, number)| (format!("{number:2} {}", lesson.name), lesson.summary)),
            );
            out.paragraph("Play one with its name or its number: `:example closures`.");
        });
        return Ok(FollowUp::Stay);
    }
    let by_name = || choose("example", word, LESSONS.iter().map(|lesson| (lesson.name, lesson)));
    let lesson =
        lessons::find(word).map_or_else(by_name, Ok).map_err(|report| pointing_to_a_lesson(report, word))?;
    Ok(FollowUp::Play(Source::new(lesson.name, lesson.text)))
}

fn pointing_to_a_lesson(report: Diagnostic, word: &str) -> Diagnostic {
    let hint =
        lessons::search(word).map(|lesson| format!("`:example {}` plays a lesson on that.", lesson.name));
    Diagnostic { hints: hint.map_or(report.hints, |hint| vec![hint.into()]), ..report }
}

fn overview(dialect: Dialect, commands: &[Command], out: &mut TextBuffer) {
    // The prompt opens in `letrec`, also for a student who has only met `let`.
    let example = if dialect == Dialect::Letrec { Dialect::Let.example() } else { dialect.example() };
    out.paragraph(format!("Type a program to run it, such as `{example}`."));
    out.blank();
    out.two_columns(commands.iter().map(|command| (command.synopsis(), command.summary)));
    out.blank();
    out.paragraph("A tool with no PROGRAM works on the last one. The start of a command is enough.");
    let topics = TOPICS.map(|(name, _)| format!("`:help {name}`")).join(", ");
    out.paragraph(format!("More: `:help {dialect}` for the grammar, {topics}."));
}

fn one_command(command: &Command, current: &Settings, out: &mut TextBuffer) {
    let mut rows = vec![(command.synopsis(), command.summary.to_owned())];
    rows.extend(command.flags().iter().map(|flag| match flag.choices() {
        few if (1..=3).contains(&few.len()) => {
            (format!("  --{} {}", flag.name, few.join("|")), flag.summary.into())
        }
        none if none.is_empty() => (format!("  --{} {}", flag.name, flag.value), flag.summary.into()),
        many => (
            format!("  --{} {}", flag.name, flag.value),
            format!("{}. One of {}", flag.summary, many.join(", ")),
        ),
    }));
    out.two_columns(rows);
    if command.name == "type" {
        out.blank();
        type_views(out);
    }
    let topic = [("trace", "views"), ("set", "settings"), ("step", "stepper")]
        .into_iter()
        .find(|(name, _)| *name == command.name);
    if let Some((_, show)) = topic.and_then(|(_, topic)| TOPICS.iter().find(|(name, _)| *name == topic)) {
        out.blank();
        show(current, out);
    }
}

pub fn dialects(current: Dialect, out: &mut TextBuffer) {
    let mark = |dialect| if dialect == current { "*" } else { " " };
    out.two_columns(Dialect::ALL.map(|dialect| (format!("{} {dialect}", mark(dialect)), dialect.summary())));
}

fn grammar(language: Language, out: &mut TextBuffer) {
    let dialect = language.dialect;
    out.hanging(Text::styled(Style::Heading, format!("{dialect}: ")), Text::plain(dialect.summary()));
    out.blank();
    let is_varlang = language.family() == Family::Varlang;
    out.line(Text::plain(if is_varlang { "exp ::=" } else { "Expression ::=" }));
    productions(language).for_each(|production| alternative(production, language, out));
    for (nonterminal, productions) in type_productions(language) {
        out.line(Text::plain(format!("{nonterminal} ::=")));
        productions.into_iter().for_each(|production| alternative(production, language, out));
    }
    if language.has(Feature::Nary) {
        let primitives = Primitive::ALL
            .into_iter()
            .filter(|op| language.has_primitive(*op) && op.arity() != Some(0) && !op.is_a_form());
        out.hanging(
            Text::plain("Primitive ::= "),
            Text::plain(primitives.map(Primitive::text).collect::<Vec<_>>().join(" | ")),
        );
        out.note("{X}* is any number of X, and {X}*(,) the same with commas between them.");
    }
    out.blank();
    out.paragraph(match is_varlang {
        true => "A name is a letter, `$` or `_`, then those or digits. Comments are `//` and `/* */`.",
        false if language.has(Feature::State) => "A name is a letter, then letters, digits, `_`, `-` or `?`. A comment starts with `%`. `:set extras on` adds all that extended has.",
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

fn type_views(out: &mut TextBuffer) {
    out.two_columns(TypeView::ALL.map(|view| (format!(":type --view {}", view.name()), view.summary())));
}

fn views(out: &mut TextBuffer) {
    out.two_columns(View::ALL.map(|view| (format!(":trace {}", view.name()), view.summary())));
    out.paragraph(
        "`:trace off` shows values alone. `:trace` prints the last run whole, in the current view.",
    );
}

pub fn settings(shown: &[Setting], current: &Settings, out: &mut TextBuffer) {
    let row = |setting: &Setting| {
        let values = match setting.values {
            SettingKind::OneOf(choices) => format!("{}. {}", choices.join(" | "), setting.description()),
            SettingKind::Ticks | SettingKind::Limit | SettingKind::Seconds => setting.description(),
        };
        (format!("{} {}", setting.name, setting.get(current)), values)
    };
    out.two_columns(shown.iter().map(row));
}

fn keys(out: &mut TextBuffer) {
    let keys = [
        ("Enter", "run the entry; an unfinished one goes on, and an empty line ends it"),
        ("Alt-Enter", "add a line to the entry, also to a recalled one"),
        ("Tab", "complete a command, an argument, a file, a keyword or a bound name"),
        ("Up, Down, Ctrl-R", "recall or search earlier entries"),
        ("Ctrl-C", "drop the entry, or stop a run and keep its steps"),
        ("Ctrl-D", "leave"),
    ];
    out.two_columns(keys.map(|(key, meaning)| (key.to_owned(), meaning)));
}
