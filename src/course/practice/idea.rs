//! The ideas of each topic, from the plainest to the hardest.

use self::TargetMisreadings::*;
use super::draft::{Draft, Recipe};
use super::reply::QuestionKind::{self, *};
use crate::models::Misreading;
use crate::syntax::Dialect::{self, *};

/// One thing that a question can be about. What stands twice in a list is chosen twice as often.
pub struct Idea {
    /// From 0, the plainest, to 4. A round of five questions has one of each level.
    pub level: usize,
    pub name: &'static str,
    pub(super) recipe: Recipe,
    pub(super) dialects: &'static [Dialect],
    pub(super) sorts: &'static [QuestionKind],
    pub(super) aim: TargetMisreadings,
    /// The rule that a hint recalls.
    pub(super) rule: &'static str,
}

/// The misreadings, by name, of which one must get a question wrong.
#[derive(Clone, Copy)]
pub(super) enum TargetMisreadings {
    /// It gives a value that no other misreading gives.
    Alone(&'static [&'static str]),
    /// Others may agree with it, as all the ways to pass a variable's location do on `swap`.
    Among(&'static [&'static str]),
    /// No misreading has a wrong answer to so plain a question.
    Nothing,
    /// It is about types, and its answer has a variable unless it is `error`.
    Variables,
}

impl TargetMisreadings {
    pub(super) fn includes(self, misreading: &Misreading) -> bool {
        matches!(self, Alone(names) | Among(names) if names.contains(&misreading.name))
    }
}

const fn idea(
    level: usize,
    name: &'static str,
    recipe: Recipe,
    dialects: &'static [Dialect],
    sorts: &'static [QuestionKind],
    aim: TargetMisreadings,
    rule: &'static str,
) -> Idea {
    Idea { level, name, recipe, dialects, sorts, aim, rule }
}

const LET_SCOPE: &str = "A `let` binds its name in its own body, and nowhere else.";
const RIGHT_HAND_SIDE: &str = "The right-hand side of a `let` does not see the name that the `let` binds.";
const IF: &str = "An `if` evaluates its test, and then only one of its branches.";
const CLOSURE: &str = "A procedure's body sees the bindings of the place where it is written.";
const KEPT_FRAME: &str = "A closure keeps the bindings that it was made in, for as long as it lives.";
const OWN_FRAME: &str = "Each call has its own frame, which is still there when an inner call returns.";
const SCOPES: &str = "The scope of a `let`'s name, or of a parameter, is the body alone.";
const LETREC_SCOPE: &str = "The scope of a `letrec`'s name is its procedure's body and its own body.";
const SHARING: &str = "Binding a name to a reference or to a pair does not copy what that holds.";
const VARIABLES: &str =
    "Each `let` and each call makes a new location. A closure saves locations, not values.";
const BY_REFERENCE: &str = "By reference, a parameter shares the location of an operand that is a variable.";
const THROWN_AWAY: &str =
    "A `raise` throws away all that waits inside the `try`, and the handler's value is the `try`'s.";
const NEAREST_TRY: &str = "A `raise` goes to the nearest `try` that is waiting, wherever that is written.";

const VALUE: &[QuestionKind] = &[Value];
const OR_FRAME: &[QuestionKind] = &[Value, Value, Frame];
const OR_LOCATION: &[QuestionKind] = &[Value, Value, Value, Location];
const NAMES: &[QuestionKind] = &[FreeNames, Binder];

#[rustfmt::skip]
pub(super) const LET: &[Idea] = &[
    idea(0, "an inner let", Draft::inner_scope,
        &[Let], VALUE, Among(&["flat"]), LET_SCOPE),
    idea(1, "a let in a right-hand side", Draft::nested_let,
        &[Let], VALUE, Among(&["flat"]), LET_SCOPE),
    idea(2, "if", Draft::choice,
        &[Let], VALUE, Among(&["flat"]), IF),
    idea(3, "a name bound again", Draft::rebinding,
        &[Let], VALUE, Among(&["flat"]), RIGHT_HAND_SIDE),
    idea(4, "lets within lets", Draft::deep_lets,
        &[Let], VALUE, Among(&["flat"]), LET_SCOPE),
    idea(4, "several names in one let", Draft::several_names,
        &[Multi], VALUE, Alone(&["sequential"]),
        "All the right-hand sides of a `let` are evaluated before any of its names is bound."),
];

#[rustfmt::skip]
pub(super) const CLOSURES: &[Idea] = &[
    idea(0, "a procedure", Draft::plainest_closure,
        &[Proc], VALUE, Among(&["dynamic"]), CLOSURE),
    idea(1, "a procedure that calls another", Draft::two_procedures,
        &[Proc], VALUE, Alone(&["dynamic", "flat"]), CLOSURE),
    idea(2, "a let around a proc", Draft::private_name,
        &[Proc], OR_FRAME, Alone(&["dynamic", "flat", "short-lived"]), KEPT_FRAME),
    idea(2, "if in a procedure", Draft::choosing_procedure,
        &[Proc], VALUE, Among(&["dynamic", "flat"]), CLOSURE),
    idea(3, "currying", Draft::currying,
        &[Proc], OR_FRAME, Alone(&["dynamic", "flat", "short-lived"]), KEPT_FRAME),
    idea(4, "a procedure as an operand", Draft::higher_order,
        &[Proc], OR_FRAME, Alone(&["dynamic", "flat"]), CLOSURE),
    idea(4, "several closures", Draft::several_closures,
        &[Proc], OR_FRAME, Alone(&["dynamic", "flat", "short-lived"]), CLOSURE),
];

#[rustfmt::skip]
pub(super) const RECURSION: &[Idea] = &[
    idea(0, "counting down", Draft::countdown,
        &[Letrec], VALUE, Among(&["flat"]), OWN_FRAME),
    idea(1, "recursion among other names", Draft::recursion_among_names,
        &[Letrec], OR_FRAME, Alone(&["dynamic", "flat"]), CLOSURE),
    idea(1, "let is not letrec", Draft::not_recursive,
        &[Letrec], VALUE, Among(&["dynamic"]), RIGHT_HAND_SIDE),
    idea(2, "tail calls", Draft::accumulator,
        &[Letrec, Letrec, Multi], VALUE, Among(&["dynamic", "flat"]),
        "The value of a tail call is the value of its caller, so nothing waits for it."),
    idea(3, "mutual recursion", Draft::mutual_recursion,
        &[Multi], VALUE, Among(&["dynamic", "flat"]),
        "The procedures of one `letrec` all see each other, and each call has its own frame."),
    idea(4, "recursion without letrec", Draft::self_application,
        &[Letrec], VALUE, Among(&["flat"]),
        "A procedure that is passed to itself can call itself through its parameter."),
    idea(4, "recursion that calls a closure", Draft::recursion_with_helper,
        &[Letrec], OR_FRAME, Alone(&["dynamic", "flat"]), CLOSURE),
];

#[rustfmt::skip]
pub(super) const SCOPE: &[Idea] = &[
    idea(0, "the scope of a let", Draft::inner_scope,
        &[Let], NAMES, Among(&["flat"]), LET_SCOPE),
    idea(1, "the scope of a parameter", Draft::one_procedure,
        &[Proc], NAMES, Among(&["dynamic", "flat"]), SCOPES),
    idea(2, "a let around a proc", Draft::private_name,
        &[Proc], NAMES, Among(&["dynamic", "flat"]), SCOPES),
    idea(2, "a procedure that calls another", Draft::two_procedures,
        &[Proc], NAMES, Among(&["dynamic", "flat"]), SCOPES),
    idea(3, "currying", Draft::currying,
        &[Proc], NAMES, Among(&["dynamic", "flat"]), SCOPES),
    idea(3, "if in a procedure", Draft::choosing_procedure,
        &[Proc], &[Binder], Among(&["dynamic", "flat"]), SCOPES),
    idea(4, "several closures", Draft::several_closures,
        &[Proc], NAMES, Among(&["dynamic", "flat"]), SCOPES),
    idea(4, "the scope of a letrec", Draft::recursion_among_names,
        &[Letrec], &[Binder], Among(&["dynamic", "flat"]), LETREC_SCOPE),
];

#[rustfmt::skip]
pub(super) const ADDRESSES: &[Idea] = &[
    idea(0, "a chain of lets", Draft::chain,
        &[Let], &[Address], Nothing, LET_SCOPE),
    idea(1, "a procedure", Draft::one_procedure,
        &[Proc], &[Address], Among(&["dynamic"]), SCOPES),
    idea(2, "a let around a proc", Draft::private_name,
        &[Proc], &[Address], Among(&["dynamic"]), SCOPES),
    idea(2, "a procedure that calls another", Draft::two_procedures,
        &[Proc], &[Address], Among(&["dynamic"]), SCOPES),
    idea(3, "currying", Draft::currying,
        &[Proc], &[Address], Among(&["dynamic"]), SCOPES),
    idea(3, "if in a procedure", Draft::choosing_procedure,
        &[Proc], &[Address], Among(&["dynamic"]), SCOPES),
    idea(4, "several closures", Draft::several_closures,
        &[Proc], &[Address], Among(&["dynamic"]), SCOPES),
    idea(4, "letrec", Draft::recursion_among_names,
        &[Letrec], &[Address], Among(&["dynamic"]), LETREC_SCOPE),
];

#[rustfmt::skip]
pub(super) const STATE: &[Idea] = &[
    idea(0, "two names for a reference", Draft::two_names,
        &[ExplicitRefs], VALUE, Alone(&["unshared"]), SHARING),
    idea(1, "assignment", Draft::one_assignment,
        &[ImplicitRefs], OR_LOCATION, Alone(&["copied", "aliased"]), VARIABLES),
    idea(2, "a counter with hidden state", Draft::counter,
        &[ExplicitRefs, ImplicitRefs], VALUE, Among(&["dynamic", "flat"]),
        "A `let` around a `proc` runs once, so all the calls share the location that it makes."),
    idea(3, "two names for a pair", Draft::two_names,
        &[MutablePairs], VALUE, Alone(&["unshared"]), SHARING),
    idea(3, "a procedure that changes a reference", Draft::several_mutables,
        &[ExplicitRefs], OR_LOCATION, Alone(&["unshared"]), SHARING),
    idea(3, "a procedure that changes a pair", Draft::several_mutables,
        &[MutablePairs], VALUE, Alone(&["unshared"]), SHARING),
    idea(3, "if after an assignment", Draft::choice_after_assignment,
        &[ImplicitRefs], VALUE, Among(&["copied", "aliased"]), VARIABLES),
    idea(4, "two counters", Draft::two_counters,
        &[ExplicitRefs, ImplicitRefs], VALUE, Among(&["flat"]),
        "Each call of `make` makes a new location, which only its own counter sees."),
    idea(4, "a reference in the store", Draft::reference_to_reference,
        &[ExplicitRefs], OR_LOCATION, Alone(&["unshared"]), SHARING),
    idea(4, "assignments and closures", Draft::several_assignments,
        &[ImplicitRefs], OR_LOCATION, Alone(&["copied", "aliased"]), VARIABLES),
];

#[rustfmt::skip]
pub(super) const PASSING: &[Idea] = &[
    idea(0, "call by value", Draft::changed_parameter,
        &[ImplicitRefs], VALUE, Among(&["by-reference"]), "By value, each parameter gets a new location."),
    idea(1, "call by reference", Draft::changed_parameter,
        &[CallByReference], OR_LOCATION, Among(&["by-value"]), BY_REFERENCE),
    idea(2, "swap", Draft::swap,
        &[CallByReference, CallByReference, ImplicitRefs], OR_LOCATION, Among(&["by-value", "by-reference"]),
        "By value, a parameter gets a new location. By reference, it shares that of a variable operand."),
    idea(3, "call by name", Draft::operand_with_effect,
        &[CallByName], OR_LOCATION, Among(&["by-need"]),
        "By name, an operand is evaluated each time that its parameter is used."),
    idea(3, "call by need", Draft::operand_with_effect,
        &[CallByNeed], OR_LOCATION, Among(&["by-name"]),
        "By need, an operand is evaluated when its parameter is first used, and never again."),
    idea(4, "an operand that is not needed", Draft::unneeded_operand,
        &[CallByName, CallByNeed], OR_LOCATION, Among(&["by-value"]),
        "By name or by need, an operand is not evaluated until its parameter is used."),
    idea(4, "two names for a location", Draft::aliases,
        &[CallByReference], OR_LOCATION, Among(&["by-value"]), BY_REFERENCE),
    idea(4, "an operand that depends on another", Draft::two_operands,
        &[ImplicitRefs, CallByReference, CallByName, CallByNeed], OR_LOCATION,
        Alone(&["by-value", "by-reference", "by-name", "by-need"]),
        "The dialect decides when an operand is evaluated, and whether a variable's location is shared."),
];

#[rustfmt::skip]
pub(super) const TYPES: &[Idea] = &[
    idea(0, "the type of a procedure", Draft::typed_procedure,
        &[Checked], &[Type], Nothing,
        "A procedure's type is that of its parameter, an arrow, and that of its body."),
    idea(1, "the type of a call", Draft::typed_call,
        &[Checked], &[Type], Nothing,
        "An operand must have the type before its operator's arrow, and the call has the type after it."),
    idea(2, "inferring a type from its uses", Draft::uses_of_parameters,
        &[Inferred], &[Annotation, Annotation, Type], Nothing,
        "Each use of a name says something about its type, and all its uses must agree."),
    idea(3, "type variables", Draft::open_types,
        &[Inferred], &[Type], Variables,
        "What no use fixes stays a variable. Two types that must be equal share one."),
    idea(3, "the type of a letrec", Draft::typed_recursion,
        &[Checked, Inferred], &[Type], Nothing,
        "The type before a `letrec`'s name is that of its result, and both branches of an `if` have one type."),
    idea(4, "let is not polymorphic", Draft::one_type_for_a_name,
        &[Inferred], &[Type], Nothing,
        "A name that `let` binds has one type for all its uses."),
    idea(4, "the occurs check", Draft::names_applied_to_names,
        &[Inferred], &[Type], Variables,
        "A call makes its operator a procedure from its operand's type, and no type can contain itself."),
];

#[rustfmt::skip]
pub(super) const EXCEPTIONS: &[Idea] = &[
    idea(0, "a raise", Draft::one_raise,
        &[Exceptions], VALUE, Among(&["resumed"]), THROWN_AWAY),
    idea(1, "a raise in a procedure", Draft::raising_procedure,
        &[Exceptions], VALUE, Among(&["resumed"]), THROWN_AWAY),
    idea(2, "a raise in a handler", Draft::raising_handler,
        &[Exceptions], VALUE, Among(&["resumed"]),
        "A handler runs in the place of its `try`, so a `raise` inside it goes further out."),
    idea(3, "the nearest try that waits", Draft::two_handlers,
        &[Exceptions], VALUE, Alone(&["enclosing"]), NEAREST_TRY),
    idea(4, "a raise out of a recursion", Draft::raising_recursion,
        &[Exceptions], VALUE, Among(&["resumed"]), THROWN_AWAY),
    idea(4, "a try in a procedure", Draft::catching_procedure,
        &[Exceptions], VALUE, Alone(&["enclosing"]), NEAREST_TRY),
];
