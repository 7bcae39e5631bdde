//! One reading of a text: its loose tree, and from that the mended text and the slips.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::collections::HashMap;

use super::comments::pieces;
use super::guesses::{Ambiguity, Guesses};
use super::habit::{Edit, Habit};
use super::parser::{ExprPosition, LenientParser};
use super::spellings::is_foreign_word;
use super::tree::{LooseKind, LooseNode};
use super::writer::{Draft, FixWriter};
use crate::markup::shortened;
use crate::report::Fix;
use crate::syntax::{Feature, Goal, Keyword, Language, Name, Program, Source, Token, lex, parse};

/// The most characters that a slip quotes.
const QUOTED: usize = 200;

/// What a text could be in a dialect.
#[derive(Clone)]
pub struct Proposal {
    pub text: String,
    /// An inner slip comes before the one around it.
    pub edits: Vec<Edit>,
    /// Whether it is the head of a `let` or a `letrec`, with no body.
    pub is_definition: bool,
    pub written_types: Option<WrittenTypes>,
}

/// The types that were typed, and for which the mended text has no place.
#[derive(Clone)]
pub struct WrittenTypes {
    pub types: Vec<String>,
    /// The mended text, with `(proc (t : T) t e)` for each expression `e` that was given a type `T`.
    pub enforced: String,
}

impl Proposal {
    pub fn of(text: String) -> Self {
        Self { text, edits: vec![], is_definition: false, written_types: None }
    }

    /// It as an entry, and as the program that it is.
    pub fn parsed(&self, language: Language) -> Option<(Fix, Program)> {
        let (entry, start, goal) = if self.is_definition {
            let keyword = lex(&self.text, language).into_iter().find(|word| word.token != Token::Comment)?;
            let goal = match keyword.token {
                Token::Keyword(Keyword::Let) => Goal::Let,
                Token::Keyword(Keyword::Letrec) => Goal::Letrec,
                _ => return None,
            };
            (format!(":{}", self.text[keyword.range.start..].trim_end()), 1 + keyword.range.len(), goal)
        } else {
            (self.text.clone(), 0, Goal::Expression)
        };
        let program = parse(&Source::part("", &entry, start, 0), language, goal).ok()?;
        Some((
            Fix { language, without_additions: Some(language), entry, is_program: !self.is_definition },
            program,
        ))
    }
}

/// The type that belongs in the place of each `?` of a text that has one, by the byte at which it stands.
pub type Blanks = HashMap<usize, String>;

/// Reads a text under some guesses. `outer` are the names that the program starts with. If annotations are
/// missing, `infer` is asked about a draft that has a `?` for each. It also gives the ambiguities that
/// came up.
pub fn propose(
    source: &str,
    language: Language,
    outer: &[Name],
    guesses: &Guesses,
    fuel: &Cell<usize>,
    infer: &dyn Fn(&Proposal) -> Blanks,
) -> (Option<Proposal>, BTreeSet<Ambiguity>) {
    let mut parser = LenientParser::new(source, language, outer, guesses, fuel);
    let mut is_read = parser.statements(ExprPosition::Alone, true).is_some();
    // A `letrec` may use a name before it declares it, so the student's own `not` takes a second reading.
    let own = Vec::from_iter(parser.bound.drain(outer.len()..).filter(|name| is_foreign_word(name)));
    if !own.is_empty() {
        parser = LenientParser::new(source, language, outer, guesses, fuel);
        parser.bound.extend(own);
        is_read = parser.statements(ExprPosition::Alone, true).is_some();
    }
    while parser.drop_any(&[")", "end", ".", ";"]) {}
    if !is_read || parser.next.token(0).is_some() {
        return (None, parser.ambiguities_met);
    }
    let root = LooseNode { kind: LooseKind::Form, range: 0..source.len(), parts: parser.nodes, habit: None };
    let writer = |types| FixWriter::new(source, language, types, usize::MAX).keeping(&parser.next.comments);
    let proposal_of = |text| Proposal { is_definition: parser.is_definition, ..Proposal::of(text) };
    let no_types = HashMap::new();
    let Draft { text, blanks, enforced } = writer(&no_types).enforcing_types().draft_of(&root);
    let draft = proposal_of(text);
    let mut inferred = if blanks.is_empty() { Blanks::new() } else { infer(&draft) };
    let types: HashMap<_, _> =
        blanks.into_iter().filter_map(|(blank, name)| Some((name, inferred.remove(&blank)?))).collect();
    // A slip is quoted on one line, where a comment would hide what follows it.
    let mut code = source.to_owned();
    for comment in &parser.next.comments {
        code.replace_range(comment.clone(), &" ".repeat(comment.len()));
    }
    let mut edits = Vec::from_iter(root.descendants().filter_map(|node| edit(node, &code, language, &types)));
    edits.reverse();
    if edits.iter().any(|edit| supplies_what_a_comment_hides(edit, source, &code)) {
        return (None, parser.ambiguities_met);
    }
    fuel.set(fuel.get().saturating_sub(QUOTED * edits.len()));
    let written_types = (!enforced.is_empty()).then(|| WrittenTypes {
        types: enforced.into_iter().map(|range| source[range].into()).collect(),
        enforced: writer(&types).enforcing_types().text_of(&root),
    });
    let is_final = types.is_empty() && written_types.is_none();
    let mended = if is_final { draft } else { proposal_of(writer(&types).text_of(&root)) };
    (Some(Proposal { edits, written_types, ..mended }), parser.ambiguities_met)
}

/// As with the `end` of `begin a % two; a end`, which shows that the comment was meant as code.
fn supplies_what_a_comment_hides(edit: &Edit, source: &str, code: &str) -> bool {
    let comment = || {
        let next_word = code.len() - code[edit.range.end..].trim_start_matches([' ', '\t']).len();
        &source[edit.range.end..next_word]
    };
    edit.habit == Habit::Missing && pieces(comment()).skip(1).any(|word| word == edit.mended.trim())
}

fn edit(node: &LooseNode, source: &str, language: Language, types: &HashMap<usize, String>) -> Option<Edit> {
    let (habit, range) = (node.habit?, node.range.clone());
    let writer = || FixWriter::new(source, language, types, QUOTED);
    let (typed, mended) = match node.kind {
        LooseKind::Binding { typed, needs } => {
            let value = node.procedure().map(|(_, body)| body).or(node.fields().pop())?;
            let head = source[range.start..value.range.start].trim_end();
            (&*format!("{} {head} …", typed.text()), writer().start_of(node, needs))
        }
        _ if range.is_empty() => (source[range.start..].trim_start(), writer().text_of(node)),
        _ => (&source[range.clone()], writer().text_of(node)),
    };
    let hides_the_rest = || !source[range.end..].trim_start_matches(' ').starts_with(['\n', '\r']);
    let is_comment_sign = typed == ";" && !language.has(Feature::State) && hides_the_rest();
    let (typed, mended) = (shortened(typed, QUOTED), shortened(&mended, QUOTED));
    let moved = moved_names(node, source, &typed, language);
    Some(Edit { habit: if is_comment_sign { Habit::Semicolon } else { habit }, range, typed, mended, moved })
}

fn moved_names(node: &LooseNode, source: &str, typed: &str, language: Language) -> Vec<String> {
    let count = match (&node.kind, node.habit) {
        (LooseKind::Call { .. }, Some(Habit::BareCall)) => usize::MAX,
        (LooseKind::Call { .. } | LooseKind::Assignment(_), _) => 1,
        // A word that is supplied makes the next one the start of an expression.
        (LooseKind::Edit(_), Some(Habit::Missing)) => {
            let next = typed.trim_start_matches(['(', ' ']).split_whitespace().next().unwrap_or_default();
            let name = lex(next, language).into_iter().take(1).filter(|word| word.token == Token::Name);
            return name.map(|word| next[word.range].into()).collect();
        }
        _ => 0,
    };
    let names = node.fields().into_iter().take(count).filter(|field| field.kind == LooseKind::Name);
    names.map(|name| source[name.range.clone()].into()).collect()
}
