//! How each construct is written. The printer, `:help`, `ast`, `derive` and `table` all read it here.
//!
//! A pattern is in the book's notation: a capitalised word stands for a field, `{X}*` for any number
//! of X, and `{X}*(,)` for the same with commas between them.

use std::sync::LazyLock;

use super::annotation::{Annotated, Annotation};
use super::binder::{Binder, BinderForm, Decl};
use super::dialect::Feature::{
    Assignment, Cond, Core, Exceptions, Inference, LetStar, ListTypes, Lists, MutablePairs, Nameless, Nary,
    Primcall, Procedures, Recursion, State, Threads, Types, Varlang,
};
use super::dialect::{Family, Feature};
use super::language::Language;
use super::number::Number;
use super::pattern::{Symbol, symbols};
use super::primitive::Primitive;
use super::tree::{Exp, Expr, ExprKind, Reference};

/// One way to rewrite an expression, under the name of its constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Production {
    pub constructor: &'static str,
    pattern: &'static str,
    /// The pattern as the course gives it, where that has another notation.
    in_course: Option<&'static str>,
    feature: Feature,
}

const fn rule(feature: Feature, constructor: &'static str, pattern: &'static str) -> Production {
    Production { constructor, pattern, in_course: None, feature }
}

impl Production {
    const fn given_as(self, pattern: &'static str) -> Self {
        Self { in_course: Some(pattern), ..self }
    }

    /// Whether its repetitions hold in a language. Where they do not, there is one of each thing.
    pub fn repeats_in(self, language: Language) -> bool {
        match self.feature {
            Core | Procedures | Recursion | Types | Varlang => language.has(Nary),
            // The nameless forms that can be typed have one of each. The others are only printed.
            Nameless => language.has(Nary) && !language.has(Nameless),
            // A primitive's own production has each operand in a place of its own, unless any number will do.
            Primcall => self.in_course.is_none_or(|pattern| pattern.contains('{')),
            _ => true,
        }
    }

    /// The right-hand side in a language.
    pub fn pattern_in(self, language: Language) -> String {
        let mut pattern = self.in_course.unwrap_or(self.pattern).to_owned();
        if language.has(Inference) && matches!(self, TYPED_PROC | TYPED_LETREC) {
            pattern = pattern.replace("Type", "Optional-type");
        }
        if self.repeats_in(language) {
            pattern
        } else {
            pattern.replace("}*(,)", "").replace("}*(*)", "").replace("}*", "").replace('{', "")
        }
    }
}

/// Declares a constant for each production, and lists them all in the order that `:help` has.
macro_rules! productions {
    ($($name:ident = $production:expr;)*) => {
        $(pub const $name: Production = $production;)*
        const ALL: &[Production] = &[$($name),*];
    };
}

const PREFIX: &str = "(Primitive {Expression}*)";

productions! {
    CONST = rule(Core, "const-exp", "Number");
    VAR = rule(Core, "var-exp", "Identifier");
    PRIMCALL = rule(Primcall, "primcall-exp", "Primitive({Expression}*(,))");
    IF = rule(Core, "if-exp", "if Expression then Expression else Expression");
    LET = rule(Core, "let-exp", "let {Identifier = Expression}* in Expression");
    PROC = rule(Procedures, "proc-exp", "proc ({Identifier}*(,)) Expression");
    CALL = rule(Procedures, "call-exp", "(Expression {Expression}*)");
    LETREC = rule(Recursion, "letrec-exp", "letrec {Identifier({Identifier}*(,)) = Expression}* in Expression");
    MUTUAL_LETREC = rule(State, "letrec-exp", "letrec {Identifier(Identifier) = Expression}* in Expression");
    TYPED_PROC = rule(Types, "proc-exp", "proc ({Identifier : Type}*(,)) Expression");
    TYPED_LETREC = rule(Types, "letrec-exp",
        "letrec {Type Identifier({Identifier : Type}*(,)) = Expression}* in Expression");

    BEGIN = rule(State, "begin-exp", "begin Expression{; Expression}* end");
    ASSIGN = rule(Assignment, "assign-exp", "set Identifier = Expression");
    SETLEFT = rule(MutablePairs, "setleft-exp", "setleft Expression = Expression");
    SETRIGHT = rule(MutablePairs, "setright-exp", "setright Expression = Expression");

    TRY = rule(Exceptions, "try-exp", "try Expression catch (Identifier) Expression");
    RAISE = rule(Exceptions, "raise-exp", "raise Expression");
    CONST_LIST = rule(Threads, "const-list-exp", "[{Number}*(,)]");

    NAMELESS_VAR = rule(Nameless, "nameless-var-exp", "Address")
        .given_as("#Number | %lexref Number | %nameless-var Number");
    NAMELESS_LET = rule(Nameless, "nameless-let-exp", "%let {Expression}*(,) in Expression");
    NAMELESS_PROC = rule(Nameless, "nameless-proc-exp", "%lexprocCount Expression")
        .given_as("%lexproc Expression");
    NAMELESS_LETREC = rule(Nameless, "nameless-letrec-exp", "%letrec {CountExpression}*(,) in Expression")
        .given_as("%letrec Expression in Expression");

    EMPTY_LIST = rule(Lists, "emptylist-exp", "emptylist");
    COND = rule(Cond, "cond-exp", "cond {Expression ==> Expression}* end");
    LET_STAR = rule(LetStar, "let*-exp", "let* {Identifier = Expression}* in Expression");
    UNPACK = rule(Lists, "unpack-exp", "unpack {Identifier}* = Expression in Expression");

    NUM_EXP = rule(Varlang, "NumExp", "Number");
    VAR_EXP = rule(Varlang, "VarExp", "Identifier");
    ADD_EXP = rule(Varlang, "AddExp", PREFIX).given_as("'(' '+' exp exp+ ')'");
    SUB_EXP = rule(Varlang, "SubExp", PREFIX).given_as("'(' '-' exp exp+ ')'");
    MULT_EXP = rule(Varlang, "MultExp", PREFIX).given_as("'(' '*' exp exp+ ')'");
    DIV_EXP = rule(Varlang, "DivExp", PREFIX).given_as("'(' '/' exp exp+ ')'");
    LET_EXP = rule(Varlang, "LetExp", "(let ({(Identifier Expression)}*) Expression)")
        .given_as("'(' 'let' '(' ('(' Identifier exp ')')+ ')' exp ')'");
    LETS_EXP = rule(Varlang, "LetsExp", "(lets ({(Identifier Expression)}*) Expression)")
        .given_as("'(' 'lets' '(' ('(' Identifier exp ')')+ ')' exp ')'");
    LETE_EXP = rule(Varlang, "LeteExp", "(lete Expression ({(Identifier Expression)}*) Expression)")
        .given_as("'(' 'lete' exp '(' ('(' Identifier exp ')')+ ')' exp ')'");
    DEC_EXP = rule(Varlang, "DecExp", PREFIX).given_as("'(' 'dec' exp Identifier ')'");
}

const INT_TYPE: Production = rule(Types, "int-type", "int");
const BOOL_TYPE: Production = rule(Types, "bool-type", "bool");
const PROC_TYPE: Production = rule(Types, "proc-type", "({Type}*(*) -> Type)");
const LIST_TYPE: Production = rule(ListTypes, "list-type", "listof Type");
const NO_TYPE: Production = rule(Inference, "no-type", "?");
const A_TYPE: Production = rule(Inference, "a-type", "Type");

/// Each nonterminal that a language has beside `Expression`, with its productions.
pub fn type_productions(language: Language) -> Vec<(&'static str, Vec<Production>)> {
    let mut all = vec![
        ("Type", vec![INT_TYPE, BOOL_TYPE, PROC_TYPE, LIST_TYPE]),
        ("Optional-type", vec![NO_TYPE, A_TYPE]),
    ];
    all.retain_mut(|(_, productions)| {
        productions.retain(|production| language.has(production.feature));
        !productions.is_empty()
    });
    all
}

/// The production of a primitive, where it has one of its own. Most are made from the primitive's row.
fn own_production(op: Primitive) -> Production {
    static NAMES_AND_PATTERNS: LazyLock<[(String, String); Primitive::ALL.len()]> = LazyLock::new(|| {
        Primitive::ALL.map(|op| {
            let stem = match op {
                Primitive::Subtract => "diff",
                _ if op.text().starts_with(char::is_alphabetic) => op.text(),
                _ => op.constructor().trim_end_matches("-prim"),
            };
            let operands =
                op.arity().map_or("{Expression}*(,)".into(), |count| vec!["Expression"; count].join(", "));
            (format!("{stem}-exp"), format!("{}({operands})", op.text()))
        })
    });
    let (constructor, pattern) = &NAMES_AND_PATTERNS[op as usize];
    match op {
        Primitive::EmptyList => EMPTY_LIST,
        Primitive::SetLeft => SETLEFT,
        Primitive::SetRight => SETRIGHT,
        _ if op.is_a_form() => rule(Primcall, constructor, pattern),
        _ => rule(Primcall, constructor, PRIMCALL.pattern).given_as(pattern),
    }
}

fn has_mutual_letrec(language: Language) -> bool {
    language.has(State) && !language.has(Nary)
}

/// Every production of a language.
pub fn productions(language: Language) -> impl Iterator<Item = Production> {
    let gives_way = move |production: &Production| match *production {
        PROC => language.has(Types),
        LETREC => has_mutual_letrec(language) || language.has(Types),
        MUTUAL_LETREC => !has_mutual_letrec(language),
        _ => false,
    };
    let listed = move |all: &'static [Production]| {
        all.iter()
            .copied()
            .filter(move |production| language.has(production.feature) && !gives_way(production))
    };
    let has_its_own = move |&op: &Primitive| {
        language.family() == Family::Eopl && language.has_primitive(op) && !language.is_a_primcall(op)
    };
    let of_primitives = Primitive::ALL.into_iter().filter(has_its_own).map(own_production);
    // Those of `-` and `zero?` come early, as in the book.
    let (of_the_core, others): (Vec<_>, Vec<_>) =
        of_primitives.filter(|production| !ALL.contains(production)).partition(|&production| {
            [Primitive::Subtract, Primitive::IsZero].map(own_production).contains(&production)
        });
    let (leaves, rest) = ALL.split_at(2);
    listed(leaves).chain(of_the_core).chain(listed(rest)).chain(others)
}

/// What follows a keyword in the construct that it starts, if it starts one.
pub fn pattern_after(keyword: &str, language: Language) -> Option<&'static str> {
    productions(language)
        .flat_map(|production| production.in_course.unwrap_or(production.pattern).split(" | "))
        .find_map(|pattern| pattern.strip_prefix(keyword).filter(|rest| rest.starts_with([' ', '('])))
}

/// An expression as its production, and what stands in each place of that.
pub struct ProductionUse<'e> {
    pub production: Production,
    pub fields: Vec<Field<'e>>,
}

pub enum Field<'e> {
    /// The constant or the variable itself.
    Leaf,
    Part(&'e Exp),
    /// An element of a constant list.
    Number(&'e Number),
    Name(&'e Decl),
    /// The whole annotation of a name. One that is missing counts as `?`.
    Annotation(Option<&'e Annotation>),
    /// A part of an annotation.
    Type(&'e Annotation),
    Operator(Primitive),
    /// What a nameless form has left of a list of names.
    Count(String),
    /// The number of repetitions, and the fields of each. They are made when they are asked for, so
    /// that the start of a wide expression is quick to print.
    Many(usize, Box<dyn Fn(usize) -> Vec<Field<'e>> + 'e>),
}

/// The production that made an expression.
pub fn production_of(expr: &Expr, language: Language) -> Production {
    written(expr, language, false).production
}

/// The keyword that an expression starts with, if it starts with one.
pub fn keyword_of(expr: &Expr) -> Option<&'static str> {
    match symbols(production_of(expr, Language::default()).pattern).next()? {
        Symbol::Keyword(word) => Some(word),
        _ => None,
    }
}

/// How an expression is written in a dialect, or how its translation is if it `hides_names`.
pub fn written(expr: &Expr, language: Language, hides_names: bool) -> ProductionUse<'_> {
    use Field::{Leaf, Name, Operator, Part};
    let is_varlang = language.family() == Family::Varlang;
    let is_nameless = hides_names || expr.first_binder().is_some_and(|binder| binder.is_nameless());
    let unnamed = |production, pattern| Production { pattern, ..production };
    let (production, fields) = match &expr.kind {
        ExprKind::Const(_) => (if is_varlang { NUM_EXP } else { CONST }, vec![Leaf]),
        ExprKind::Var(var) if matches!(var.reference, Reference::Numbered(_)) => (NAMELESS_VAR, vec![Leaf]),
        ExprKind::Var(_) => (if is_varlang { VAR_EXP } else { VAR }, vec![Leaf]),
        ExprKind::Prim { op: Primitive::EmptyList, .. } => (EMPTY_LIST, vec![]),
        ExprKind::Prim { op, rands } if op.is_a_form() => {
            (own_production(*op), rands.iter().map(Part).collect())
        }
        ExprKind::Begin(all) => (BEGIN, vec![Part(&all[0]), parts(&all[1..])]),
        ExprKind::ConstList(numbers) => {
            (CONST_LIST, vec![many(numbers, |_, number| vec![Field::Number(number)])])
        }
        ExprKind::Raise(rand) => (RAISE, vec![Part(rand)]),
        ExprKind::Try { body, handler, .. } if is_nameless => {
            (unnamed(TRY, "%try Expression catch Expression"), vec![Part(body), Part(handler)])
        }
        ExprKind::Try { body, binder, handler } => {
            (TRY, vec![Part(body), Name(&binder.decls[0]), Part(handler)])
        }
        ExprKind::Set { target, rhs } => (ASSIGN, vec![Part(target), Part(rhs)]),
        ExprKind::Prim { op, rands } => (application(*op, language), vec![Operator(*op), parts(rands)]),
        ExprKind::If { test, then, otherwise } => (IF, vec![Part(test), Part(then), Part(otherwise)]),
        ExprKind::Cond { clauses } => {
            (COND, vec![many(clauses, |_, (test, then)| vec![Part(test), Part(then)])])
        }
        ExprKind::Let { binder, rands, body } => {
            let (others, rhss) = rands.split_at(rands.len().saturating_sub(binder.decls.len()));
            let bindings = match is_nameless {
                true => parts(rhss),
                false => many(rhss, |position, rhs| vec![Name(&binder.decls[position]), Part(rhs)]),
            };
            match (binder.form, is_nameless) {
                (BinderForm::Unpack, false) => (UNPACK, vec![names(binder), Part(&rands[0]), Part(body)]),
                (BinderForm::Unpack, true) => (
                    unnamed(UNPACK, "%unpackCount Expression in Expression"),
                    vec![count(binder, ""), Part(&rands[0]), Part(body)],
                ),
                (form, _) => {
                    let production = match (form, is_nameless) {
                        (BinderForm::VarlangLet, false) => LET_EXP,
                        (BinderForm::VarlangLet, true) => {
                            unnamed(LET_EXP, "(%let ({Expression}*) Expression)")
                        }
                        (BinderForm::Lets, false) => LETS_EXP,
                        (BinderForm::Lets, true) => unnamed(LETS_EXP, "(%lets ({Expression}*) Expression)"),
                        (BinderForm::Lete, false) => LETE_EXP,
                        (BinderForm::Lete, true) => {
                            unnamed(LETE_EXP, "(%lete Expression ({Expression}*) Expression)")
                        }
                        (_, false) => LET,
                        (_, true) => NAMELESS_LET,
                    };
                    (production, others.iter().map(Part).chain([bindings, Part(body)]).collect())
                }
            }
        }
        ExprKind::LetStar { bindings, body } if is_nameless => {
            let rhss = many(bindings, |_, (_, rhs)| vec![Part(rhs)]);
            (unnamed(LET_STAR, "%let* {Expression}*(,) in Expression"), vec![rhss, Part(body)])
        }
        ExprKind::LetStar { bindings, body } => (
            LET_STAR,
            vec![many(bindings, |_, (binder, rhs)| vec![Name(&binder.decls[0]), Part(rhs)]), Part(body)],
        ),
        ExprKind::Proc(lambda) if is_nameless => {
            (NAMELESS_PROC, vec![count(&lambda.params, ""), Part(&lambda.body)])
        }
        ExprKind::Proc(lambda) if language.has(Types) => {
            (TYPED_PROC, vec![annotated_names(&lambda.params), Part(&lambda.body)])
        }
        ExprKind::Proc(lambda) => (PROC, vec![names(&lambda.params), Part(&lambda.body)]),
        ExprKind::Call { rator, rands } => (CALL, vec![Part(rator), parts(rands)]),
        ExprKind::Letrec { group, body } if is_nameless => {
            let procedures =
                many(&group.lambdas, |_, lambda| vec![count(&lambda.params, " "), Part(&lambda.body)]);
            (NAMELESS_LETREC, vec![procedures, Part(body)])
        }
        ExprKind::Letrec { group, body }
            if has_mutual_letrec(language)
                && group.lambdas.iter().all(|lambda| lambda.params.decls.len() == 1) =>
        {
            let procedures = many(&group.lambdas, |position, lambda| {
                vec![Name(&group.binder.decls[position]), Name(&lambda.params.decls[0]), Part(&lambda.body)]
            });
            (MUTUAL_LETREC, vec![procedures, Part(body)])
        }
        ExprKind::Letrec { group, body } if language.has(Types) => {
            let procedures = many(&group.lambdas, |position, lambda| {
                let decl = &group.binder.decls[position];
                vec![annotation_of(decl), Name(decl), annotated_names(&lambda.params), Part(&lambda.body)]
            });
            (TYPED_LETREC, vec![procedures, Part(body)])
        }
        ExprKind::Letrec { group, body } => {
            let procedures = many(&group.lambdas, |position, lambda| {
                vec![Name(&group.binder.decls[position]), names(&lambda.params), Part(&lambda.body)]
            });
            (LETREC, vec![procedures, Part(body)])
        }
    };
    ProductionUse { production, fields }
}

/// How a type is written.
pub fn written_type(annotation: Option<&Annotation>) -> ProductionUse<'_> {
    let (production, fields) = match annotation.map(|annotation| (&annotation.kind, &annotation.parts[..])) {
        Some((Annotated::Int, _)) => (INT_TYPE, vec![]),
        Some((Annotated::Bool, _)) => (BOOL_TYPE, vec![]),
        Some((Annotated::List, [element])) => (LIST_TYPE, vec![Field::Type(element)]),
        Some((Annotated::Proc, [params @ .., result])) => (
            if params.is_empty() {
                Production { pattern: "({Type}*(*)-> Type)", ..PROC_TYPE }
            } else {
                PROC_TYPE
            },
            vec![many(params, |_, param| vec![Field::Type(param)]), Field::Type(result)],
        ),
        _ => (NO_TYPE, vec![]),
    };
    ProductionUse { production, fields }
}

/// The same for a whole annotation, which in `inferred` is an optional type.
pub fn written_annotation(annotation: Option<&Annotation>, language: Language) -> ProductionUse<'_> {
    match annotation {
        Some(ty) if language.has(Inference) && ty.kind != Annotated::Unknown => {
            ProductionUse { production: A_TYPE, fields: vec![Field::Type(ty)] }
        }
        _ => written_type(annotation),
    }
}

fn application(op: Primitive, language: Language) -> Production {
    match (op, language.family()) {
        (Primitive::Add, Family::Varlang) => ADD_EXP,
        (Primitive::Subtract, Family::Varlang) => SUB_EXP,
        (Primitive::Multiply, Family::Varlang) => MULT_EXP,
        (Primitive::Divide, Family::Varlang) => DIV_EXP,
        (Primitive::Dec, _) => DEC_EXP,
        _ if language.is_a_primcall(op) => PRIMCALL,
        _ => own_production(op),
    }
}

fn many<'e, T>(items: &'e [T], fields: impl Fn(usize, &'e T) -> Vec<Field<'e>> + 'e) -> Field<'e> {
    Field::Many(items.len(), Box::new(move |index| fields(index, &items[index])))
}

fn parts(parts: &[Exp]) -> Field<'_> {
    many(parts, |_, part| vec![Field::Part(part)])
}

fn names(binder: &Binder) -> Field<'_> {
    many(&binder.decls, |_, decl| vec![Field::Name(decl)])
}

fn annotation_of(decl: &Decl) -> Field<'_> {
    Field::Annotation(decl.annotation.as_deref())
}

fn annotated_names(binder: &Binder) -> Field<'_> {
    many(&binder.decls, |_, decl| vec![Field::Name(decl), annotation_of(decl)])
}

/// The number of a binder's names, unless that is one.
fn count<'e>(binder: &Binder, then: &str) -> Field<'e> {
    Field::Count(if binder.decls.len() == 1 {
        String::new()
    } else {
        format!("[{}]{then}", binder.decls.len())
    })
}

impl ProductionUse<'_> {
    pub fn pattern(&self) -> &'static str {
        self.production.pattern
    }
}
