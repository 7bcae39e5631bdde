//! What the views `calc` and `cont` are both made of: a chain of equations, and the book's notation in them.

use std::ops::Range;

use crate::eval::{Procedure, Value};
use crate::markup::{RenderOptions, Style, Text, TextBuffer};
use crate::syntax::Lambda;
use crate::trace::{FrameId, Trace};
use crate::view::drawing::Formula;
use crate::view::formatter::RunFormatter;

/// The operands shown on each side of the current one.
const NEIGHBOURS: usize = 4;

pub enum EquationLine {
    First(Text),
    /// What follows an `=`.
    Equals(Text),
    Continued(Text),
    /// Gives something its name, or remarks on the next equation.
    Aside(Text),
}

pub fn show(lines: Vec<EquationLine>, out: &mut TextBuffer) {
    let mut equations: Vec<Vec<Text>> = Vec::new();
    for line in lines {
        match (line, equations.last_mut()) {
            (EquationLine::Continued(text), Some(last)) => last.push(Text::plain("  ").append(&text)),
            (EquationLine::Aside(text), _) => equations.push(vec![Text::plain("    ").append(&text)]),
            (EquationLine::Equals(text), _) => {
                equations.push(vec![Text::styled(Style::Heading, "= ").append(&text)])
            }
            (EquationLine::First(text) | EquationLine::Continued(text), _) => {
                equations.push(vec![Text::plain("  ").append(&text)])
            }
        }
    }
    out.excerpt(equations.len(), |index| std::mem::take(&mut equations[index]));
}

pub(super) struct EquationChain {
    options: RenderOptions,
    pub lines: Vec<EquationLine>,
    /// The last equation, which the next may turn out to repeat.
    last: Vec<Text>,
}

impl EquationChain {
    pub fn new(options: RenderOptions) -> Self {
        Self { options, lines: vec![], last: vec![] }
    }

    pub fn equate(&mut self, formula: &Formula) {
        let laid_out = formula.lay_out(self.options, self.options.width - 2);
        if laid_out == self.last {
            return;
        }
        let lead = if self.last.is_empty() { EquationLine::First } else { EquationLine::Equals };
        let mut texts = laid_out.iter().cloned();
        self.lines.extend(texts.next().map(lead).into_iter().chain(texts.map(EquationLine::Continued)));
        self.last = laid_out;
    }

    /// The next formula is not equal to the last, and starts a chain of its own.
    pub fn start_anew(&mut self) {
        self.last.clear();
    }

    pub fn name(&mut self, definitions: &[Text]) {
        definitions
            .iter()
            .for_each(|definition| self.remark(Text::styled(Style::Dim, "where ").append(definition)));
    }

    pub fn remark(&mut self, text: Text) {
        self.lines.extend(
            self.options
                .transliterate(text)
                .wrapped(self.options.width - 4)
                .into_iter()
                .map(EquationLine::Aside),
        );
    }
}

pub(super) fn word(text: impl AsRef<str>) -> Formula {
    Formula::Word(Text::plain(text))
}

pub(super) fn apply(head: &str, items: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::group(
        Text::plain("(").append_styled(Style::Keyword, head).append_plain(" "),
        items,
        Text::plain(")"),
    )
}

/// The items near `current`, with `…` for the others.
pub(super) fn around(current: usize, count: usize, item: impl FnMut(usize) -> Formula) -> Vec<Formula> {
    let shown: Range<usize> = if count <= 2 * NEIGHBOURS {
        0..count
    } else {
        current.saturating_sub(NEIGHBOURS)..count.min(current + NEIGHBOURS)
    };
    let (before, after) = ((shown.start > 0).then(|| word("…")), (shown.end < count).then(|| word("…")));
    before.into_iter().chain(shown.map(item)).chain(after).collect()
}

/// Writes the things of a run as formulas.
pub(super) struct FormulaWriter<'t> {
    pub trace: &'t Trace,
    pub formatter: RunFormatter<'t>,
    /// The characters of an expression between `«` and `»`.
    pub max_chars: usize,
}

impl<'t> FormulaWriter<'t> {
    pub fn new(trace: &'t Trace, options: RenderOptions) -> Self {
        Self {
            trace,
            formatter: RunFormatter::of(trace),
            max_chars: options.width.saturating_sub(26).max(12),
        }
    }

    pub fn frame(&self, id: FrameId) -> Formula {
        Formula::Word(self.formatter.frame(id))
    }

    pub fn value(&self, value: &Value) -> Formula {
        match value {
            Value::Proc(closure) => {
                let saved = self.formatter.saved_frame(closure).map(|frame| self.frame(frame));
                apply("procedure", self.lambda(closure.lambda()).chain(saved))
            }
            _ => Formula::Word(self.formatter.value(value, self.max_chars)),
        }
    }

    /// `z «-(z, x)»`
    pub fn lambda(&self, lambda: &Lambda) -> impl Iterator<Item = Formula> + use<> {
        let params = lambda.show_params(self.max_chars);
        let params = if lambda.params.decls.len() == 1 {
            params.trim_matches(['(', ')', ' '])
        } else {
            params.trim_end()
        };
        let params = (self.formatter.has_names() && !params.is_empty())
            .then(|| Formula::Word(Text::styled(Style::Name, params)));
        params
            .into_iter()
            .chain([Formula::Quoted(self.formatter.printer(self.max_chars).print(&lambda.body))])
    }
}
