//! Whether a reading of a text may be offered. It must keep all of the student's code, and mean what
//! they meant.

use super::lenient::{CommentVerdict, Edit, Habit, is_foreign_word, skipped_code};
use crate::error_kind::ErrorKind;
use crate::eval::{Failure, Fault, Value, ValueKind};
use crate::markup::Text;
use crate::report::{UnderOtherSettings, explain_type_error, quoted};
use crate::scope::analyse;
use crate::syntax::{
    BinderForm, Dialect, Expr, ExprKind, Feature, Goal, Keyword, Language, Lexeme, Name, Primitive, Program,
    Token, lex, parse,
};
use crate::types::{TypeError, Typing, TypingContext};

/// Where the readings of a text are tried.
pub trait TrialRunner {
    /// Whether programs of a dialect could run here.
    fn allows(&self, language: Language) -> bool;
    /// Whether a prelude says what the language is. No fix may then leave it.
    fn has_a_prelude(&self) -> bool;
    /// The names that a program starts with.
    fn names(&self, language: Language) -> Vec<Name>;
    /// Whether a name would mean something else after a switch from one dialect to another.
    fn changes_meaning(&self, name: &Name, from: Language, to: Language) -> bool;
    /// What a program is typed under, unless the types of its names are not known.
    fn typing_context(&self, language: Language) -> Option<TypingContext<'_>>;
    /// Whether a program must have a type before it runs.
    fn checks(&self, language: Language) -> bool;
    /// Whether a `:let` or a `:letrec` has bound a name.
    fn is_kept(&self, name: &Name, language: Language) -> bool;
    /// Whether a name is bound to a procedure whose body has no use for its one parameter.
    fn ignores_its_operand(&self, name: &Name, language: Language) -> bool;
    /// Whether Ctrl-C has been pressed.
    fn is_interrupted(&self) -> bool;
    fn has_dynamic_scope(&self) -> bool;
    /// Runs a program within a small budget, and with no effect.
    fn run(&self, program: &Program) -> Result<Value, Box<Failure>>;
}

/// Worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TrialOutcome {
    /// It fails in a way that a wrong reading would.
    Senseless,
    Fails,
    /// It was still running at the end of its budget, or it has a name with no binding that it did not reach.
    GoesOn,
    HasValue,
}

/// What a procedure counts as in a trial's value, since two ways to say one differ in their text.
pub const ANY_PROCEDURE: &str = "<proc>";

pub struct Validation {
    pub outcome: TrialOutcome,
    /// The value as it prints, or the kind of error.
    pub result: Result<String, ErrorKind>,
    /// Why the reading would not do what the student wants, though it is what they meant.
    pub obstacle: Option<String>,
}

/// Tries a mended program. `None` if it is not what a student meant who `typed` a text in the dialect `here`.
pub fn validate(
    typed: &str,
    program: &Program,
    edits: &[Edit],
    here: Language,
    trials: &dyn TrialRunner,
) -> Option<Validation> {
    let (there, outer, analysis) = (program.language, trials.names(here), analyse(&program.root));
    let free = analysis.free_names();
    let unbound = Vec::from_iter(free.iter().copied().filter(|name| !outer.contains(name)));
    let is_unbound = |word: &String| unbound.binary_search_by(|name| str::cmp(name, word)).is_ok();
    let skipped = skipped_code(&program.source().text, there, &outer);
    let skips_code = skipped
        .as_ref()
        .is_some_and(|remark| remark.meaning == CommentVerdict::Code || there.family() != here.family());
    if skips_code || edits.iter().any(|edit| edit.habit.is_guess() && edit.moved.iter().any(is_unbound)) {
        return None;
    }
    // Beside such a procedure, `(f)` is a call.
    let is_a_name = |text: &str| matches!(lex(text, there)[..], [Lexeme { token: Token::Name, .. }]);
    if has_a_procedure_of_nothing(program)
        && edits.iter().any(|edit| edit.habit == Habit::Grouping && is_a_name(&edit.mended))
    {
        return None;
    }
    // Where there are no references, `y := 2` speaks of one only if the text makes one.
    let makes_a_reference = || tokens_of(program, there).contains(&Token::Primitive(Primitive::NewRef));
    if edits.iter().any(|edit| edit.habit == Habit::Setref)
        && !here.has(Feature::References)
        && !makes_a_reference()
    {
        return None;
    }
    let tried = try_out(program, edits, trials);
    let result = tried.as_ref().cloned().map_err(|failure| failure.kind);
    let kind = result.as_ref().err().copied();
    let outcome = match kind {
        None if unbound.is_empty() => TrialOutcome::HasValue,
        // The name is in a procedure or a branch that has not run yet, so another reading may do better.
        None => TrialOutcome::GoesOn,
        Some(ErrorKind::Limit | ErrorKind::Interrupted) => TrialOutcome::GoesOn,
        Some(ErrorKind::IllTyped | ErrorKind::Type | ErrorKind::Arity) => TrialOutcome::Senseless,
        Some(_) => TrialOutcome::Fails,
    };
    let needs_sense = edits.iter().any(|edit| edit.habit.is_guess() || edit.habit.depends_on_types());
    if (needs_sense && outcome == TrialOutcome::Senseless)
        || !suits_its_dialect(program, outcome, here, trials)
    {
        return None;
    }
    let obstacle = match free.iter().find(|name| trials.changes_meaning(name, here, there)) {
        Some(name) => Some(format!(
            "But {there} has bindings of its own, and {} does not mean there what it means here. Bind it again after you switch.",
            quoted(name)
        )),
        // Among other languages' habits, `% 2` may well be a remainder.
        None if let Some(remark) = skipped
            && !edits.is_empty()
            && typed.contains(&program.source().text[remark.range.clone()]) =>
        {
            Some(format!("But no dialect has an operator `{}`.", remark.sign))
        }
        None if let Some(doubt) = edits.iter().find_map(|edit| edit.habit.objection()) => Some(doubt.into()),
        None => {
            let has_inferred = edits.iter().any(|edit| edit.habit == Habit::MissingAnnotation);
            let is_in_vain = (there != here && outcome == TrialOutcome::Senseless)
                || (has_inferred && kind == Some(ErrorKind::IllTyped));
            tried.err().and_then(|TrialFailure { message, moved, .. }| {
                moved.or_else(|| is_in_vain.then(|| format!("But it would still fail: {message}.")))
            })
        }
    };
    Some(Validation {
        outcome: if obstacle.is_some() { outcome.min(TrialOutcome::Fails) } else { outcome },
        result,
        obstacle,
    })
}

/// What stops a program.
struct TrialFailure {
    kind: ErrorKind,
    message: String,
    moved: Option<String>,
}

/// Types a program if its dialect does that, and then runs it.
fn try_out(program: &Program, edits: &[Edit], trials: &dyn TrialRunner) -> Result<String, TrialFailure> {
    let typing_context = trials.typing_context(program.language).filter(|_| trials.checks(program.language));
    let typing = typing_context.map(|typing_context| Typing::of(program, &typing_context));
    let value = match typing.as_ref().and_then(|typing| Some((typing, typing.outcome.as_ref().err()?))) {
        Some((_, TypeError::Unbound(var))) => Err(Fault::Unbound.at(var)),
        Some((typing, error)) => {
            let report = explain_type_error(typing, error, &UnderOtherSettings::default());
            return Err(TrialFailure { kind: report.kind, message: report.title, moved: None });
        }
        None => trials.run(program),
    };
    let shown =
        |value: Value| value.show_with(1000, &|_, _| Some(Text::plain(ANY_PROCEDURE))).as_str().into();
    value.map(shown).map_err(|failure| TrialFailure {
        kind: failure.kind(),
        message: failure.message(),
        moved: fault_of_a_moved_name(&failure, edits),
    })
}

/// A sentence on a failure, if it is on a name that one of the slips has moved.
fn fault_of_a_moved_name(failure: &Failure, edits: &[Edit]) -> Option<String> {
    let (culprit, fault) = match failure.fault {
        Fault::Unbound => (&failure.expr, "has no binding here"),
        Fault::Type { expected: ValueKind::Procedure, part, .. } => {
            (*failure.expr.parts().get(part)?, "is not a procedure")
        }
        _ => return None,
    };
    let name = culprit.name()?;
    let is_moved = edits.iter().flat_map(|edit| &edit.moved).any(|moved| **moved == **name);
    is_moved.then(|| format!("But {} {fault}.", quoted(name)))
}

/// Whether a text has words for the store, or for threads, that one dialect has and another lacks.
pub fn has_store_words(text: &str, lacking: Language, having: Language) -> bool {
    let is_new = |word: &Lexeme| match word.token {
        Token::Keyword(keyword) => {
            !lacking.has_keyword(keyword) && !Language::from(Dialect::Extended).has_keyword(keyword)
        }
        Token::Primitive(op) => !lacking.has_primitive(op) && op.is_a_form(),
        _ => false,
    };
    lex(text, having).iter().any(is_new)
}

/// Whether there is a reason for a program's dialect. Another than the student's needs the
/// program to use its words or its wide frames, or to run there and not be a program here.
fn suits_its_dialect(
    program: &Program,
    outcome: TrialOutcome,
    here: Language,
    trials: &dyn TrialRunner,
) -> bool {
    let there = program.language;
    let runs = outcome >= TrialOutcome::GoesOn;
    if there == here {
        return !uses_foreign_keyword(program, &trials.names(here));
    }
    if is_read_there_by_accident(program, here) {
        return false;
    }
    if there.family() != here.family() {
        let has_a_let = tokens_of(program, there).contains(&Token::Keyword(Keyword::Let));
        // A number such as `3.14` is a program of Varlang, but no sign that the student wants it.
        let is_a_number = matches!(program.root.kind, ExprKind::Const(_));
        return !is_a_number && (runs || (outcome == TrialOutcome::Fails && has_a_let));
    }
    if uses_more_than(here, program) {
        return runs || !uses_foreign_keyword(program, &trials.names(there));
    }
    // What `inferred` reads and `checked` does not has a `?`, which is reason enough.
    let needs_inference = there.has(Feature::Inference) && !here.has(Feature::Inference);
    (runs || needs_inference) && parse(program.source(), here, Goal::of(&program.root)).is_err()
}

/// Whether the other dialect takes a group for a call, or has a store of which the program says nothing.
fn is_read_there_by_accident(program: &Program, here: Language) -> bool {
    let there = program.language;
    let brings_a_store = there.dialect != here.dialect && there.has(Feature::State);
    (!here.has(Feature::Nary) && takes_a_group_for_a_call(program))
        || (brings_a_store && !has_store_words(&program.source().text, here, there))
}

/// Whether a program has words, or a frame of several names or none, that a language lacks.
fn uses_more_than(here: Language, program: &Program) -> bool {
    let constructs = Expr::descendants(&program.root).filter(|expr| !expr.is_placeholder());
    let mut binders = constructs.flat_map(|expr| expr.binders());
    tokens_of(program, program.language) != tokens_of(program, here)
        || (!here.has_wide_frames() && binders.any(|binder| binder.decls.len() != 1))
}

fn tokens_of(program: &Program, language: Language) -> Vec<Token> {
    let words = lex(&program.source().text, language);
    words.into_iter().map(|word| word.token).filter(|token| *token != Token::Comment).collect()
}

fn has_a_procedure_of_nothing(program: &Program) -> bool {
    let mut binders = Expr::descendants(&program.root).flat_map(|expr| expr.binders());
    binders.any(|binder| binder.form == BinderForm::Params && binder.decls.is_empty())
}

/// Whether a program has a call such as `(raise 1)`, though it makes no procedure that takes no operand.
fn takes_a_group_for_a_call(program: &Program) -> bool {
    let has_a_group = Expr::descendants(&program.root).any(|expr| match &expr.kind {
        // A name, or a call of one, may give a procedure that was kept earlier.
        ExprKind::Call { rator, rands } => {
            rands.is_empty() && !matches!(rator.kind, ExprKind::Var(_) | ExprKind::Call { .. })
        }
        _ => false,
    });
    has_a_group && !has_a_procedure_of_nothing(program)
}

/// Whether a program takes a keyword of a larger dialect, or of another language, for a variable, which nothing binds.
fn uses_foreign_keyword(program: &Program, outer: &[Name]) -> bool {
    let is_foreign = |name: &&Name| {
        !outer.contains(name)
            && (program.language.relative_reserving(name).is_some() || is_foreign_word(name))
    };
    analyse(&program.root).free_names().iter().any(is_foreign)
}
