//! `:help`, written from the tables that it describes.

use super::commands::{Action, COMMANDS, Command, Entry, choose};
use super::stepper::MOVES;
use super::{Outcome, Workbench};
use crate::eval::{SETTINGS, Setting, Settings, Values};
use crate::markup::{Page, Style, Text};
use crate::syntax::grammar::productions;
use crate::syntax::{Dialect, Family, Feature, Primitive, highlight};
use crate::view::View;

type Topic = fn(&Settings, &mut Page);

const TOPICS: [(&str, Topic); 4] = [
    ("views", |_, page| views(page)),
    ("settings", |current, page| settings(&SETTINGS, current, page)),
    ("stepper", |_, page| stepper(page)),
    ("keys", |_, page| keys(page)),
];

/// Everything that may follow `:help`.
pub fn topics() -> impl Iterator<Item = &'static str> {
    let dialects = Dialect::ALL.map(Dialect::name);
    let commands = COMMANDS.iter().map(|command| command.name).filter(move |name| !dialects.contains(name));
    dialects.into_iter().chain(TOPICS.map(|(name, _)| name)).chain(commands)
}

pub fn command(bench: &mut Workbench, entry: &Entry) -> Outcome {
    let (word, current) = (entry.argument(), &bench.state);
    if word.is_empty() {
        bench.screen.show(|page| overview(current.dialect, page));
        return Ok(());
    }
    let topic = choose("topic", word.trim_start_matches(':'), topics().map(|topic| (topic, topic)))?;
    let dialect = Dialect::named(topic).filter(|_| !word.starts_with(':'));
    bench.screen.show(|page| match (dialect, TOPICS.iter().find(|(name, _)| *name == topic)) {
        (Some(dialect), _) => grammar(dialect, page),
        (None, Some((_, show))) => show(&current.settings, page),
        (None, None) => COMMANDS
            .iter()
            .filter(|command| command.name == topic)
            .for_each(|command| one_command(command, &current.settings, page)),
    });
    Ok(())
}

/// Terms in a column, each with its meaning beside it.
pub fn two_columns(page: &mut Page, rows: impl IntoIterator<Item = (String, impl AsRef<str>)>) {
    let rows: Vec<_> = rows.into_iter().collect();
    let width = rows.iter().map(|(term, _)| term.chars().count()).max().unwrap_or(0) + 2;
    for (term, meaning) in rows {
        page.hanging(page.look.spell(Text::styled(Style::Code, term)).padded(width), Text::prose(meaning));
    }
}

fn overview(dialect: Dialect, page: &mut Page) {
    page.paragraph(format!("Type a program to run it, such as `{}`.", dialect.example()));
    page.blank();
    two_columns(page, COMMANDS.iter().map(|command| (command.synopsis(), command.summary)));
    page.blank();
    page.paragraph("A tool with no PROGRAM works on the last one. The start of a command is enough.");
    let topics = TOPICS.map(|(name, _)| format!("`:help {name}`")).join(", ");
    page.paragraph(format!("More: `:help {dialect}` for the grammar, {topics}."));
}

fn one_command(command: &Command, current: &Settings, page: &mut Page) {
    let mut rows = vec![(command.synopsis(), command.summary.to_owned())];
    if let Action::Tool(tool) = command.action {
        rows.extend(tool.flags().map(|flag| {
            let (name, value, summary) = flag.describe();
            let choices = tool.choices(flag).join("|");
            (format!("  --{name} {}", if choices.is_empty() { value } else { &choices }), summary.to_owned())
        }));
    }
    two_columns(page, rows);
    let topic = [("trace", "views"), ("set", "settings"), ("step", "stepper")]
        .into_iter()
        .find(|(name, _)| *name == command.name);
    if let Some((_, show)) = topic.and_then(|(_, topic)| TOPICS.iter().find(|(name, _)| *name == topic)) {
        page.blank();
        show(current, page);
    }
}

pub fn dialects(current: Dialect, page: &mut Page) {
    let mark = |dialect| if dialect == current { "*" } else { " " };
    two_columns(
        page,
        Dialect::ALL.map(|dialect| (format!("{} {dialect}", mark(dialect)), dialect.summary())),
    );
}

fn grammar(dialect: Dialect, page: &mut Page) {
    page.hanging(Text::styled(Style::Heading, format!("{dialect}: ")), Text::plain(dialect.summary()));
    page.blank();
    let is_varlang = dialect.family() == Family::Varlang;
    page.line(Text::plain(if is_varlang { "exp ::=" } else { "Expression ::=" }));
    for production in productions(dialect) {
        let name = Text::styled(Style::Dim, production.constructor);
        let pattern = Text::plain(production.pattern);
        let column = page.look.width.min(80).saturating_sub(name.width() + 3);
        page.hanging(
            Text::plain("  "),
            if pattern.width() < column { pattern.padded(column).and(&name) } else { pattern },
        );
    }
    if dialect.has(Feature::Nary) {
        let primitives = Primitive::ALL.into_iter().filter(|op| op.is_in(dialect) && op.arity() != Some(0));
        page.hanging(
            Text::plain("Primitive ::= "),
            Text::plain(primitives.map(Primitive::text).collect::<Vec<_>>().join(" | ")),
        );
        page.note("{X}* is any number of X, and {X}*(,) the same with commas between them.");
    }
    page.blank();
    page.paragraph(match is_varlang {
        true => "A name is a letter, `$` or `_`, then those or digits. Comments are `//` and `/* */`.",
        false => {
            "A name is a letter, then letters, digits, `_`, `-` or `?`. A comment starts with `%` or `;`."
        }
    });
    page.hanging(Text::plain("Example: "), highlight(dialect.example(), dialect, &[]));
}

fn views(page: &mut Page) {
    two_columns(page, View::ALL.map(|view| (format!(":trace {}", view.name()), view.summary())));
    page.paragraph(
        "`:trace off` shows values alone. `:trace` prints the last run whole, in the current view.",
    );
}

pub fn settings(shown: &[Setting], current: &Settings, page: &mut Page) {
    let row = |setting: &Setting| {
        let values = match setting.values {
            Values::OneOf(choices) => format!("{}. {}", choices.join(" | "), setting.description()),
            Values::Limit | Values::Seconds => setting.description(),
        };
        (format!("{} {}", setting.name, setting.get(current)), values)
    };
    two_columns(page, shown.iter().map(row));
}

pub fn stepper(page: &mut Page) {
    two_columns(
        page,
        MOVES.iter().map(|known| (format!("{:3}{} {}", known.short, known.name, known.usage), known.summary)),
    );
    page.paragraph("Any other text is evaluated in this step's environment. A variable that is bound there wins over a short form.");
}

fn keys(page: &mut Page) {
    let keys = [
        ("Enter", "run the entry; an unfinished one goes on, and an empty line ends it"),
        ("Tab", "complete a command, an argument, a file, a keyword or a bound name"),
        ("Up, Down, Ctrl-R", "recall or search earlier entries"),
        ("Ctrl-C", "drop the entry, or stop a run and keep its steps"),
        ("Ctrl-D", "leave"),
    ];
    two_columns(page, keys.map(|(key, meaning)| (key.to_owned(), meaning)));
}
