//! Finding out what an interpreter parses, how it spells that, and so which dialect it is.

use super::examinee::Examinee;
use super::interpreter::Reply;
use super::programs::{Construct, Constructs, NAMES, Respelling, Spelling, parsed, without_begin};
use crate::report::Diagnostic;
use crate::syntax::{Addition, Dialect, Feature, Language, Program};

/// What is known of an interpreter before any program runs.
#[derive(Default)]
pub struct Clues {
    pub folders_dialect: Option<Dialect>,
    /// Whether it translates a program before it runs it.
    pub translates: bool,
    /// The words and signs of its grammar, if it is in Racket.
    pub keywords: Option<Vec<String>>,
}

/// What a dialect was chosen by.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Folder,
    Syntax,
    /// By its syntax, and by a guess at the way of passing operands that was meant.
    Passing,
}

#[derive(Default)]
pub struct Grammar {
    pub has: Constructs,
    /// Each with the probe that it refuses, and its reply.
    pub lacks: Vec<(Construct, Program, Reply)>,
}

pub struct Prober<'p, 'e> {
    examinee: &'p mut Examinee<'e>,
    pub spelling: Spelling,
}

enum Verdict {
    Parses(Reply),
    Lacks(Program, Reply),
    /// The language has no such construct, or the interpreter could not be asked.
    Untried,
}

impl<'p, 'e> Prober<'p, 'e> {
    /// Starts by finding the names that the interpreter reserves.
    pub fn new(examinee: &'p mut Examinee<'e>, language: Language) -> Result<Self, Diagnostic> {
        let mut prober = Self { examinee, spelling: Spelling::default() };
        let all = String::from_iter(NAMES.map(|name| format!("let {name} = 1 in ")));
        if !prober.has_value(&format!("{all}1"), language)?
            && prober.has_value("let aa = 1 in 1", language)?
        {
            for name in NAMES {
                if !prober.has_value(&format!("let {name} = 1 in 1"), language)? {
                    prober.spelling.reserved.push(name);
                }
            }
        }
        Ok(prober)
    }

    fn reply_to(&mut self, text: &str, language: Language) -> Result<Option<Reply>, Diagnostic> {
        let program = parsed(&self.spelling.renamed(text), language);
        program.map(|program| self.examinee.ask(&program, &self.spelling)).transpose()
    }

    fn has_value(&mut self, text: &str, language: Language) -> Result<bool, Diagnostic> {
        Ok(matches!(self.reply_to(text, language)?, Some(Reply::Value(_))))
    }

    pub fn grammar(&mut self, language: Language) -> Result<Grammar, Diagnostic> {
        let mut grammar = Grammar::default();
        for construct in Construct::ALL {
            match self.probe(construct, language)? {
                Verdict::Parses(_) => drop(grammar.has.insert(construct)),
                Verdict::Lacks(program, reply) => grammar.lacks.push((construct, program, reply)),
                Verdict::Untried => {}
            }
        }
        Ok(grammar)
    }

    fn probe(&mut self, construct: Construct, language: Language) -> Result<Verdict, Diagnostic> {
        let verdict = self.probe_as_spelt(construct, language)?;
        let other = Respelling::of(construct).filter(|other| !self.spelling.respellings.contains(other));
        let (Verdict::Lacks(..), Some(other)) = (&verdict, other) else { return Ok(verdict) };
        self.spelling.respellings.push(other);
        match self.probe_as_spelt(construct, language)? {
            parses @ Verdict::Parses(_) => Ok(parses),
            _ => {
                self.spelling.respellings.pop();
                Ok(verdict)
            }
        }
    }

    fn probe_as_spelt(&mut self, construct: Construct, language: Language) -> Result<Verdict, Diagnostic> {
        let mut refusal = None;
        for probe in construct.probes() {
            let uses_it = |program: &Program| {
                Construct::all_in(&program.root).is_some_and(|all| all.contains(&construct))
            };
            let Some(program) = parsed(&self.spelling.renamed(probe), language).filter(uses_it) else {
                continue;
            };
            let reply = self.examinee.ask(&program, &self.spelling)?;
            let parses = match &reply {
                Reply::NotRun(_) if self.examinee.exhaustion().is_some() => return Ok(Verdict::Untried),
                Reply::Syntax(_) => false,
                _ if self.is_read_as_a_variable(construct, &reply)? => false,
                Reply::Failure(_) => self.parses_unevaluated(probe, language)?,
                Reply::Value(_) | Reply::Error(_) | Reply::Timeout(_) | Reply::NotRun(_) => true,
            };
            if parses {
                return Ok(Verdict::Parses(reply));
            }
            refusal.get_or_insert(Verdict::Lacks(program, reply));
        }
        Ok(refusal.unwrap_or(Verdict::Untried))
    }

    /// Whether a probe's reply is only that to a word which is unbound. Some parsers stop reading after the word,
    /// and to some, `-5` is such a word.
    fn is_read_as_a_variable(&mut self, construct: Construct, reply: &Reply) -> Result<bool, Diagnostic> {
        let (word, plain) = (construct.name(), Dialect::Let.into());
        let is_reserved = |prober: &mut Self| -> Result<bool, Diagnostic> {
            Ok(prober.has_value("let aa = 1 in 1", plain)?
                && !prober.has_value(&format!("let {word} = 1 in 1"), plain)?)
        };
        Ok(match construct {
            Construct::Negative => !matches!(reply, Reply::Value(_)) && self.has_value("7", plain)?,
            // A command with no parser reserves no word.
            Construct::EmptyList if reply.is("1") && self.has(Construct::IsNull, Dialect::Extended)? => false,
            Construct::EmptyList => !is_reserved(self)?,
            _ if reply.answer().is_some() && !self.unbound_has_a_value()? => false,
            _ => self.reply_to(word, plain)?.as_ref() == Some(reply) && !is_reserved(self)?,
        })
    }

    fn unbound_has_a_value(&mut self) -> Result<bool, Diagnostic> {
        self.has_value("unbound", Dialect::Let.into())
    }

    /// A program that fails has parsed if it does no harm in a place that is never evaluated.
    fn parses_unevaluated(&mut self, probe: &str, language: Language) -> Result<bool, Diagnostic> {
        Ok(self.has_value(&format!("if zero?(1) then {probe} else 1"), language)?
            || self.has_value(&format!("let f = proc (z) -({probe}, 1) in 1"), language)?)
    }

    /// Whether it surely has a construct. An error tells nothing if a syntax error would look the same.
    fn has(&mut self, construct: Construct, language: impl Into<Language>) -> Result<bool, Diagnostic> {
        Ok(match self.probe(construct, language.into())? {
            Verdict::Parses(Reply::Error(_) | Reply::Failure(_)) => self.examinee.tells_syntax_errors,
            verdict => matches!(verdict, Verdict::Parses(_)),
        })
    }

    /// Whether it has some construct that one language has and a smaller one has not. The larger one's trees have
    /// other shapes, so from a command only a value is evidence.
    fn goes_beyond(
        &mut self,
        smaller: impl Into<Language>,
        larger: impl Into<Language>,
        clues: &Clues,
    ) -> Result<bool, Diagnostic> {
        let (smaller, larger) = (smaller.into(), larger.into());
        for construct in Construct::ALL {
            if matches!(self.probe(construct, smaller)?, Verdict::Untried)
                && let Verdict::Parses(reply) = self.probe(construct, larger)?
                && (clues.keywords.is_some() || matches!(reply, Reply::Value(_)))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The smallest language with all that it parses, or else the folder's if that has more. With it comes the
    /// reason for the choice.
    pub fn choose(&mut self, clues: &Clues) -> Result<(Language, Reason), Diagnostic> {
        let by_syntax = Language::from(self.by_syntax(clues)?);
        let named = clues.folders_dialect.map(Language::from).filter(|&named| extends(named, by_syntax));
        let (language, reason) = match named {
            Some(named) => (named, Reason::Folder),
            None if by_syntax.passing().is_some() => {
                (self.by_passing()?.map_or(by_syntax, Language::from), Reason::Passing)
            }
            None => (by_syntax, Reason::Syntax),
        };
        Ok((self.with_exercises(language, clues)?, reason))
    }

    /// A language with those additions of which the interpreter has some part. A larger dialect, or `extras`, takes
    /// their place if it has just those.
    fn with_exercises(&mut self, language: Language, clues: &Clues) -> Result<Language, Diagnostic> {
        const OF_CHAPTER_3: [Addition; 4] =
            [Addition::Several, Addition::Arithmetic, Addition::Lists, Addition::Cond];
        let mut larger = language;
        for addition in OF_CHAPTER_3 {
            if self.goes_beyond(language, language.with(addition), clues)? {
                larger = larger.with(addition);
            }
        }
        let has_all =
            larger != language && OF_CHAPTER_3.into_iter().all(|addition| larger.with(addition) == larger);
        let is_letrec = language.dialect == Dialect::Letrec;
        Ok(match () {
            () if has_all && is_letrec => Dialect::Extended.into(),
            () if has_all && language.with_extras(true) != language => language.with_extras(true),
            () if is_letrec
                && larger.has(Feature::Nary)
                && !self.goes_beyond(Dialect::Multi, Dialect::Extended, clues)? =>
            {
                Dialect::Multi.into()
            }
            () => larger,
        })
    }

    fn by_syntax(&mut self, clues: &Clues) -> Result<Dialect, Diagnostic> {
        Ok(match () {
            () if self.has(Construct::Try, Dialect::Exceptions)? => Dialect::Exceptions,
            () if self.has(Construct::Set, Dialect::ImplicitRefs)? => {
                match self.has(Construct::NewPair, Dialect::MutablePairs)? {
                    true => Dialect::MutablePairs,
                    false => Dialect::ImplicitRefs,
                }
            }
            () if self.has(Construct::NewRef, Dialect::ExplicitRefs)? => Dialect::ExplicitRefs,
            () if clues.translates => Dialect::Lexaddr,
            () if self.has(Construct::Letrec, Dialect::Letrec)? => Dialect::Letrec,
            () if self.has(Construct::Proc, Dialect::Proc)? => Dialect::Proc,
            () => Dialect::Let,
        })
    }

    /// The dialect, unless it passes operands by value. Each sign is a value that no other way of passing gives.
    /// There are several, so that one fault does not hide them all.
    fn by_passing(&mut self) -> Result<Option<Dialect>, Diagnostic> {
        const BY_NAME: &[&str] = &["let a = 1 in (proc (z) begin z; set a = 2; z end -(a, 0))"];
        const LAZY: &[&str] =
            &["let a = 1 in (proc (z) begin set a = 2; z end -(a, 0))", "(proc (z) 2 (1 1))"];
        const SHARED: &[&str] = &[
            "let a = 1 in (proc (z) begin set a = 2; z end a)",
            "let a = 1 in begin (proc (z) set z = 2 a); a end",
        ];
        let language = Dialect::ImplicitRefs.into();
        for (signs, dialect) in
            [(BY_NAME, Dialect::CallByName), (LAZY, Dialect::CallByNeed), (SHARED, Dialect::CallByReference)]
        {
            for program in signs.iter().filter_map(|sign| parsed(sign, language)) {
                for text in [&program.source().text, &without_begin(&program.root)] {
                    if self.reply_to(text, language)?.is_some_and(|reply| reply.is("2")) {
                        return Ok(Some(dialect));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// Whether a folder's dialect has all that the interpreter parses, and is of the same chapter.
fn extends(named: Language, by_syntax: Language) -> bool {
    named.includes(by_syntax) && named.dialect.chapter() == by_syntax.dialect.chapter()
}
