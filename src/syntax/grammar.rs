//! How each construct is written. The printer, `:help`, `ast`, `derive` and `table` all read it here.
//!
//! A pattern is in the book's notation: a capitalised word stands for a field, `{X}*` for any number
//! of X, and `{X}*(,)` for the same with commas between them.

use super::binder::{Binder, Decl, Form};
use super::dialect::Dialect;
use super::feature::Feature::{
    Assignment, Core, Exercises, Nameless, Nary, Procedures, Recursion, State, Varlang,
};
use super::feature::{Family, Feature};
use super::primitive::Primitive;
use super::tree::{Exp, Expr, Kind, Reference};

/// One way to rewrite an expression, under the name of its constructor.
#[derive(Clone, Copy, Debug)]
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

    /// The right-hand side in a dialect. Unless that is n-ary, there is one of each thing.
    pub fn pattern_in(self, dialect: Dialect) -> String {
        let pattern = self.in_course.unwrap_or(self.pattern);
        if dialect.has(Feature::Nary) || self.feature == State {
            pattern.into()
        } else {
            pattern.replace("}*(,)", "").replace("}*", "").replace('{', "")
        }
    }
}

const CONST: Production = rule(Core, "const-exp", "Number");
const VAR: Production = rule(Core, "var-exp", "Identifier");
const PRIMCALL: Production = rule(Nary, "primcall-exp", "Primitive({Expression}*(,))");
const DIFF: Production = rule(Core, "diff-exp", PRIMCALL.pattern).given_as("-(Expression, Expression)");
const ZERO: Production = rule(Core, "zero?-exp", PRIMCALL.pattern).given_as("zero?(Expression)");
const IF: Production = rule(Core, "if-exp", "if Expression then Expression else Expression");
const LET: Production = rule(Core, "let-exp", "let {Identifier = Expression}* in Expression");
const PROC: Production = rule(Procedures, "proc-exp", "proc ({Identifier}*(,)) Expression");
const CALL: Production = rule(Procedures, "call-exp", "(Expression {Expression}*)");
const LETREC: Production =
    rule(Recursion, "letrec-exp", "letrec {Identifier({Identifier}*(,)) = Expression}* in Expression");

const NAMELESS_VAR: Production =
    rule(Nameless, "nameless-var-exp", "Address").given_as("#Number | %lexref Number | %nameless-var Number");
const NAMELESS_LET: Production = rule(Nameless, "nameless-let-exp", "%let {Expression}*(,) in Expression");
const NAMELESS_PROC: Production =
    rule(Nameless, "nameless-proc-exp", "%lexprocCount Expression").given_as("%lexproc Expression");
const NAMELESS_LETREC: Production =
    rule(Nameless, "nameless-letrec-exp", "%letrec {CountExpression}*(,) in Expression")
        .given_as("%letrec Expression in Expression");

const EMPTY_LIST: Production = rule(Exercises, "emptylist-exp", "emptylist");
const COND: Production = rule(Exercises, "cond-exp", "cond {Expression ==> Expression}* end");
const LET_STAR: Production = rule(Exercises, "let*-exp", "let* {Identifier = Expression}* in Expression");
const UNPACK: Production = rule(Exercises, "unpack-exp", "unpack {Identifier}* = Expression in Expression");

const MUTUAL_LETREC: Production =
    rule(State, "letrec-exp", "letrec {Identifier(Identifier) = Expression}* in Expression");
const BEGIN: Production = rule(State, "begin-exp", "begin Expression{; Expression}* end");
const ASSIGN: Production = rule(Assignment, "assign-exp", "set Identifier = Expression");

/// The production of a primitive that uses the store.
fn on_store(op: Primitive) -> Option<Production> {
    let pattern = match op {
        Primitive::NewRef => "newref(Expression)",
        Primitive::Deref => "deref(Expression)",
        Primitive::SetRef => "setref(Expression, Expression)",
        Primitive::NewPair => "newpair(Expression, Expression)",
        Primitive::Left => "left(Expression)",
        Primitive::Right => "right(Expression)",
        Primitive::SetLeft => "setleft Expression = Expression",
        Primitive::SetRight => "setright Expression = Expression",
        _ => return None,
    };
    Some(rule(op.features()[0], op.constructor(), pattern))
}

fn has_mutual_letrec(dialect: Dialect) -> bool {
    dialect.has(State) && !dialect.has(Nary)
}

const PREFIX: &str = "(Primitive {Expression}*)";
pub const NUM_EXP: Production = rule(Varlang, "NumExp", "Number");
const VAR_EXP: Production = rule(Varlang, "VarExp", "Identifier");
const ADD_EXP: Production = rule(Varlang, "AddExp", PREFIX).given_as("'(' '+' exp exp+ ')'");
const SUB_EXP: Production = rule(Varlang, "SubExp", PREFIX).given_as("'(' '-' exp exp+ ')'");
const MULT_EXP: Production = rule(Varlang, "MultExp", PREFIX).given_as("'(' '*' exp exp+ ')'");
const DIV_EXP: Production = rule(Varlang, "DivExp", PREFIX).given_as("'(' '/' exp exp+ ')'");
const LET_EXP: Production = rule(Varlang, "LetExp", "(let ({(Identifier Expression)}*) Expression)")
    .given_as("'(' 'let' '(' ('(' Identifier exp ')')+ ')' exp ')'");
const LETS_EXP: Production = rule(Varlang, "LetsExp", "(lets ({(Identifier Expression)}*) Expression)")
    .given_as("'(' 'lets' '(' ('(' Identifier exp ')')+ ')' exp ')'");
const LETE_EXP: Production =
    rule(Varlang, "LeteExp", "(lete Expression ({(Identifier Expression)}*) Expression)")
        .given_as("'(' 'lete' exp '(' ('(' Identifier exp ')')+ ')' exp ')'");
const DEC_EXP: Production = rule(Varlang, "DecExp", PREFIX).given_as("'(' 'dec' exp Identifier ')'");

/// Every production of a dialect.
pub fn productions(dialect: Dialect) -> impl Iterator<Item = Production> {
    let primitives: &[_] = if dialect.has(Nary) { &[PRIMCALL] } else { &[DIFF, ZERO] };
    let all = [
        &[CONST, VAR],
        primitives,
        &[IF, LET, PROC, CALL, if has_mutual_letrec(dialect) { MUTUAL_LETREC } else { LETREC }],
        &[BEGIN, ASSIGN],
        &Vec::from_iter(Primitive::ALL.into_iter().filter_map(on_store)),
        &[NAMELESS_VAR, NAMELESS_LET, NAMELESS_PROC, NAMELESS_LETREC],
        &[EMPTY_LIST, COND, LET_STAR, UNPACK],
        &[NUM_EXP, VAR_EXP, ADD_EXP, SUB_EXP, MULT_EXP, DIV_EXP, LET_EXP, LETS_EXP, LETE_EXP, DEC_EXP],
    ];
    all.concat().into_iter().filter(move |production| dialect.has(production.feature))
}

/// An expression as its production, and what stands in each place of that.
pub struct Written<'e> {
    pub production: Production,
    pub fields: Vec<Field<'e>>,
}

pub enum Field<'e> {
    /// The constant or the variable itself.
    Leaf,
    Part(&'e Exp),
    Name(&'e Decl),
    Operator(Primitive),
    /// What a nameless form has left of a list of names.
    Count(String),
    /// The number of repetitions, and the fields of each. They are made when they are asked for, so
    /// that the start of a wide expression is quick to print.
    Many(usize, Box<dyn Fn(usize) -> Vec<Field<'e>> + 'e>),
}

/// The production that made an expression.
pub fn production_of(expr: &Expr, dialect: Dialect) -> Production {
    written(expr, dialect, false).production
}

/// How an expression is written in a dialect, or how its translation is if it `hides_names`.
pub fn written(expr: &Expr, dialect: Dialect, hides_names: bool) -> Written<'_> {
    use Field::{Leaf, Name, Operator, Part};
    let is_varlang = dialect.family() == Family::Varlang;
    let is_nameless = hides_names || expr.first_binder().is_some_and(|binder| binder.is_nameless());
    let unnamed = |production, pattern| Production { pattern, ..production };
    let (production, fields) = match &expr.kind {
        Kind::Const(_) => (if is_varlang { NUM_EXP } else { CONST }, vec![Leaf]),
        Kind::Var(var) if matches!(var.reference, Reference::Numbered(_)) => (NAMELESS_VAR, vec![Leaf]),
        Kind::Var(_) => (if is_varlang { VAR_EXP } else { VAR }, vec![Leaf]),
        Kind::Prim { op: Primitive::EmptyList, .. } => (EMPTY_LIST, vec![]),
        Kind::Prim { op, rands } if let Some(production) = on_store(*op) => {
            (production, rands.iter().map(Part).collect())
        }
        Kind::Begin(all) => (BEGIN, vec![Part(&all[0]), parts(&all[1..])]),
        Kind::Set { target, rhs } => (ASSIGN, vec![Part(target), Part(rhs)]),
        Kind::Prim { op, rands } => (application(*op, dialect), vec![Operator(*op), parts(rands)]),
        Kind::If { test, then, otherwise } => (IF, vec![Part(test), Part(then), Part(otherwise)]),
        Kind::Cond { clauses } => (COND, vec![many(clauses, |_, (test, then)| vec![Part(test), Part(then)])]),
        Kind::Let { binder, rands, body } => {
            let (others, rhss) = rands.split_at(rands.len().saturating_sub(binder.decls.len()));
            let bindings = match is_nameless {
                true => parts(rhss),
                false => many(rhss, |position, rhs| vec![Name(&binder.decls[position]), Part(rhs)]),
            };
            match (binder.form, is_nameless) {
                (Form::Unpack, false) => (UNPACK, vec![names(binder), Part(&rands[0]), Part(body)]),
                (Form::Unpack, true) => (
                    unnamed(UNPACK, "%unpackCount Expression in Expression"),
                    vec![count(binder, ""), Part(&rands[0]), Part(body)],
                ),
                (form, _) => {
                    let production = match (form, is_nameless) {
                        (Form::VarlangLet, false) => LET_EXP,
                        (Form::VarlangLet, true) => unnamed(LET_EXP, "(%let ({Expression}*) Expression)"),
                        (Form::Lets, false) => LETS_EXP,
                        (Form::Lets, true) => unnamed(LETS_EXP, "(%lets ({Expression}*) Expression)"),
                        (Form::Lete, false) => LETE_EXP,
                        (Form::Lete, true) => {
                            unnamed(LETE_EXP, "(%lete Expression ({Expression}*) Expression)")
                        }
                        (_, false) => LET,
                        (_, true) => NAMELESS_LET,
                    };
                    (production, others.iter().map(Part).chain([bindings, Part(body)]).collect())
                }
            }
        }
        Kind::LetStar { bindings, body } if is_nameless => {
            let rhss = many(bindings, |_, (_, rhs)| vec![Part(rhs)]);
            (unnamed(LET_STAR, "%let* {Expression}*(,) in Expression"), vec![rhss, Part(body)])
        }
        Kind::LetStar { bindings, body } => (
            LET_STAR,
            vec![many(bindings, |_, (binder, rhs)| vec![Name(&binder.decls[0]), Part(rhs)]), Part(body)],
        ),
        Kind::Proc(lambda) if is_nameless => {
            (NAMELESS_PROC, vec![count(&lambda.params, ""), Part(&lambda.body)])
        }
        Kind::Proc(lambda) => (PROC, vec![names(&lambda.params), Part(&lambda.body)]),
        Kind::Call { rator, rands } => (CALL, vec![Part(rator), parts(rands)]),
        Kind::Letrec { group, body } if is_nameless => {
            let procedures =
                many(&group.lambdas, |_, lambda| vec![count(&lambda.params, " "), Part(&lambda.body)]);
            (NAMELESS_LETREC, vec![procedures, Part(body)])
        }
        Kind::Letrec { group, body }
            if has_mutual_letrec(dialect)
                && group.lambdas.iter().all(|lambda| lambda.params.decls.len() == 1) =>
        {
            let procedures = many(&group.lambdas, |position, lambda| {
                vec![Name(&group.binder.decls[position]), Name(&lambda.params.decls[0]), Part(&lambda.body)]
            });
            (MUTUAL_LETREC, vec![procedures, Part(body)])
        }
        Kind::Letrec { group, body } => {
            let procedures = many(&group.lambdas, |position, lambda| {
                vec![Name(&group.binder.decls[position]), names(&lambda.params), Part(&lambda.body)]
            });
            (LETREC, vec![procedures, Part(body)])
        }
    };
    Written { production, fields }
}

fn application(op: Primitive, dialect: Dialect) -> Production {
    match (op, dialect.family()) {
        (Primitive::Add, Family::Varlang) => ADD_EXP,
        (Primitive::Subtract, Family::Varlang) => SUB_EXP,
        (Primitive::Multiply, Family::Varlang) => MULT_EXP,
        (Primitive::Divide, Family::Varlang) => DIV_EXP,
        (Primitive::Dec, _) => DEC_EXP,
        (Primitive::Subtract, _) if !dialect.has(Nary) => DIFF,
        (Primitive::IsZero, _) if !dialect.has(Nary) => ZERO,
        _ => PRIMCALL,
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

/// The number of a binder's names, unless that is one.
fn count<'e>(binder: &Binder, then: &str) -> Field<'e> {
    Field::Count(if binder.decls.len() == 1 {
        String::new()
    } else {
        format!("[{}]{then}", binder.decls.len())
    })
}

impl Written<'_> {
    pub fn pattern(&self) -> &'static str {
        self.production.pattern
    }
}
