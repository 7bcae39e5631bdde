//! The sound definitions in a program that does not parse.
//!
//! A definition ends at its own `in`. If it has none, it ends before the next line that starts
//! something and is indented no further than the program.

use std::ops::Range;

use super::definitions::{Definitions, Problem, place_of};
use super::unparsed::HomeworkWords;
use crate::error_kind::ErrorKind;
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Family, Feature, Lexeme, Program, Token};

/// No more than these are tried one by one, in a program or in one definition.
const MOST_TRIED: usize = 500;
/// No more places than these are tried for the end of one definition.
const FEW: usize = 20;
/// What makes a whole program of a definition.
const DUMMY_BODY: &str = " in 0";

/// Adds what it can of the program that a text starts with. Gives the number of lines that it took.
pub fn salvage(input: &Input, session: &Session, found: &mut Definitions) -> usize {
    let text = HomeworkWords::new(input, session);
    let said = (found.problems.len(), found.remarks.len());
    let (mut at, mut tried) = (usize::from(text.is(0, "in") || text.is(0, ":")), 0);
    let is_varlang = input.language.family() == Family::Varlang && text.first_binding(at).is_some();
    let opens = |at| if is_varlang { text.first_binding(at).is_some() } else { text.opens(at) };
    // A heading above the program says nothing about its indentation.
    let margin = if opens(at) { text.indentation(0).unwrap_or(0) } else { usize::MAX };
    while opens(at) {
        if tried == MOST_TRIED {
            let title = format!("only {MOST_TRIED} definitions are read of a program that does not parse");
            let place = input.source.span(text.bytes(&(at..at + 1)));
            found.problems.push(Problem::new(
                vec![],
                input.language,
                &place,
                &Diagnostic::new(ErrorKind::Limit, title),
            ));
            return input.source.line_count();
        }
        at = if is_varlang {
            text.varlang_definition(at, margin, found)
        } else {
            text.definition(at, margin, found)
        };
        tried += 1;
    }
    let has_a_body = tried == 0 || text.is(at - 1, "in");
    let end = match () {
        () if is_varlang => text.next_entry(at - 1, margin),
        () if has_a_body => text.body(at, margin, found),
        () => at,
    };
    if tried > 0 && said == (found.problems.len(), found.remarks.len()) {
        let place = place_of(&input.source.span(text.bytes(&(0..1))));
        found
            .remarks
            .push(format!("A program does not parse ({place}). Its definitions count all the same."));
    }
    let line = |word: &Lexeme| input.source.line_of(word.range.start) - 1;
    text.words.get(end).map_or(input.source.line_count(), line).max(1)
}

/// The book's definitions.
impl HomeworkWords<'_> {
    /// Adds the definition at a word, or its problem. Gives the place of what follows it.
    fn definition(&self, at: usize, margin: usize, found: &mut Definitions) -> usize {
        let closer = self.closers[at];
        let end = closer.unwrap_or_else(|| self.next_entry(at, margin));
        let after = |end: usize| end + usize::from(self.is(end, "in"));
        if let Some((program, end)) = self.longest_sound_definition(at..end, margin) {
            found.add(&program);
            if !self.is(end, "in") || end + 1 == self.words.len() {
                let place = place_of(&program.root.span);
                found
                    .remarks
                    .push(format!("A definition has no `in` or no body ({place}). It counts all the same."));
            }
            return after(end);
        }
        let end = if closer.is_none() { self.stolen_closer(at, end).unwrap_or(end) } else { end };
        let broken = self.add_sound_bindings(at..end, found);
        let names = broken.iter().filter_map(|own| own.clone().find_map(|at| self.name(at)));
        self.blame(&(at..after(end)), names.collect(), found);
        after(end)
    }

    /// The definition in some words, and its end. With no `in` it may end at an earlier line, since the
    /// lines that follow it may only try it out.
    fn longest_sound_definition(&self, words: Range<usize>, margin: usize) -> Option<(Program, usize)> {
        let is_open = self.closers[words.start].is_none();
        let sooner = self.line_starts(words.start, margin).take_while(|&start| is_open && start < words.end);
        let mut ends = [words.end].into_iter().chain(Vec::from_iter(sooner.take(FEW)).into_iter().rev());
        ends.find_map(|end| Some((self.parse(&(words.start..end), &[], DUMMY_BODY).ok()?, end)))
    }

    /// Adds a definition without those of its bindings that do not parse. Gives the words of each that it
    /// left out.
    fn add_sound_bindings(&self, words: Range<usize>, found: &mut Definitions) -> Vec<Range<usize>> {
        let all = self.bindings(words.start, words.end);
        if !(2..=MOST_TRIED).contains(&all.len()) {
            return all;
        }
        let fails_alone = |own: &Range<usize>| {
            let before = Vec::from_iter(Some(words.start + 1..own.start).filter(|before| !before.is_empty()));
            self.parse(&(words.start..own.end), &before, DUMMY_BODY).is_err()
        };
        let broken = Vec::from_iter(all.iter().filter(|own| fails_alone(own)).cloned());
        match self.parse(&words, &broken, DUMMY_BODY) {
            Ok(program) if broken.len() < all.len() => {
                found.add(&program);
                broken
            }
            _ => all,
        }
    }

    /// An inner `let` that lacks its `in` takes that of the definition. It is the first `in` after which
    /// a whole program with definitions follows.
    fn stolen_closer(&self, opener: usize, end: usize) -> Option<usize> {
        let mut closers =
            (opener..end).filter(|&at| self.is(at, "in") && self.opens(at + 1) && at + 1 < end).take(FEW);
        closers.find(|&at| self.parse(&(at + 1..end), &[], "").is_ok())
    }

    /// The words of each binding in a definition, from its name on, or from the type before that.
    fn bindings(&self, opener: usize, end: usize) -> Vec<Range<usize>> {
        let is_letrec = self.is(opener, "letrec");
        let (mut starts, mut assignments, mut at) = (vec![opener + 1], 0, opener + 1);
        // The name stands before the `=`, or before the parameters that stand there.
        let mut parameters = opener;
        while at < end && (is_letrec || self.input.language.has_wide_frames()) {
            match self.token(at) {
                _ if self.opens(at) => at = self.closers[at].unwrap_or(end),
                _ if self.assigns(at) => assignments += 1,
                Some(Token::Open) if self.token(at - 1) == Some(Token::Name) => parameters = at,
                Some(Token::Equals) if assignments > 0 => assignments -= 1,
                Some(Token::Equals) => starts.push(if is_letrec { parameters } else { at }.max(1) - 1),
                _ => {}
            }
            at += 1;
        }
        starts.retain(|&start| start > opener && start < end && self.token(start) == Some(Token::Name));
        starts.dedup();
        starts.iter_mut().filter(|_| is_letrec).for_each(|start| *start = self.start_of_type(*start, opener));
        starts.iter().zip(starts.iter().skip(1).chain([&end])).map(|(&start, &end)| start..end).collect()
    }

    /// Where the type before a name starts, or else the name itself.
    fn start_of_type(&self, name: usize, opener: usize) -> usize {
        let mut depth = 0;
        let completes_it = |&at: &usize| {
            depth += i32::from(self.is(at, ")")) - i32::from(self.is(at, "("));
            depth <= 0 && !self.is(at - 1, "listof")
        };
        let start = (opener + 1..name).rev().find(completes_it);
        start.filter(|_| self.input.language.has(Feature::Types)).unwrap_or(name)
    }

    /// Passes over what is no definition. Gives the place of what follows it.
    fn body(&self, at: usize, margin: usize, found: &mut Definitions) -> usize {
        let end = self.next_entry(at, margin);
        let first_end = self.line_starts(at, margin).next().unwrap_or(end);
        // A sound body may have other programs on the lines below it.
        if at < end && (at == 0 || self.parse(&(at..first_end), &[], "").is_err()) {
            self.blame(&(at..end), vec![], found);
        }
        end
    }
}

/// Varlang's definitions.
impl HomeworkWords<'_> {
    /// The place after the parenthesis that closes the one at a word.
    fn after_group(&self, open: usize, end: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |&at: &usize| {
            depth += i32::from(self.is(at, "(")) - i32::from(self.is(at, ")"));
            depth == 0
        };
        (open..end).find(closes).map(|close| close + 1)
    }

    /// The place of the first binding, if `(let (` or `(lete 1 (` starts at a word.
    fn first_binding(&self, at: usize) -> Option<usize> {
        let list = match () {
            () if self.is(at + 1, "let") || self.is(at + 1, "lets") => at + 2,
            () if self.is(at + 1, "lete") && !self.is(at + 2, "(") => at + 3,
            () => return None,
        };
        (self.is(at, "(") && self.is(list, "(")).then_some(list + 1)
    }

    /// Adds the sound bindings of the form at a word. Gives the place of its body.
    fn varlang_definition(&self, at: usize, margin: usize, found: &mut Definitions) -> usize {
        const BODY: &str = ") 0)";
        let (first, end) = (self.first_binding(at).unwrap_or(at + 1), self.next_entry(at, margin));
        let (mut next, mut broken, mut has_sound) = (first, Vec::new(), false);
        for _ in 0..MOST_TRIED {
            if next >= end || !self.is(next, "(") {
                break;
            }
            let own = next..self.after_group(next, end).unwrap_or(end);
            let before = Vec::from_iter(Some(first..next).filter(|before| !before.is_empty()));
            next = own.end;
            match self.parse(&(at..own.end), &before, BODY) {
                Ok(_) => has_sound = true,
                Err(report) => {
                    let (names, place) = (self.name(own.start + 1), self.source().span(self.bytes(&own)));
                    found.problems.push(Problem::new(
                        Vec::from_iter(names),
                        self.input.language,
                        &place,
                        &report,
                    ));
                    broken.push(own);
                }
            }
        }
        if has_sound && let Ok(program) = self.parse(&(at..next), &broken, BODY) {
            found.add(&program);
        }
        next + usize::from(self.is(next, ")"))
    }
}
