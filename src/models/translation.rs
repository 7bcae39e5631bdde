//! Trees into terms. The values of the environment go in at once, each kept closure with those of
//! the environment that it saved.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::term::{BoundVariable, ClosedProcedure, Term, TermNode, Value};
use crate::book::{Conversion, ConvertedPairs};
use crate::eval::{Chain, Closure, Env, Fault, Options, Procedure};
use crate::scope::StaticEnv;
use crate::stack::deeper;
use crate::syntax::{Binder, Exp, Expr, ExprKind, Lambda, Name, Piece, Reference};

pub struct Translation {
    pub term: Term,
    /// The program, and the text of each kept procedure that it uses.
    pub texts: Vec<Exp>,
    /// The names in those that nothing binds.
    pub unbound: HashSet<Name>,
    /// The binders that the rules do not admit. It is an error only to reach one.
    pub refused: HashMap<*const Binder, Fault>,
}

pub fn translate(root: &Exp, env: &Env, options: &Options) -> Translation {
    let mut translator = Translator {
        options,
        texts: vec![],
        unbound: HashSet::new(),
        refused: HashMap::new(),
        pairs: ConvertedPairs::new(),
        nodes: HashMap::new(),
    };
    let term = translator.whole(root, Some(env));
    let Translator { texts, unbound, refused, .. } = translator;
    Translation { term, texts, unbound, refused }
}

struct Translator<'r> {
    options: &'r Options,
    texts: Vec<Exp>,
    unbound: HashSet<Name>,
    refused: HashMap<*const Binder, Fault>,
    pairs: ConvertedPairs<Closure, ClosedProcedure>,
    /// The kept procedures so far, by their first text and their saved environment.
    nodes: HashMap<(*const Lambda, Env), Rc<TermNode>>,
}

/// The binders around a place in a text, and the environment outside them all.
struct TranslationScope<'e> {
    senv: StaticEnv,
    env: Option<&'e Env>,
}

impl Translator<'_> {
    fn whole(&mut self, text: &Exp, env: Option<&Env>) -> Term {
        self.texts.push(text.clone());
        self.term(text, &mut TranslationScope { senv: StaticEnv::default(), env })
    }

    fn term(&mut self, expr: &Exp, scope: &mut TranslationScope) -> Term {
        match &expr.kind {
            ExprKind::Const(number) => Term::Value(number.into()),
            ExprKind::Var(var) => self.variable(expr, &var.reference, scope),
            ExprKind::LetStar { bindings, body } => {
                let mut nested = body.clone();
                for (binder, rhs) in bindings.iter().rev() {
                    let kind =
                        ExprKind::Let { binder: binder.clone(), rands: [rhs.clone()].into(), body: nested };
                    nested = Expr::new(kind, expr.span.clone());
                }
                deeper(|| self.term(&nested, scope))
            }
            _ => Term::Node(self.node(expr, scope)),
        }
    }

    fn node(&mut self, expr: &Exp, scope: &mut TranslationScope) -> Rc<TermNode> {
        let mut parts = Vec::new();
        for piece in expr.pieces() {
            match piece {
                Piece::Open(binder) => self.open(binder, scope),
                Piece::Part(part) => parts.push(deeper(|| self.term(part, scope))),
                Piece::Close => scope.senv.close(),
            }
        }
        TermNode::new(expr, scope.senv.levels(), parts)
    }

    fn variable(
        &mut self,
        var: &Exp,
        reference: &Reference,
        TranslationScope { senv, env }: &TranslationScope,
    ) -> Term {
        if let Some(declared) = senv.find(reference) {
            return Term::Var(Rc::new(BoundVariable {
                binder: senv.binder(declared.level).clone(),
                declared,
            }));
        }
        let outside = match *reference {
            Reference::Numbered(index) => Reference::Numbered(index - senv.declared()),
            Reference::Named(_) => reference.clone(),
        };
        match (env.and_then(|env| env.find(&outside)), &self.options.unbound) {
            (Some((frame, position)), _) => Term::Value(self.value(&frame.value(position))),
            (None, Some(number)) => Term::Value(number.into()),
            (None, None) => {
                self.unbound.extend(var.name().cloned());
                Term::Unbound(var.clone())
            }
        }
    }

    fn open(&mut self, binder: &Rc<Binder>, TranslationScope { senv, env }: &mut TranslationScope) {
        let declared = |name: &Name| match senv.find_name(name) {
            Some(at) => Some(senv.binder(at.level).decls[at.position].clone()),
            None => env.and_then(|env| env.declaration(name)),
        };
        if let Err(fault) = self.options.check_binder(binder, declared) {
            self.refused.insert(Rc::as_ptr(binder), fault);
        }
        senv.open(binder);
    }
}

impl Conversion<Closure, ClosedProcedure> for Translator<'_> {
    fn pairs(&mut self) -> &mut ConvertedPairs<Closure, ClosedProcedure> {
        &mut self.pairs
    }

    fn procedure(&mut self, closure: &Closure, _: bool) -> Value {
        let (lambda, saved_env) = (closure.lambda(), &closure.saved_env);
        let index_in = |lambdas: &[Rc<Lambda>]| lambdas.iter().position(|own| Rc::ptr_eq(own, lambda));
        let recursive = saved_env.group().and_then(|group| Some((group, index_in(&group.lambdas)?)));
        let (kind, first, index, env) = match recursive {
            Some((group, index)) => {
                let body = Expr::placeholder(&lambda.body.span);
                (
                    ExprKind::Letrec { group: group.clone(), body },
                    &group.lambdas[0],
                    index,
                    saved_env.parent(),
                )
            }
            None => (ExprKind::Proc(lambda.clone()), lambda, 0, Some(saved_env)),
        };
        let key = (Rc::as_ptr(first), saved_env.clone());
        if !self.nodes.contains_key(&key) {
            let text = Expr::new(kind, lambda.body.span.clone());
            let node = self.node(&text, &mut TranslationScope { senv: StaticEnv::default(), env });
            // The frame of a kept `letrec` has been admitted already.
            if let Some((group, _)) = recursive {
                self.refused.remove(&Rc::as_ptr(&group.binder));
            }
            self.texts.push(text);
            self.nodes.insert(key.clone(), node);
        }
        ClosedProcedure::value(&self.nodes[&key], index, lambda)
    }
}
