//! A question about types, whose answer is the checker's.

use fastrand::Rng;

use super::draft::pick;
use super::idea::{Idea, TargetMisreadings};
use super::question::Question;
use super::reply::{QuestionKind, Reply};
use super::topic::Topic;
use super::{phrasing, working};
use crate::eval::Settings;
use crate::markup::Text;
use crate::scope::analyse;
use crate::session::Session;
use crate::syntax::Program;
use crate::types::{TypeError, TypeGuess, TypePrinter, TypeVerdict};

/// A longer answer is more to type than to think about.
const LONGEST_ANSWER: usize = 50;

pub(super) fn question(
    idea: &'static Idea,
    kind: QuestionKind,
    program: Program,
    rng: &mut Rng,
) -> Option<Question> {
    analyse(&program.root).bindings.iter().all(|binding| !binding.uses.is_empty()).then_some(())?;
    let session = Session::new(program.language, Settings::default()).without_advice();
    let typing = session.typing(&program).ok()?;
    let (marked, ty) = match (&typing.outcome, kind) {
        (Ok(ty), QuestionKind::Type) => (None, Some(ty)),
        (Ok(_), _) => {
            let (at, ty) = pick(rng, &Vec::from_iter(typing.blanks()));
            (Some(program.source().span(at..at + 1)), Some(ty))
        }
        (Err(TypeError::Conflict(_)), QuestionKind::Type) => (None, None),
        (Err(_), _) => return None,
    };
    let names = TypePrinter::new(&typing.subst);
    let answer = ty.map(|ty| names.print(ty, usize::MAX));
    if let Some(answer) = &answer {
        let wants_variables = matches!(idea.aim, TargetMisreadings::Variables);
        // `int` would be a safe guess.
        let is_too_likely = answer == "int" && rng.u32(..3) > 0;
        if wants_variables == names.named().is_empty() || answer.len() > LONGEST_ANSWER || is_too_likely {
            return None;
        }
    }
    let text = match &marked {
        Some(blank) => format!("Which type belongs in the place of the marked `?`, at {}?", blank.position()),
        None => "What is its type? If it has none, write `error`.".into(),
    };
    let failure = session.type_in(&typing).err().map(|report| report.title);
    Some(Question {
        topic: Topic::Types,
        idea,
        kind,
        working: working::of_a_type(&typing, ty.filter(|_| marked.is_some()), failure)?,
        text: Text::prose(text),
        answer: answer.map_or(Reply::Error, Reply::Type),
        misreadings: vec![],
        marked,
        deciding_step: None,
        program,
    })
}

impl Question {
    /// How a wrong type stands to the right one, where that says more than that it is wrong.
    pub fn remark_on(&self, typed: &str) -> Option<String> {
        let Reply::Type(answer) = &self.answer else { return None };
        let verdict = phrasing::guess(typed)?.judge(TypeGuess::read(answer)?.0.as_ref());
        matches!(verdict, TypeVerdict::Instance | TypeVerdict::TooGeneral)
            .then(|| format!("Yours {}.", verdict.predicate()))
    }
}
