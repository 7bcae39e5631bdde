//! The habits that the lenient parser knows, and the rule that each breaks.

use std::ops::Range;

/// One edit of a student's text.
#[derive(Clone, Debug)]
pub struct Edit {
    pub habit: Habit,
    pub range: Range<usize>,
    /// The start of what was typed, or for an insertion of what follows it.
    pub typed: String,
    pub mended: String,
    /// The names that it gives a new part to play, such as that of a procedure that is called.
    pub moved: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    Infix,
    HyphenatedName,
    Negation,
    PrefixInParentheses,
    PrefixOutsideParentheses,
    BareOperands,
    OperandCount,
    CallWithParentheses,
    BareCall,
    SeveralOperands,
    Commas,
    Grouping,
    Brackets,
    ListInBrackets,
    Lambda,
    Parameters,
    Boolean,
    Capitals,
    Misspelt,
    MisspeltName,
    ForeignSign,
    Missing,
    Needless,
    LetWithParameters,
    LetrecWithoutParameters,
    OwnName,
    SiblingName,
    Definition,
    ForeignForm,
    BindingList,
    Pasted,
    Comment,
    Semicolon,
    Separator,
    Assignment,
    Setref,
    Dereference,
    ForeignPrimitive,
    Sequence,
    Block,
    Logic,
    Comparison,
    MissingAnnotation,
    MisplacedAnnotation,
    ResultType,
    AnnotatedLet,
    ProcedureType,
    TypeName,
    Conditional,
    EqualsSign,
    Update,
    Redefinition,
    Print,
    Letproc,
    NamedProc,
    Def,
    NoOperand,
    WideSign,
}

impl Habit {
    pub(super) fn of_misspelling(typed: &str, keyword: &str) -> Self {
        if typed.eq_ignore_ascii_case(keyword) { Self::Capitals } else { Self::Misspelt }
    }

    pub fn rule(self) -> &'static str {
        match self {
            Self::Infix => "Operators come first.",
            Self::HyphenatedName => "A name may hold `-`, so this is one name and no subtraction.",
            Self::Negation => "`-` needs two operands, unless it stands right against digits.",
            Self::PrefixInParentheses => "The operator goes in front of its parentheses.",
            Self::PrefixOutsideParentheses => "The operator goes inside the parentheses.",
            Self::BareOperands => "Operands go in parentheses.",
            Self::OperandCount => "This operator takes two operands at a time.",
            Self::CallWithParentheses => "In a call the procedure goes inside the parentheses.",
            Self::BareCall => "A call has parentheses of its own.",
            Self::SeveralOperands => "A procedure of one parameter takes its operands one call at a time.",
            Self::Commas => {
                "The operands of a primitive have commas between them, as in `-(a, b)`. Those of a call have none."
            }
            Self::Grouping => "Parentheses do not group.",
            Self::Brackets => "Only round parentheses are used.",
            Self::ListInBrackets => "A list is made by `list`.",
            Self::Lambda => "A procedure is `proc`, its parameters in parentheses, and then its body.",
            Self::Parameters => "Parameters go in parentheses, with commas between them.",
            Self::Boolean => "Booleans have no literals.",
            Self::Capitals => "Keywords are in lower case.",
            Self::Misspelt => "This may be a slip of the finger.",
            Self::MisspeltName => "A name in scope is spelt nearly like this.",
            Self::ForeignSign | Self::ForeignPrimitive => "That is another language's spelling.",
            Self::Missing | Self::Needless => "",
            Self::LetWithParameters => "Only `letrec` has parameters after the name.",
            Self::LetrecWithoutParameters => {
                "`letrec` binds only procedures, with the parameters after the name."
            }
            Self::OwnName => "To call itself, it needs `letrec`.",
            Self::SiblingName => "A name that a later right-hand side uses must be bound first.",
            Self::Definition => "Only a `let` binds a name.",
            Self::ForeignForm => "This form is written as in another language.",
            Self::BindingList => {
                "Each binding is a name and an expression in parentheses, inside those of the list."
            }
            Self::Pasted => "Some of this is not part of the program.",
            Self::Comment => "A comment starts with another sign here.",
            Self::Semicolon => "`;` starts a comment here, so the rest of its line was not read.",
            Self::Separator => "`;` stands between the parts of a `begin`, and not after the last.",
            Self::Assignment => "An assignment starts with a keyword, and has a plain `=`.",
            Self::Setref => "`setref` changes what a reference holds.",
            Self::Dereference => "`deref` gives what a reference holds.",
            Self::Sequence => "Expressions that run one after another go between `begin` and `end`.",
            Self::Block => "One expression needs no brackets around it.",
            Self::Logic => "An `if` does the work of `not`, `and` and `or`.",
            Self::Comparison => "There is no such comparison, so test for its opposite.",
            Self::MissingAnnotation => "Each parameter is annotated with its type.",
            Self::MisplacedAnnotation => "A parameter's type comes after it, with a colon between them.",
            Self::ResultType => "In a `letrec`, the type of a procedure's result comes before its name.",
            Self::AnnotatedLet => {
                "A name that `let` binds has no annotation: it takes the type of its value."
            }
            Self::ProcedureType => {
                "A procedure's type is `(t -> t)`. Each arrow has its own parentheses, and a space before it."
            }
            Self::TypeName => "The simple types are `int` and `bool`.",
            Self::Conditional => "An `if` starts with its test.",
            Self::EqualsSign => {
                "This may be an assignment, but a name keeps its value here: bind it again, as in `let a = 6 in …`. \
                Or it may be a comparison, which has no sign."
            }
            Self::Update => {
                "A name keeps its value here, and nothing assigns to it. But a new binding can hide the old one."
            }
            Self::Redefinition => "A second binding of a name hides the first, and does not change it.",
            Self::Print => "The value of a program is printed for you, so it needs no `print`.",
            Self::Letproc => "`letproc` is from the book's exercise 3.19, which rho does not have.",
            Self::NamedProc => "A `proc` has no name of its own: `let` or `letrec` gives it one.",
            Self::Def => "There is no `def`. A procedure is a value, and `let` or `letrec` gives it a name.",
            Self::NoOperand => "A call has exactly one operand, even if the procedure has no use for it.",
            Self::WideSign => "This is a wide character, and not the plain sign that it looks like.",
        }
    }

    /// Whether it is another language's way to bind a name for all that follows.
    pub fn is_definition(self) -> bool {
        use Habit::*;
        matches!(self, Definition | Def | NamedProc | Letproc | Update | Redefinition)
    }

    /// Why its edit is only to be described, since it may change what the student meant.
    pub fn objection(self) -> Option<&'static str> {
        match self {
            Self::EqualsSign => Some("rho cannot tell which of the two you meant."),
            Self::Redefinition => Some(
                "But an earlier procedure uses that name. Here it would not see the new value, as it does in \
                Scheme and Python.",
            ),
            _ => None,
        }
    }

    /// Whether the parser may see it where the student meant something else. Such an edit is
    /// offered only if the program makes sense with it.
    pub fn is_guess(self) -> bool {
        use Habit::*;
        matches!(self, BareCall | SeveralOperands | Misspelt | MisspeltName | Missing | Needless | Semicolon)
    }

    /// Whether it is right only for operands of some type, as `!` is. A type error then shows that
    /// something else was meant.
    pub fn depends_on_types(self) -> bool {
        use Habit::*;
        matches!(self, Setref | Dereference | ForeignPrimitive | Logic | Comparison)
    }

    /// How unlikely it is, beside a wrong dialect of the family (1) or the wrong family (3).
    pub fn cost(self) -> usize {
        if self == Self::ForeignForm || self.is_guess() { 4 } else { 2 }
    }
}
