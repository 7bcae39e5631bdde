//! Random programs, made of the constructs that an interpreter has.
//!
//! A name always stands for one sort of value, and each sort has few names. So names often hide each other, and
//! a misreading that finds the wrong binding gives a wrong number, and not an error.

use fastrand::Rng;

use super::construct::Construct::{self, *};
use super::reference::{Reference, Sample};
use crate::models::Misreading;

/// A sort is written as its letter: a number, a test, a statement, a reference, a pair, a list, or a procedure.
/// `F` takes a number, `H` two, `T` none, and `M` an `F`. `K` takes a number and gives an `F`.
type Sort = char;

fn names_of(sort: Sort) -> &'static str {
    match sort {
        'N' => "abc",
        'F' => "fg",
        'R' => "rs",
        'P' => "pq",
        'B' => "d",
        'L' => "l",
        'H' => "h",
        'K' => "k",
        'M' => "m",
        'T' => "t",
        _ => "",
    }
}

/// A sort, how often this form is chosen for it, what the form needs, and its text. In the text:
/// - `<N>` is an expression of that sort, and `<Nab>` is one that also sees the names for `$a` and `$b`;
/// - `$a` is a new name of the sort that `a` has, and differs from the one for `$b`;
/// - `@N` is a name in scope, and `#` a small number.
type Form = (Sort, usize, &'static [Construct], &'static str);

const FORMS: &[Form] = &[
    ('N', 10, &[Diff], "-(<N>, <N>)"),
    ('N', 3, &[If], "if <B> then <N> else <N>"),
    ('N', 9, &[Let], "let $a = <N> in <Na>"),
    ('N', 1, &[Let, If, StoredTest], "let $d = <B> in <Nd>"),
    ('N', 6, &[Let, Proc], "let $f = <F> in <Nf>"),
    ('N', 4, &[Let, Proc, Call], "let $f = <F> in let $a = <N> in ($f <Na>)"),
    ('N', 1, &[Let, Proc], "let $k = <K> in <Nk>"),
    ('N', 7, &[Call], "(<F> <N>)"),
    ('N', 1, &[Call, Proc], "(<M> <F>)"),
    ('N', 2, &[Letrec], "letrec $f($a) = <Na> in <Nf>"),
    (
        'N',
        2,
        &[Letrec, If, Diff],
        "letrec $f($a) = if zero?($a) then <Na> else -(($f -($a, 1)), <Na>) in ($f #)",
    ),
    ('N', 6, &[WideLet], "let $a = <N> $b = <N> in <Nab>"),
    ('N', 1, &[WideLet], "let $a = <N> $b = <N> $c = <N> in <Nabc>"),
    ('N', 3, &[WideProc], "(<H> <N> <N>)"),
    ('N', 1, &[WideProc], "let $h = <H> in <Nh>"),
    ('N', 1, &[NoParameters], "let $t = <T> in <Nt>"),
    ('N', 1, &[NoParameters], "(<T>)"),
    (
        'N',
        1,
        &[WideLetrec],
        "letrec $h($a, $b) = if zero?($a) then <Nab> else ($h -($a, 1) <Nab>) in ($h # <N>)",
    ),
    ('N', 1, &[MutualLetrec], "letrec $f($a) = ($g <Na>) $g($b) = <Nb> in <Nfg>"),
    ('N', 1, &[MutualLetrec], "letrec $f($a) = <Na> $g($b) = ($f <Nb>) in <Nfg>"),
    ('N', 3, &[Add], "+(<N>, <N>)"),
    ('N', 2, &[Multiply], "*(<N>, <N>)"),
    ('N', 1, &[Add1], "add1(<N>)"),
    ('N', 1, &[Sub1], "sub1(<N>)"),
    ('N', 1, &[Minus], "minus(<N>)"),
    ('N', 1, &[Divide], "/(<N>, #)"),
    ('N', 3, &[Car], "car(<L>)"),
    ('N', 1, &[Car], "let $l = <L> in <Nl>"),
    ('N', 2, &[Cond], "cond <B> ==> <N> <B> ==> <N> zero?(0) ==> <N> end"),
    ('N', 3, &[LetStar], "let* $a = <N> $b = <Na> in <Nab>"),
    ('N', 2, &[Unpack, Cons], "unpack $a $b = cons(<N>, cons(<N>, emptylist)) in <Nab>"),
    ('N', 12, &[Set], "begin <S>; <N> end"),
    ('N', 3, &[Set], "begin <S>; <S>; <N> end"),
    ('N', 3, &[Set, Proc], "(proc ($a) begin set $a = <Na>; <Na> end <N>)"),
    ('N', 12, &[SetRef], "begin <S>; <N> end"),
    ('N', 3, &[SetRef], "begin <S>; <S>; <N> end"),
    ('N', 12, &[NewRef], "let $r = <R> in <Nr>"),
    ('N', 12, &[Deref], "deref(<R>)"),
    ('N', 6, &[NewPair], "let $p = <P> in <Np>"),
    ('N', 4, &[Left], "left(<P>)"),
    ('N', 4, &[Right], "right(<P>)"),
    ('N', 10, &[Try], "try <N> catch ($a) <Na>"),
    ('N', 5, &[Raise], "raise <N>"),
    ('B', 4, &[IsZero], "zero?(<N>)"),
    ('B', 1, &[IsEqual], "equal?(<N>, <N>)"),
    ('B', 1, &[IsGreater], "greater?(<N>, <N>)"),
    ('B', 1, &[IsLess], "less?(<N>, <N>)"),
    ('B', 1, &[IsNull], "null?(<L>)"),
    ('F', 6, &[Proc], "proc ($a) <Na>"),
    ('F', 2, &[Proc, Let], "let $a = <N> in <Fa>"),
    ('F', 2, &[Proc], "(<K> <N>)"),
    ('F', 1, &[Letrec], "letrec $f($a) = <Na> in $f"),
    ('K', 1, &[Proc], "proc ($a) <Fa>"),
    ('M', 1, &[Proc], "proc ($f) ($f <Nf>)"),
    ('H', 1, &[WideProc], "proc ($a, $b) <Nab>"),
    ('T', 1, &[NoParameters], "proc () <N>"),
    ('L', 3, &[Cons], "cons(<N>, emptylist)"),
    ('L', 3, &[Cons], "cons(<N>, <L>)"),
    ('L', 2, &[List], "list(#, #, #)"),
    ('L', 2, &[ListOfExpressions], "list(<N>, <N>)"),
    ('L', 2, &[Cdr], "cdr(<L>)"),
    ('S', 4, &[Set], "set @N = <N>"),
    ('S', 1, &[Set], "set @P = <P>"),
    ('S', 4, &[SetRef], "setref(<R>, <N>)"),
    ('S', 2, &[SetLeft], "setleft <P> = <N>"),
    ('S', 2, &[SetRight], "setright <P> = <N>"),
    ('S', 1, &[Call], "(@F <N>)"),
    ('R', 1, &[NewRef], "newref(<N>)"),
    ('P', 1, &[NewPair], "newpair(<N>, <N>)"),
];

const LONGEST: usize = 240;
const TRIES: usize = 12;

pub struct Generator<'r> {
    reference: &'r Reference,
    forms: Vec<&'static Form>,
    misreadings: Vec<&'static Misreading>,
    rng: Rng,
}

impl<'r> Generator<'r> {
    pub fn new(reference: &'r Reference, seed: u64) -> Self {
        let is_possible =
            |(_, _, needs, _): &&Form| needs.iter().all(|need| reference.constructs.contains(need));
        let forms = FORMS.iter().filter(is_possible).collect();
        Self { reference, forms, misreadings: reference.misreadings().collect(), rng: Rng::with_seed(seed) }
    }

    /// Few random programs show a misreading, so one that some misreading changes is looked for.
    pub fn sample(&mut self) -> Option<Sample> {
        let (target, mut found) = (self.rng.choice(&self.misreadings).copied(), None);
        for _ in 0..TRIES {
            let depth = self.rng.usize(2..=4);
            let text = self.expression('N', "", depth).filter(|text| text.len() <= LONGEST);
            let Some(sample) = text.and_then(|text| self.reference.sample(&text)) else { continue };
            let misread = target.map(|target| self.reference.read_as(target.reading(), &sample.program));
            if misread.is_none_or(|outcome| outcome.as_ref() != Ok(&sample.expected)) {
                return Some(sample);
            }
            found = Some(sample);
        }
        found
    }

    /// It fails if a form needs a name that is not in scope. At depth 0 it ends as soon as its sort allows.
    fn expression(&mut self, sort: Sort, scope: &str, depth: usize) -> Option<String> {
        let is_leaf = depth == 0 || self.rng.u8(..) < if sort == 'N' { 20 } else { 160 };
        match self.name_in(scope, sort).filter(|_| is_leaf && (sort != 'N' || self.rng.u8(..) < 200)) {
            Some(name) => return Some(name.into()),
            None if is_leaf && sort == 'N' => return Some(self.number()),
            None => {}
        }
        let forms = Vec::from_iter(self.forms.iter().copied().filter(|form| form.0 == sort));
        let forms = forms.iter().flat_map(|&&(_, weight, _, text)| std::iter::repeat_n(text, weight));
        let forms = Vec::from_iter(forms.filter(|text| depth > 0 || !text.contains(&format!("<{sort}"))));
        (0..3).find_map(|_| {
            let form = self.rng.choice(&forms)?;
            self.filled(form, scope, depth.saturating_sub(1))
        })
    }

    fn name_in(&mut self, scope: &str, sort: Sort) -> Option<char> {
        self.rng.choice(Vec::from_iter(scope.chars().filter(|&name| names_of(sort).contains(name))))
    }

    fn number(&mut self) -> String {
        let least = if self.reference.constructs.contains(&Negative) { -2 } else { 0 };
        self.rng.i8(least..=9).to_string()
    }

    fn filled(&mut self, form: &str, scope: &str, depth: usize) -> Option<String> {
        let turn = self.rng.usize(..6);
        let new_name = |letter: char| {
            let names = "NFRPBLHKMT".chars().map(names_of).find(|names| names.contains(letter))?;
            names.chars().cycle().nth(names.find(letter)? + turn)
        };
        let (mut text, mut rest) = (String::new(), form.chars());
        while let Some(next) = rest.next() {
            match next {
                '<' => {
                    let sort = rest.next()?;
                    let seen = rest.by_ref().take_while(|&letter| letter != '>').filter_map(new_name);
                    let scope = String::from_iter(scope.chars().chain(seen));
                    text += &self.expression(sort, &scope, depth)?;
                }
                '$' => text.push(new_name(rest.next()?)?),
                '@' => text.push(self.name_in(scope, rest.next()?)?),
                '#' => text += &self.rng.u8(1..=3).to_string(),
                other => text.push(other),
            }
        }
        Some(text)
    }
}
