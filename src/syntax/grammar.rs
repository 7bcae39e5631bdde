//! The grammar as the course writes it, for `:help`, derivations and the names of tree nodes.

use super::{Dialect, Expr, Family, Feature, Form, Kind, Primitive, Reference};

/// One way to rewrite an expression, under the name of its constructor.
#[derive(Clone, Copy, Debug)]
pub struct Production {
    pub constructor: &'static str,
    pub pattern: &'static str,
}

const fn rule(constructor: &'static str, pattern: &'static str) -> Production {
    Production { constructor, pattern }
}

const CONST: Production = rule("const-exp", "Number");
const VAR: Production = rule("var-exp", "Identifier");
const DIFF: Production = rule("diff-exp", "-(Expression, Expression)");
const ZERO: Production = rule("zero?-exp", "zero?(Expression)");
const IF: Production = rule("if-exp", "if Expression then Expression else Expression");
const LET: Production = rule("let-exp", "let Identifier = Expression in Expression");
const PROC: Production = rule("proc-exp", "proc (Identifier) Expression");
const CALL: Production = rule("call-exp", "(Expression Expression)");
const LETREC: Production = rule("letrec-exp", "letrec Identifier(Identifier) = Expression in Expression");

const NAMELESS_VAR: Production = rule("nameless-var-exp", "#Number | %lexref Number | %nameless-var Number");
const NAMELESS_LET: Production = rule("nameless-let-exp", "%let Expression in Expression");
const NAMELESS_PROC: Production = rule("nameless-proc-exp", "%lexproc Expression");
const NAMELESS_LETREC: Production = rule("nameless-letrec-exp", "%letrec Expression in Expression");

const PRIMCALL: Production = rule("primcall-exp", "Primitive({Expression}*(,))");
const LETS: Production = rule("let-exp", "let {Identifier = Expression}* in Expression");
const PROCS: Production = rule("proc-exp", "proc ({Identifier}*(,)) Expression");
const CALLS: Production = rule("call-exp", "(Expression {Expression}*)");
const LETRECS: Production =
    rule("letrec-exp", "letrec {Identifier({Identifier}*(,)) = Expression}* in Expression");

const EMPTY_LIST: Production = rule("emptylist-exp", "emptylist");
const COND: Production = rule("cond-exp", "cond {Expression ==> Expression}* end");
const LET_STAR: Production = rule("let*-exp", "let* {Identifier = Expression}* in Expression");
const UNPACK: Production = rule("unpack-exp", "unpack {Identifier}* = Expression in Expression");

pub const NUM_EXP: Production = rule("NumExp", "Number");
const VAR_EXP: Production = rule("VarExp", "Identifier");
const ADD_EXP: Production = rule("AddExp", "'(' '+' exp exp+ ')'");
const SUB_EXP: Production = rule("SubExp", "'(' '-' exp exp+ ')'");
const MULT_EXP: Production = rule("MultExp", "'(' '*' exp exp+ ')'");
const DIV_EXP: Production = rule("DivExp", "'(' '/' exp exp+ ')'");
const LET_EXP: Production = rule("LetExp", "'(' 'let' '(' ('(' Identifier exp ')')+ ')' exp ')'");
const LETS_EXP: Production = rule("LetsExp", "'(' 'lets' '(' ('(' Identifier exp ')')+ ')' exp ')'");
const LETE_EXP: Production = rule("LeteExp", "'(' 'lete' exp '(' ('(' Identifier exp ')')+ ')' exp ')'");
const DEC_EXP: Production = rule("DecExp", "'(' 'dec' exp Identifier ')'");

/// Every production of a dialect.
pub fn productions(dialect: Dialect) -> Vec<Production> {
    let only_with =
        |feature, rules: &[Production]| if dialect.has(feature) { rules.to_vec() } else { vec![] };
    if dialect.family() == Family::Varlang {
        vec![NUM_EXP, VAR_EXP, ADD_EXP, SUB_EXP, MULT_EXP, DIV_EXP, LET_EXP, LETS_EXP, LETE_EXP, DEC_EXP]
    } else if dialect.has(Feature::Nary) {
        let exercises = only_with(Feature::Exercises, &[EMPTY_LIST, COND, LET_STAR, UNPACK]);
        [vec![CONST, VAR, PRIMCALL, IF, LETS, PROCS, CALLS, LETRECS], exercises].concat()
    } else {
        [
            vec![CONST, VAR, DIFF, ZERO, IF, LET],
            only_with(Feature::Procedures, &[PROC, CALL]),
            only_with(Feature::Recursion, &[LETREC]),
            only_with(Feature::Nameless, &[NAMELESS_VAR, NAMELESS_LET, NAMELESS_PROC, NAMELESS_LETREC]),
        ]
        .concat()
    }
}

/// The production that made an expression.
pub fn production_of(expr: &Expr, dialect: Dialect) -> Production {
    let nary = dialect.has(Feature::Nary);
    let by_width = |one, many| if nary { many } else { one };
    match (&expr.kind, dialect.family()) {
        (Kind::Const(_), Family::Varlang) => NUM_EXP,
        (Kind::Var(_), Family::Varlang) => VAR_EXP,
        (Kind::Prim { op, .. }, Family::Varlang) => match op {
            Primitive::Add => ADD_EXP,
            Primitive::Subtract => SUB_EXP,
            Primitive::Multiply => MULT_EXP,
            Primitive::Divide => DIV_EXP,
            _ => DEC_EXP,
        },
        (Kind::Const(_), _) => CONST,
        (Kind::Var(var), _) => match var.reference {
            Reference::Named(_) => VAR,
            Reference::Numbered(_) => NAMELESS_VAR,
        },
        (Kind::Prim { op, .. }, _) => match op {
            Primitive::Subtract => by_width(DIFF, PRIMCALL),
            Primitive::IsZero => by_width(ZERO, PRIMCALL),
            Primitive::EmptyList => EMPTY_LIST,
            _ => PRIMCALL,
        },
        (Kind::If { .. }, _) => IF,
        (Kind::Cond { .. }, _) => COND,
        (Kind::Let { binder, .. }, _) => match binder.form {
            Form::VarlangLet => LET_EXP,
            Form::Lets => LETS_EXP,
            Form::Lete => LETE_EXP,
            Form::Unpack => UNPACK,
            _ if binder.is_nameless() => NAMELESS_LET,
            _ => by_width(LET, LETS),
        },
        (Kind::LetStar { .. }, _) => LET_STAR,
        (Kind::Proc(lambda), _) if lambda.params.is_nameless() => NAMELESS_PROC,
        (Kind::Proc(_), _) => by_width(PROC, PROCS),
        (Kind::Call { .. }, _) => by_width(CALL, CALLS),
        (Kind::Letrec { group, .. }, _) if group.binder.is_nameless() => NAMELESS_LETREC,
        (Kind::Letrec { .. }, _) => by_width(LETREC, LETRECS),
    }
}
