//! A program of a language that rho does not know. Only the book's first forms are known, by their shapes.

use std::collections::BTreeSet;
use std::fmt;

/// A place in the grammar. The parts of a repetition share theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub(super) usize);

/// An expression. The pieces of any other nonterminal stand among its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Keyword(String),
    Number(Slot, String),
    Name(Slot, String),
    /// Any other token, such as a string.
    Literal {
        class: String,
        text: String,
    },
    Operand(Slot, Tree),
    /// Where something could be repeated, and is not there at all.
    NoRepetition(Slot),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form<'f> {
    Number(&'f str),
    Variable(&'f str),
    Let {
        name: &'f str,
        rhs: &'f Tree,
        body: &'f Tree,
    },
    Letrec,
    Begin,
    Proc,
    Call,
    /// Anything else. Only the solution knows what it means.
    Construct,
}

impl Tree {
    /// It is for writing out, and has no place in the grammar.
    pub fn number(digits: &str) -> Self {
        Self(vec![Piece::Number(Slot(0), digits.into())])
    }

    fn written(&self) -> impl Iterator<Item = &Piece> {
        self.0.iter().filter(|piece| !matches!(piece, Piece::NoRepetition(_)))
    }

    pub fn form(&self) -> Form<'_> {
        use Piece::{Keyword, Name, Number, Operand};
        match Vec::from_iter(self.written())[..] {
            [Number(_, digits)] => Form::Number(digits),
            [Name(_, name)] => Form::Variable(name),
            [Keyword(first), Name(_, name), Keyword(_), Operand(_, rhs), Keyword(_), Operand(_, body)]
                if first == "let" =>
            {
                Form::Let { name, rhs, body }
            }
            [Keyword(first), ..] if first == "letrec" => Form::Letrec,
            [Keyword(first), ..] if first == "begin" => Form::Begin,
            [Keyword(first), ..] if first.trim_end_matches('(') == "proc" => Form::Proc,
            [Keyword(first), ref parts @ .., Keyword(_)]
                if first == "("
                    && self.0.len() > 3
                    && parts.iter().all(|part| matches!(part, Operand(..))) =>
            {
                Form::Call
            }
            _ => Form::Construct,
        }
    }

    /// Its first word that is no bracket.
    pub fn construct(&self) -> String {
        let name = |piece: &Piece| match piece {
            Piece::Keyword(word) => Some(word.trim_matches(|c| "()[]{} ".contains(c)).to_string()),
            Piece::Literal { class, .. } => Some(class.clone()),
            _ => None,
        };
        let first = self.0.iter().filter_map(name).find(|name| !["", ",", ";"].contains(&&**name));
        let brackets = || self.0.iter().filter_map(Piece::keyword).filter(|word| ![",", ";"].contains(word));
        match (self.form(), first) {
            (Form::Number(_), _) => "numbers".into(),
            (Form::Variable(_), _) => "variables".into(),
            (Form::Call, _) => "calls".into(),
            (Form::Construct, Some(first)) if first == "let" => "let … …".into(),
            (_, first) => first.unwrap_or_else(|| brackets().collect()),
        }
    }

    /// Whether it is written as `f(a, b)`. Such a construct is no loop.
    pub fn is_applicative(&self) -> bool {
        let keyword = |piece: Option<&Piece>| piece.and_then(Piece::keyword).unwrap_or_default().to_string();
        keyword(self.0.last()).ends_with(')')
            && self.0.iter().take(2).any(|it| keyword(Some(it)).ends_with('('))
    }

    pub fn operands(&self) -> impl DoubleEndedIterator<Item = (Slot, &Tree)> {
        self.0.iter().filter_map(|piece| {
            if let Piece::Operand(slot, tree) = piece { Some((*slot, tree)) } else { None }
        })
    }

    /// Those that it binds or assigns. A variable has none.
    pub fn names(&self) -> Vec<(Slot, &str)> {
        let names = self.0.iter().filter_map(|piece| {
            if let Piece::Name(slot, name) = piece { Some((*slot, &**name)) } else { None }
        });
        if let Form::Variable(_) = self.form() { vec![] } else { names.collect() }
    }

    /// Itself, and then all that is inside it.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let tree = waiting.pop()?;
            waiting.extend(tree.operands().rev().map(|(_, operand)| operand));
            Some(tree)
        })
    }

    /// The names of the constructs in it that only the solution knows.
    pub fn constructs(&self) -> BTreeSet<String> {
        self.descendants().filter(|tree| tree.form() == Form::Construct).map(Self::construct).collect()
    }

    /// The expression that it ends in, under any `let`s and the like.
    pub fn last_construct(&self) -> &Self {
        let last = self.operands().next_back().filter(|_| self.form() != Form::Construct);
        last.map_or(self, |(_, last)| last.last_construct())
    }

    pub fn mentions(&self, name: &str) -> bool {
        let is_the_name = |piece: &Piece| matches!(piece, Piece::Name(_, own) if own == name);
        self.descendants().any(|tree| tree.0.iter().any(is_the_name))
    }

    /// The variables that nothing around them can have bound.
    pub fn free_names(&self) -> BTreeSet<&str> {
        self.free_names_with(&BTreeSet::new())
    }

    /// The same, given the places at which a name is used and not bound.
    pub fn free_names_with(&self, uses: &BTreeSet<Slot>) -> BTreeSet<&str> {
        let (used, bound): (Vec<_>, Vec<_>) =
            self.names().into_iter().partition(|(slot, _)| uses.contains(slot));
        let mut free = BTreeSet::from_iter(used.into_iter().map(|(_, name)| name));
        for (_, operand) in self.operands() {
            let is_outside = matches!(self.form(), Form::Let { rhs, .. } if std::ptr::eq(rhs, operand));
            let is_free = |name: &&str| is_outside || bound.iter().all(|(_, own)| own != name);
            free.extend(operand.free_names_with(uses).into_iter().filter(is_free));
        }
        if let Form::Variable(name) = self.form() { [name].into() } else { free }
    }

    /// Its text, with other texts for some of its own pieces, which are given with their positions.
    pub fn written_with(&self, mut change: impl FnMut(usize, &Piece) -> Option<String>) -> String {
        joined(
            self.0
                .iter()
                .enumerate()
                .map(|(at, piece)| (piece, change(at, piece).unwrap_or_else(|| piece.to_string()))),
        )
    }

    /// Its text, with other texts for some of the expressions in it, at any depth.
    pub fn rewritten(&self, change: &mut dyn FnMut(&Self) -> Option<String>) -> String {
        change(self).unwrap_or_else(|| {
            self.written_with(|_, piece| {
                if let Piece::Operand(_, tree) = piece { Some(tree.rewritten(change)) } else { None }
            })
        })
    }

    /// The same for one expression, which must be inside it.
    pub fn replacing(&self, old: &Self, new: &str) -> String {
        self.rewritten(&mut |tree| std::ptr::eq(tree, old).then(|| new.into()))
    }
}

impl Piece {
    fn keyword(&self) -> Option<&str> {
        if let Self::Keyword(word) = self { Some(word) } else { None }
    }
}

/// A bracket is glued to its keyword, since one grammar has `"push("` where another has `"push" "("`.
fn joined<'p>(pieces: impl Iterator<Item = (&'p Piece, String)>) -> String {
    let (mut text, mut before) = (String::new(), None::<&Piece>);
    for (piece, own) in pieces.filter(|(_, own)| !own.is_empty()) {
        let is_glued = before.is_none_or(|before| match (before.keyword(), piece.keyword()) {
            (Some(word), _) if word.ends_with(['(', '[', '{']) => true,
            (word, Some("(" | "[" | "()")) => word.is_none_or(|word| !word.ends_with([',', ';', '='])),
            (_, word) => word.is_some_and(|word| word.starts_with([')', ']', '}', ',', ';'])),
        });
        text += if is_glued { "" } else { " " };
        text += &own;
        before = Some(piece);
    }
    text
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Keyword(text)
            | Self::Number(_, text)
            | Self::Name(_, text)
            | Self::Literal { text, .. } => f.write_str(text),
            Self::Operand(_, tree) => tree.fmt(f),
            Self::NoRepetition(_) => Ok(()),
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.written_with(|_, _| None))
    }
}
