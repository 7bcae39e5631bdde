//! The things that an interpreter may have or lack, each with its probes and its rule.

use std::collections::HashSet;

use crate::syntax::{BinderForm, Dialect, Exp, Expr, ExprKind, Number, Primitive};
use crate::table::table;

pub type Constructs = HashSet<Construct>;

const ARITHMETIC: &str = "A primitive evaluates each operand once, and computes its value from theirs.";
const LISTS: &str = "`cons` puts a value in front of a list. `car` gives that value, and `cdr` the rest.";
const PARAMETERS: &str = "Each parameter is bound to the value of the operand in the same position.";
const PAIRS: &str = "A pair has two locations of its own, and every name for the pair shares them.";

table! {
    /// An interpreter has a construct if it parses one of its probes. Each fails to parse where its keyword is
    /// only a name, but for that of `emptylist`.
    pub enum Construct: ConstructRow(name: &'static str, probes: &'static [&'static str], rule: &'static str) {
        Negative => ("negative numbers", &["-5"], ""),
        Diff => ("-", &["-(5, 3)"],
            "`-` evaluates its left operand, and then its right one, and subtracts the right from the left."),
        IsZero => ("zero?", &["if zero?(0) then 1 else 2", "zero?(0)"],
            "`zero?` is true of 0, and false of every other number."),
        If => ("if", &["if zero?(0) then 1 else 2", "if 1 then 1 else 2"],
            "`if` evaluates its test, and then only one branch: the first if the test is true."),
        Let => ("let", &["let a = 1 in a"],
            "`let` evaluates its right-hand side in its own environment. Only its body sees the new binding."),
        StoredTest => ("booleans as values", &["let a = zero?(0) in if a then 1 else 2"], ""),
        Proc => ("proc", &["(proc (a) a 1)", "let f = proc (a) a in 1"],
            "`proc` evaluates nothing yet. Its value is a closure, which saves the environment of the `proc`."),
        Call => ("calls", &["(proc (a) a 1)", "letrec f(a) = a in (f 1)", "(f 1)"],
            "An operand sees the call's environment. The body sees the one that the procedure saved, extended with \
            the parameter."),
        Letrec => ("letrec", &["letrec f(a) = a in (f 1)"],
            "A `letrec`'s procedures and its body all see those procedures, and all that the `letrec` itself sees."),

        WideLet => ("several bindings in a let", &["let a = 1 b = 2 in a"],
            "The right-hand sides of one `let` see none of its names."),
        WideProc => ("several parameters in a proc", &["(proc (a, b) a 1 2)"], PARAMETERS),
        NoParameters => ("a proc with no parameters", &["(proc () 1)"], ""),
        WideLetrec => ("several parameters in a letrec", &["letrec f(a, b) = a in (f 1 2)"], PARAMETERS),
        MutualLetrec => ("several procedures in a letrec", &["letrec f(a) = 1 g(a) = 2 in (f 0)"],
            "Each procedure of a `letrec` sees all of them."),
        Add => ("+", &["+(5, 3)"], ARITHMETIC),
        Multiply => ("*", &["*(5, 3)"], ARITHMETIC),
        Add1 => ("add1", &["add1(5)"], ARITHMETIC),
        Sub1 => ("sub1", &["sub1(5)"], ARITHMETIC),

        Minus => ("minus", &["minus(5)"], "`minus` changes the sign of a number."),
        Divide => ("/", &["/(6, 3)"], "`/` divides its first operand by its second."),
        IsEqual => ("equal?", &["if equal?(1, 1) then 1 else 2"], "`equal?` is true of two numbers that are the same."),
        IsGreater => ("greater?", &["if greater?(2, 1) then 1 else 2"],
            "`greater?` is true only if its first operand is above its second."),
        IsLess => ("less?", &["if less?(1, 2) then 1 else 2"], "`less?` is true only if its first operand is below its second."),
        EmptyList => ("emptylist", &["if null?(emptylist) then 1 else 2", "emptylist"], "`emptylist` is the list with no elements."),
        Cons => ("cons", &["car(cons(1, emptylist))", "cons(1, 2)"], LISTS),
        Car => ("car", &["car(cons(1, emptylist))", "car(list(1))"], LISTS),
        Cdr => ("cdr", &["car(cdr(cons(1, cons(2, emptylist))))", "car(cdr(list(1, 2)))"], LISTS),
        IsNull => ("null?", &["if null?(emptylist) then 1 else 2", "if null?(list(1)) then 1 else 2"],
            "`null?` is true of the empty list, and false of every other list."),
        List => ("list", &["car(list(1, 2))", "list(1, 2)"], "`list` gives the values of its operands, in order."),
        ListOfExpressions => ("expressions in a list", &["let a = 1 in car(list(a))"], ""),
        ListOfNothing => ("a list with no operands", &["if null?(list()) then 1 else 2"], ""),
        Cond => ("cond", &["cond zero?(1) ==> 1 zero?(0) ==> 2 end"],
            "`cond` evaluates its tests in order until one is true, and then only the expression of that test."),
        LetStar => ("let*", &["let* a = 1 b = a in b"], "Each right-hand side of a `let*` sees the names before it."),
        Unpack => ("unpack", &["unpack a b = cons(1, cons(2, emptylist)) in a", "unpack a b = list(1, 2) in a"],
            "`unpack` binds its names to the elements of a list, in order."),

        Begin => ("begin", &["begin 1; 2 end"], "`begin` evaluates each part once, in order, and has the value of the last."),
        NewRef => ("newref", &["deref(newref(1))", "newref(1)"], "`newref` puts a value in a new location, and gives that location."),
        Deref => ("deref", &["deref(newref(1))"], "`deref` gives what a location holds now."),
        SetRef => ("setref", &["setref(newref(1), 2)"], "`setref` changes what one location holds, and nothing else."),
        Set => ("set", &["let a = 1 in set a = 2"],
            "`set` changes what its variable's location holds. It makes no new binding."),
        NewPair => ("newpair", &["left(newpair(1, 2))", "newpair(1, 2)"], PAIRS),
        Left => ("left", &["left(newpair(1, 2))"], "`left` gives what the first location of a pair holds now."),
        Right => ("right", &["right(newpair(1, 2))"], "`right` gives what the second location of a pair holds now."),
        SetLeft => ("setleft", &["setleft newpair(1, 2) = 3"], "`setleft` changes the first location of a pair."),
        SetRight => ("setright", &["setright newpair(1, 2) = 3"], "`setright` changes the second location of a pair."),

        Try => ("try", &["try 1 catch (a) 2"],
            "A handler runs in the environment of its `try`, extended with the raised value. Its value is the `try`'s."),
        Raise => ("raise", &["try raise 1 catch (a) a"],
            "`raise` throws away all that waits inside the nearest waiting `try`, and gives its value to that handler."),
    }
}

impl Construct {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Its name as a sentence has it.
    pub fn quoted(self) -> String {
        if self.name().contains(' ') || self == Self::Call {
            self.name().into()
        } else {
            format!("`{}`", self.name())
        }
    }

    pub fn probes(self) -> &'static [&'static str] {
        self.row().probes
    }

    /// Some only say how a construct may be written, and have no rule of their own.
    pub fn rule(self) -> Option<&'static str> {
        Some(self.row().rule).filter(|rule| !rule.is_empty())
    }

    /// The one that a dialect is named for.
    pub fn namesake_of(dialect: Dialect) -> Option<Self> {
        match dialect {
            Dialect::Let => Some(Self::Let),
            Dialect::Proc => Some(Self::Proc),
            Dialect::Letrec => Some(Self::Letrec),
            Dialect::ExplicitRefs => Some(Self::NewRef),
            Dialect::ImplicitRefs => Some(Self::Set),
            Dialect::MutablePairs => Some(Self::NewPair),
            Dialect::CallByReference | Dialect::CallByName | Dialect::CallByNeed => Some(Self::Call),
            Dialect::Exceptions => Some(Self::Try),
            _ => None,
        }
    }

    /// All that a program uses, unless it uses something that is never examined.
    pub fn all_in(root: &Exp) -> Option<Constructs> {
        Expr::descendants(root).try_fold(Constructs::new(), |mut all, expr| {
            all.extend(Self::of(expr)?);
            Some(all)
        })
    }

    /// Those of an expression itself, the main one first. Every interpreter has numbers and variables.
    pub fn of(expr: &Expr) -> Option<Vec<Self>> {
        let when = |holds: bool, construct| holds.then_some(construct);
        let (main, variants) = match &expr.kind {
            ExprKind::Const(Number::Int(int)) => {
                return Some(when(*int < 0, Self::Negative).into_iter().collect());
            }
            ExprKind::Var(var) => return var.name().map(|_| vec![]),
            ExprKind::Const(_) | ExprKind::ConstList(_) => return None,
            ExprKind::Prim { op: Primitive::List, rands } => {
                let has_expressions = rands.iter().any(|rand| !matches!(rand.kind, ExprKind::Const(_)));
                (
                    Self::List,
                    [
                        when(has_expressions, Self::ListOfExpressions),
                        when(rands.is_empty(), Self::ListOfNothing),
                    ],
                )
            }
            ExprKind::Prim { op, .. } => {
                (Self::ALL.into_iter().find(|it| it.name() == op.text())?, [None; 2])
            }
            ExprKind::If { .. } => (Self::If, [None; 2]),
            ExprKind::Cond { clauses } if !clauses.is_empty() => (Self::Cond, [None; 2]),
            ExprKind::Let { binder, .. } if binder.form == BinderForm::Unpack => {
                (when(!binder.decls.is_empty(), Self::Unpack)?, [None; 2])
            }
            ExprKind::Let { rands, .. } if !rands.is_empty() => {
                (Self::Let, [when(rands.len() > 1, Self::WideLet), None])
            }
            ExprKind::LetStar { bindings, .. } if !bindings.is_empty() => (Self::LetStar, [None; 2]),
            ExprKind::Proc(lambda) => {
                let count = lambda.params.decls.len();
                (Self::Proc, [when(count > 1, Self::WideProc), when(count == 0, Self::NoParameters)])
            }
            ExprKind::Call { .. } => (Self::Call, [None; 2]),
            ExprKind::Letrec { group, .. } => {
                let counts = || group.lambdas.iter().map(|lambda| lambda.params.decls.len());
                counts().min().filter(|&least| least > 0)?;
                let is_wide = counts().any(|count| count > 1);
                (
                    Self::Letrec,
                    [when(is_wide, Self::WideLetrec), when(counts().len() > 1, Self::MutualLetrec)],
                )
            }
            ExprKind::Begin(_) => (Self::Begin, [None; 2]),
            ExprKind::Set { .. } => (Self::Set, [None; 2]),
            ExprKind::Try { .. } => (Self::Try, [None; 2]),
            ExprKind::Raise(_) => (Self::Raise, [None; 2]),
            ExprKind::Cond { .. } | ExprKind::Let { .. } | ExprKind::LetStar { .. } => return None,
        };
        let stores_a_test = when(has_a_misplaced_test(expr), Self::StoredTest);
        Some([main].into_iter().chain(variants.into_iter().chain([stores_a_test]).flatten()).collect())
    }
}

/// In the grammar of exercise 3.14, a predicate stands only as a test, and a test is always a predicate.
fn has_a_misplaced_test(expr: &Expr) -> bool {
    use Primitive::{IsEqual, IsGreater, IsLess, IsNull, IsNullList, IsZero};
    expr.parts().into_iter().enumerate().any(|(position, part)| {
        let is_a_test = match expr.kind {
            ExprKind::If { .. } => position == 0,
            ExprKind::Cond { .. } => position % 2 == 0,
            _ => false,
        };
        let is_a_predicate = matches!(
            part.kind,
            ExprKind::Prim { op: IsZero | IsEqual | IsGreater | IsLess | IsNull | IsNullList, .. }
        );
        is_a_test != is_a_predicate
    })
}
