//! A loose tree as text in a dialect's own syntax. What needs no change is copied as it was typed.

use std::collections::HashMap;
use std::ops::Range;

use super::spellings::OPPOSITES;
use super::tree::{LooseKind, LooseNode};
use crate::stack::deeper;
use crate::syntax::{Family, Feature, Keyword, Language, Primitive};

pub struct FixWriter<'w> {
    source: &'w str,
    language: Language,
    text: String,
    /// No node is begun once the text has this many bytes.
    limit: usize,
    /// Where the last piece ends in the source, if it was copied from there.
    copied: Option<usize>,
    /// Where the latest node starts in the source.
    begun: Option<usize>,
    /// The comments that are still to be written.
    comments: &'w [Range<usize>],
    /// The type for each missing annotation that has one, by where its name starts in the source.
    types: &'w HashMap<usize, String>,
    /// For each of the others: where its `?` is in the text, and where its name starts in the source.
    blanks: Vec<(usize, usize)>,
    /// Where the types stand that it has made the program keep to, if it is to do that.
    enforced: Option<Vec<Range<usize>>>,
    /// How many of those are around the latest node.
    enforcing: usize,
}

/// A text that still has a `?` for each missing annotation. Its other fields are those of the writer.
pub struct Draft {
    pub text: String,
    pub blanks: Vec<(usize, usize)>,
    pub enforced: Vec<Range<usize>>,
}

impl<'w> FixWriter<'w> {
    pub fn new(source: &'w str, language: Language, types: &'w HashMap<usize, String>, limit: usize) -> Self {
        let (text, blanks, copied, begun, enforced, enforcing) = Default::default();
        Self {
            source,
            language,
            text,
            limit,
            copied,
            begun,
            comments: &[],
            types,
            blanks,
            enforced,
            enforcing,
        }
    }

    pub fn keeping(self, comments: &'w [Range<usize>]) -> Self {
        Self { comments, ..self }
    }

    /// It then writes a type that the dialect has no place for as a call that only a value of that type fits.
    pub fn enforcing_types(self) -> Self {
        Self { enforced: Some(vec![]), ..self }
    }

    pub fn text_of(self, node: &LooseNode) -> String {
        self.draft_of(node).text
    }

    pub fn draft_of(mut self, node: &LooseNode) -> Draft {
        self.write(node);
        Draft { text: self.text, blanks: self.blanks, enforced: self.enforced.unwrap_or_default() }
    }

    /// A binding up to its value, as it stands under a keyword: `letrec f(n) = …`.
    pub fn start_of(mut self, binding: &LooseNode, keyword: Keyword) -> String {
        self.text = format!("{} ", keyword.text());
        self.binding_start(binding, keyword);
        self.text + " …"
    }

    fn push(&mut self, piece: &str) {
        // Two words must not run together where parentheses have gone.
        let joins = |c: char| c.is_alphanumeric() || "-_?".contains(c);
        if self.text.ends_with(joins) && piece.starts_with(joins) {
            self.text.push(' ');
        }
        self.text += piece;
        self.copied = None;
    }

    fn copy(&mut self, range: Range<usize>) {
        let piece = &self.source[range.clone()];
        self.take_comments_before(range.end);
        if self.copied == Some(range.start) {
            self.text += piece;
        } else if piece.is_empty() {
            return;
        } else {
            self.push(piece);
        }
        self.copied = Some(range.end);
    }

    fn take_comments_before(&mut self, place: usize) -> &'w [Range<usize>] {
        let before;
        (before, self.comments) =
            self.comments.split_at(self.comments.partition_point(|comment| comment.end <= place));
        before
    }

    /// Writes the comments that stood between the parts of something that is written anew.
    fn keep_comments_before(&mut self, place: usize) {
        for comment in self.take_comments_before(place) {
            self.push(if self.text.ends_with(char::is_whitespace) { "" } else { " " });
            self.push(&format!("{}\n", &self.source[comment.clone()]));
        }
    }

    /// A part that started a line still does so, if a space or a comment is what comes before it.
    fn keep_line_break_before(&mut self, place: usize) {
        if self.begun.replace(place) == Some(place) {
            return;
        }
        let before = self.source[..place].trim_end_matches([' ', '\t']);
        if before.ends_with('\n') && self.copied != Some(place) && self.text.ends_with([' ', '\n']) {
            self.text.truncate(self.text.trim_end().len());
            self.push(&self.source[before.len() - 1..place]);
            self.copied = Some(place);
        }
    }

    /// Writes a template, in which `$0` stands for the first of some nodes and `$1` for the second.
    fn fill(&mut self, template: &str, nodes: &[&LooseNode]) {
        let mut pieces = template.split('$');
        self.push(pieces.next().unwrap_or_default());
        for piece in pieces {
            self.write(nodes[usize::from(piece.starts_with('1'))]);
            self.push(&piece[1..]);
        }
    }

    fn list(&mut self, before: &str, nodes: &[&LooseNode], between: &str, after: &str) {
        self.push(before);
        for (index, node) in nodes.iter().enumerate() {
            self.push(if index == 0 { "" } else { between });
            self.write(node);
        }
        self.push(after);
    }

    /// Two at a time from the left, as in `-(-(a, b), c)` and `((f a) b)`.
    fn nested(&mut self, opening: &str, nodes: &[&LooseNode], between: &str) {
        self.push(&opening.repeat(nodes.len() - 1));
        self.write(nodes[0]);
        for node in &nodes[1..] {
            self.list(between, &[node], "", ")");
        }
    }

    fn write(&mut self, node: &LooseNode) {
        if self.text.len() >= self.limit {
            return;
        }
        self.keep_comments_before(node.range.start);
        self.keep_line_break_before(node.range.start);
        deeper(|| match (&node.kind, &node.fields()[..]) {
            (LooseKind::Edit(word), _)
                if word.starts_with(char::is_alphabetic) && self.text.ends_with(')') =>
            {
                self.push(&format!(" {word}"))
            }
            (LooseKind::Edit(text), _) => self.push(text),
            (LooseKind::Return, [value]) => self.write(value),
            // A `?` takes over what a type around it says, since that type is left out.
            (LooseKind::Annotation, _)
                if &self.source[node.range.clone()] == "?"
                    && (self.enforcing > 0 || self.types.contains_key(&node.range.start)) =>
            {
                self.annotation(None, node)
            }
            (LooseKind::Procedure, &[head, body])
                if self.enforced.is_some() && head.annotation().is_some() =>
            {
                self.fill("$0 ", &[head]);
                self.with_type(head.annotation(), |writer| writer.write(body));
            }
            _ if node.habit.is_none() => self.as_typed(node),
            (LooseKind::Conditional, &[then, test, otherwise]) => {
                self.fill("if $0 then $1 else ", &[test, then]);
                self.write(otherwise);
            }
            (&LooseKind::Operation(op), operands) => self.operation(op, operands),
            (LooseKind::Call { is_curried: true }, parts) => self.nested("(", parts, " "),
            (LooseKind::Call { .. }, parts) => self.list("(", parts, " ", ")"),
            (LooseKind::Group, [inside]) => self.write(inside),
            (LooseKind::Sequence, _) => {
                self.push("begin ");
                self.as_typed(node);
                self.push(" end");
            }
            (&LooseKind::Assignment(op), &[target, value]) => self.assignment(target, op, value),
            (LooseKind::ProcedureType, [params @ .., result]) => {
                self.list("(", params, " * ", if params.is_empty() { "-> " } else { " -> " });
                self.fill("$0)", &[result]);
            }
            (LooseKind::Parameter, [name]) => {
                self.fill("$0 : ", &[name]);
                self.annotation(node.annotation(), name);
            }
            (LooseKind::Parameters, names) => self.list("(", names, ", ", ")"),
            (LooseKind::Head, [parameters]) => self.list("proc (", &parameters.fields(), ", ", ")"),
            (&LooseKind::Binding { needs, .. }, _)
                if node.has_parameters_after_name() != (needs == Keyword::Letrec)
                    || node.is_misannotated(needs, self.language) =>
            {
                self.binding(node, needs)
            }
            (&LooseKind::Definition { keyword, has_body }, [binding]) => {
                self.push(&format!("{} ", keyword.text()));
                self.binding(binding, keyword);
                self.push(if has_body { " in" } else { "" });
            }
            (&LooseKind::Let(keyword), [parts @ .., body]) => self.let_form(keyword, parts, body),
            _ => self.as_typed(node),
        });
        self.keep_comments_before(node.range.end);
    }

    fn as_typed(&mut self, node: &LooseNode) {
        let mut done = node.range.start;
        for part in &node.parts {
            self.copy(done..part.range.start.max(done));
            self.write(part);
            done = part.range.end.max(done);
            // A word that is left out takes one of the spaces around it along.
            if self.text.ends_with(' ')
                && self.source[done..node.range.end].starts_with(' ')
                && matches!(&part.kind, LooseKind::Edit(text) if text.is_empty())
            {
                self.text.pop();
            }
        }
        self.copy(done..node.range.end);
    }

    fn operation(&mut self, op: &str, operands: &[&LooseNode]) {
        let is_varlang = self.language.family() == Family::Varlang;
        match (op, operands) {
            ("-", [only]) if let Some(digits) = self.digits(only) => self.push(&format!("-{digits}")),
            ("-", [_]) => self.fill(if is_varlang { "(- 0 $0)" } else { "-(0, $0)" }, operands),
            _ if is_varlang => self.list(&format!("({op} "), operands, " ", ")"),
            ("+" | "-" | "*" | "/", _) => self.nested(&format!("{op}("), operands, ", "),
            ("not", _) => self.fill("if $0 then zero?(1) else zero?(0)", operands),
            ("and", [tests @ .., last]) => {
                tests.iter().for_each(|test| self.fill("if $0 then ", &[test]));
                self.list("", &[last], "", &" else zero?(1)".repeat(tests.len()));
            }
            ("or", [tests @ .., last]) => {
                tests.iter().for_each(|test| self.fill("if $0 then zero?(0) else ", &[test]));
                self.write(last);
            }
            _ if let Some((_, opposite)) = OPPOSITES.iter().find(|&&(sign, _)| sign == op) => {
                self.push("if ");
                self.operation(opposite, operands);
                self.push(" then zero?(1) else zero?(0)");
            }
            ("==", [_, right]) if self.digits(right) == Some("0") => self.fill("zero?($0)", operands),
            ("==", [_, right]) if right.kind == LooseKind::Operation("list") && right.fields().is_empty() => {
                self.fill("null?($0)", operands)
            }
            ("==", _) if self.language.has(Feature::Arithmetic) => self.operation("equal?", operands),
            ("==", _) => self.fill("zero?(-($0, $1))", operands),
            ("<", _) => self.operation("less?", operands),
            (">", _) => self.operation("greater?", operands),
            _ => self.list(&format!("{op}("), operands, ", ", ")"),
        }
    }

    /// The spelling of a whole number that has no sign.
    fn digits(&self, node: &LooseNode) -> Option<&'w str> {
        Some(&self.source[node.ungrouped().range.clone()])
            .filter(|typed| typed.bytes().all(|byte| byte.is_ascii_digit()))
    }

    fn assignment(&mut self, target: &LooseNode, op: Option<&str>, value: &LooseNode) {
        if let (LooseKind::Operation(side @ ("left" | "right")), [pair]) =
            (&target.kind, &target.fields()[..])
        {
            return self.fill(&format!("set{side} $0 = $1"), &[pair, value]);
        }
        let has_references = self.language.has(Feature::References);
        let old = if has_references { "deref($0)" } else { "$0" };
        let new = match op {
            None => "$1".into(),
            // Without `+`, the book adds by subtracting the negative.
            Some("+") if !self.language.has_primitive(Primitive::Add) => match self.digits(value) {
                Some(digits) => format!("-({old}, -{digits})"),
                None => format!("-({old}, -(0, $1))"),
            },
            Some(op) => format!("{op}({old}, $1)"),
        };
        self.fill(
            &if has_references { format!("setref($0, {new})") } else { format!("set $0 = {new}") },
            &[target, value],
        );
    }

    /// A name's annotation as it was typed, or else the type that has been inferred for it, or else `?`.
    fn annotation(&mut self, typed: Option<&LooseNode>, name: &LooseNode) {
        match (typed, self.types.get(&name.range.start)) {
            (Some(typed), _) => self.write(typed),
            (None, Some(inferred)) => self.push(inferred),
            (None, None) => {
                self.push("?");
                self.blanks.push((self.text.len() - 1, name.range.start));
            }
        }
    }

    /// All of a binding that comes before its value, or before the body of its procedure.
    fn binding_start(&mut self, binding: &LooseNode, keyword: Keyword) {
        let name = binding.fields()[0];
        if keyword == Keyword::Letrec && self.language.has(Feature::Types) {
            self.annotation(binding.result_type(), name);
            self.push(" ");
        }
        self.write(name);
        match binding.procedure() {
            Some((parameters, _)) if keyword == Keyword::Letrec => {
                self.list("(", &parameters.fields(), ", ", ") =")
            }
            Some((parameters, _)) => self.list(" = proc (", &parameters.fields(), ", ", ")"),
            None => self.push(" ="),
        }
    }

    fn binding(&mut self, binding: &LooseNode, keyword: Keyword) {
        let (name, value) = (binding.fields()[0], binding.fields()[binding.fields().len() - 1]);
        let is_letrec = keyword == Keyword::Letrec;
        let is_of_result =
            binding.has_parameters_after_name() || (is_letrec && binding.result_type().is_some());
        let of_all = binding.annotation().filter(|_| !is_of_result && self.enforced.is_some());
        if of_all.is_some() && !is_letrec {
            self.fill("$0 = ", &[name]);
            return self.with_type(of_all, |writer| writer.write(value));
        }
        self.binding_start(binding, keyword);
        self.push(" ");
        if of_all.is_some() {
            // A `letrec`'s procedure is in the scope of its own name.
            let name = &self.source[name.range.clone()];
            self.push(&format!("let {name} = "));
            self.with_type(of_all, |writer| writer.push(name));
            self.push(" in ");
        }
        let Some((_, body)) = binding.procedure() else { return self.write(value) };
        // A `letrec` has the type of its result in front. Any other place for one is left out.
        let of_result = match binding.has_parameters_after_name() {
            true => binding.annotation().filter(|_| !is_letrec),
            false => value.ungrouped().fields()[0].annotation(),
        };
        self.with_type(of_result, |writer| writer.write(body));
    }

    /// Writes an expression, and makes it keep to a type if it has one and types are being enforced.
    fn with_type(&mut self, annotation: Option<&LooseNode>, write: impl FnOnce(&mut Self)) {
        let Some((annotation, enforced)) = annotation.zip(self.enforced.as_mut()) else { return write(self) };
        enforced.push(annotation.range.clone());
        self.fill("(proc (t : $0) t ", &[annotation]);
        self.enforcing += 1;
        write(self);
        self.enforcing -= 1;
        self.push(")");
    }

    /// Without `let*`, it nests one `let` in another.
    fn let_form(&mut self, keyword: Keyword, parts: &[&LooseNode], body: &LooseNode) {
        let is_nested = keyword == Keyword::LetStar && !self.language.has(Feature::LetStar);
        let keyword = if is_nested { Keyword::Let } else { keyword };
        let (key, bindings) = parts.split_at(usize::from(keyword == Keyword::Lete));
        let frames = if is_nested { bindings.chunks(1).collect() } else { vec![bindings] };
        let is_varlang = self.language.family() == Family::Varlang;
        for frame in &frames {
            self.push(&format!("{}{} ", if is_varlang { "(" } else { "" }, keyword.text()));
            key.iter().for_each(|key| self.fill("$0 ", &[key]));
            self.push(if is_varlang { "(" } else { "" });
            for (index, binding) in frame.iter().enumerate() {
                self.push(if index == 0 { "" } else { " " });
                if is_varlang {
                    self.list("(", &binding.fields(), " ", ")")
                } else {
                    self.binding(binding, keyword)
                }
            }
            self.push(if is_varlang { ") " } else { " in " });
        }
        self.write(body);
        self.push(&")".repeat(if is_varlang { frames.len() } else { 0 }));
    }
}
