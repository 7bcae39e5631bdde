//! The rules that a mistake can break, in words. Each is chosen by the construct that it is true of.

use std::rc::Rc;

use super::key::{AnswerKey, KeyClosure, KeyFrame};
use crate::eval::Scoping;
use crate::report::quoted;
use crate::syntax::grammar::keyword_of;
use crate::syntax::{Action, BinderForm, Exp, Language, Passing};

/// What makes a frame: ``the `let` at line 4``.
pub fn maker(frame: &KeyFrame) -> String {
    let line = frame.binder.decls.iter().find_map(|decl| Some(decl.span.as_ref()?.position().line));
    let line = line.map(|line| format!(" at line {line}")).unwrap_or_default();
    match (frame.binder.form, frame.binder.owner.get()) {
        (BinderForm::Initial, _) => "the start of the run".into(),
        (BinderForm::Params, Some(name)) => format!("a call of {}", quoted(name)),
        (BinderForm::Params, None) => format!("a call of the `proc`{line}"),
        (form, _) => format!("the `{}`{line}", form.keyword().text()),
    }
}

pub fn of_a_binding(form: BinderForm, language: Language) -> &'static str {
    match (form, language.passing()) {
        (BinderForm::Initial, _) => "The starting frame is given",
        (BinderForm::Letrec, _) => "A `letrec` binds each name to a closure of its procedure",
        (BinderForm::Params, None) => "A parameter is bound to the value of its operand",
        (BinderForm::Params, Some(Passing::Value)) => "A parameter is bound to a new location",
        (BinderForm::Params, Some(_)) => {
            "A variable operand passes its own location, and any other gets a new one"
        }
        (_, Some(_)) => "A name is bound to a new location",
        (BinderForm::Catch, None) => "A handler's variable is bound to the value that was raised",
        (BinderForm::Unpack, None) => "An `unpack` binds each name to one element of its list",
        (BinderForm::Lete, None) => "A `lete` binds a name to the value of its right-hand side plus the key",
        (BinderForm::Let | BinderForm::LetStar | BinderForm::VarlangLet | BinderForm::Lets, None) => {
            "A name is bound to the value of its right-hand side"
        }
    }
}

/// It is followed by the name of the true parent.
pub fn of_a_parent(form: BinderForm, scoping: Scoping) -> String {
    match (form, scoping) {
        (BinderForm::Params, Scoping::Lexical) => {
            "A call's frame extends the frame that the closure saved".into()
        }
        (BinderForm::Params, Scoping::Dynamic) => {
            "Under dynamic scoping, a call's frame extends the caller's".into()
        }
        (BinderForm::LetStar, _) => {
            "Each frame of a `let*` extends the one in which its right-hand side is evaluated".into()
        }
        (BinderForm::Unpack, _) => {
            "The frame of an `unpack` extends the one in which that is evaluated".into()
        }
        _ => format!("The frame of a `{}` extends the one in which that is evaluated", form.keyword().text()),
    }
}

/// It is followed by the name of the frame.
pub fn of_a_saved_frame(closure: &KeyClosure, run: &AnswerKey) -> &'static str {
    let saved =
        closure.saved.map(|saved| &run.frames[saved]).filter(|saved| saved.binder.form == BinderForm::Letrec);
    let mut procedures = saved.iter().flat_map(|saved| &saved.values).flat_map(|value| &value.closures);
    match (closure.is_thunk, procedures.any(|own| Rc::ptr_eq(&own.lambda, &closure.lambda))) {
        (true, _) => "A thunk saves the frame in which its call was evaluated",
        (_, true) => "The procedure of a `letrec` saves that `letrec`'s own frame",
        _ => "A closure saves the frame in which its `proc` was evaluated",
    }
}

pub fn of_code(closure: &KeyClosure) -> String {
    match closure.is_thunk {
        true => format!(
            "A thunk holds its operand as it is written. Here that is {}.",
            quoted(&closure.bodies[0])
        ),
        false => {
            let code = format!("{}{}", closure.lambda.show_params(60), closure.bodies[0]);
            format!(
                "A closure holds its procedure's parameters and body as they are written. Here that is {}.",
                quoted(&code)
            )
        }
    }
}

pub fn of_the_value(program: &Exp) -> String {
    let evaluation = program.evaluation();
    match (evaluation.action, evaluation.frame_binder(), keyword_of(program)) {
        (Action::EnterTail, Some(binder), _) => {
            format!("The value of this `{}` is that of its body", binder.form.keyword().text())
        }
        (Action::EnterTail, None, Some(keyword)) if evaluation.frame.is_none() => {
            format!("The value of a `{keyword}` is that of its last part")
        }
        (Action::Call, ..) => "The value of a call is that of the procedure's body".into(),
        (Action::Choose, ..) => "The value is that of the branch that is taken".into(),
        _ => "The value is that of the whole program".into(),
    }
}
