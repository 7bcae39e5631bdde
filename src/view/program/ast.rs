//! The `ast` tool: the tree under the course's constructor names, as an outline, an S-expression or JSON.

use serde_json::Value as Json;

use crate::markup::{Style, Text, TextBuffer};
use crate::stack::deeper;
use crate::syntax::grammar::{
    Field, ProductionUse, production_of, written, written_annotation, written_type,
};
use crate::syntax::pattern::{Symbol, symbols};
use crate::syntax::{Exp, Expr, ExprKind, Family, Language, Notation, Printer, Program, Reference};
use crate::view::drawing::Outline;

/// One argument of a constructor.
enum ConstructorArgument<'e> {
    Atom(Text),
    Part(&'e Exp),
    List(Vec<ConstructorArgument<'e>>),
}

fn arguments(expr: &Exp, language: Language) -> Vec<ConstructorArgument<'_>> {
    let written = written(expr, language, false);
    // Where there can be several of a thing they are a list, but for the operands of Varlang.
    let has_lists = written.production.repeats_in(language)
        || (language.has_wide_frames() && !matches!(expr.kind, ExprKind::Prim { .. }));
    AstBuilder { expr, language, has_lists }
        .arguments(written.pattern(), written.fields)
        .into_iter()
        .flatten()
        .collect()
}

/// In the book's grammar, the target of a `set` is a name and not an expression.
fn is_target(part: &Exp, whole: &Exp) -> bool {
    matches!(&whole.kind, ExprKind::Set { target, .. } if Exp::ptr_eq(target, part))
}

struct AstBuilder<'e> {
    expr: &'e Exp,
    language: Language,
    has_lists: bool,
}

impl<'e> AstBuilder<'e> {
    /// The arguments that each field makes. As in the book's parser generator, a repetition makes
    /// a list for each field inside it.
    fn arguments(&self, pattern: &'static str, fields: Vec<Field<'e>>) -> Vec<Vec<ConstructorArgument<'e>>> {
        let places = symbols(pattern).filter(Symbol::takes_a_field);
        places.zip(fields).map(|(symbol, field)| self.argument(&symbol, field)).collect()
    }

    fn argument(&self, symbol: &Symbol, field: Field<'e>) -> Vec<ConstructorArgument<'e>> {
        use ConstructorArgument::{Atom, List, Part};
        match (field, symbol) {
            (Field::Leaf, _) => vec![Atom(self.leaf())],
            (Field::Part(part), _) if is_target(part, self.expr) => {
                vec![Atom(Text::styled(Style::Name, part.name().map_or("", |name| name)))]
            }
            (Field::Part(part), _) => vec![Part(part)],
            (Field::Number(number), _) => {
                let constant = Expr::new(ExprKind::Const(number.clone()), self.expr.span.clone());
                vec![Atom(Printer::new(Notation::named(self.language), usize::MAX).print(&constant))]
            }
            (Field::Name(decl), _) => {
                vec![Atom(Text::styled(Style::Name, decl.name.as_deref().unwrap_or_default()))]
            }
            (Field::Annotation(annotation), _) => {
                vec![self.constructed(written_annotation(annotation, self.language))]
            }
            (Field::Type(part), _) => vec![deeper(|| self.constructed(written_type(Some(part))))],
            (Field::Operator(op), _) if self.language.is_a_primcall(op) => {
                vec![List(vec![Atom(Text::styled(Style::Keyword, op.constructor()))])]
            }
            (Field::Many(count, fields_of), &Symbol::Repetition { item, .. }) => {
                let mut columns: Vec<Vec<ConstructorArgument>> =
                    symbols(item).filter(Symbol::takes_a_field).map(|_| vec![]).collect();
                for index in 0..count {
                    for (column, arguments) in columns.iter_mut().zip(self.arguments(item, fields_of(index)))
                    {
                        column.extend(arguments);
                    }
                }
                if self.has_lists {
                    columns.into_iter().map(List).collect()
                } else {
                    columns.into_iter().flatten().collect()
                }
            }
            _ => vec![],
        }
    }

    /// A type, as its constructor and its arguments.
    fn constructed(&self, written: ProductionUse<'e>) -> ConstructorArgument<'e> {
        let mut text = Text::plain("(").append_styled(Style::Keyword, written.production.constructor);
        for argument in self.arguments(written.pattern(), written.fields).iter().flatten() {
            text.push(Style::Plain, " ");
            write(argument, self.language, &mut text);
        }
        ConstructorArgument::Atom(text.append_plain(")"))
    }

    fn leaf(&self) -> Text {
        match &self.expr.kind {
            ExprKind::Var(var) if let Reference::Numbered(index) = var.reference => {
                Text::styled(Style::Number, index.to_string())
            }
            _ => Printer::new(Notation::named(self.language), usize::MAX).print(self.expr),
        }
    }
}

fn root_name(language: Language) -> &'static str {
    if language.family() == Family::Varlang { "Program" } else { "a-program" }
}

pub fn sexp(program: &Program) -> Text {
    let mut text =
        Text::plain("(").append_styled(Style::Keyword, root_name(program.language)).append_plain(" ");
    write(&ConstructorArgument::Part(&program.root), program.language, &mut text);
    text.append_plain(")\n")
}

fn write(argument: &ConstructorArgument, language: Language, text: &mut Text) {
    match argument {
        ConstructorArgument::Atom(atom) => text.push_text(atom),
        ConstructorArgument::Part(expr) => {
            let constructor = ConstructorArgument::Atom(Text::styled(
                Style::Keyword,
                production_of(expr, language).constructor,
            ));
            deeper(|| {
                write(
                    &ConstructorArgument::List(
                        [constructor].into_iter().chain(arguments(expr, language)).collect(),
                    ),
                    language,
                    text,
                )
            });
        }
        ConstructorArgument::List(arguments) => {
            text.push(Style::Plain, "(");
            for (index, argument) in arguments.iter().enumerate() {
                text.push(Style::Plain, if index == 0 { "" } else { " " });
                write(argument, language, text);
            }
            text.push(Style::Plain, ")");
        }
    }
}

/// An expression as `["diff-exp", ["var-exp", "x"], ["const-exp", 1]]`.
pub fn json(expr: &Exp, language: Language) -> Json {
    fn of(argument: &ConstructorArgument, language: Language) -> Json {
        match argument {
            ConstructorArgument::Atom(atom) => {
                atom.as_str().parse::<i64>().map_or_else(|_| atom.as_str().into(), Json::from)
            }
            ConstructorArgument::Part(expr) => deeper(|| json(expr, language)),
            ConstructorArgument::List(items) => items.iter().map(|item| of(item, language)).collect(),
        }
    }
    let constructor = production_of(expr, language).constructor.into();
    [constructor]
        .into_iter()
        .chain(arguments(expr, language).iter().map(|field| of(field, language)))
        .collect()
}

pub fn show(program: &Program, out: &mut TextBuffer) {
    let language = program.language;
    out.line(Text::styled(Style::Keyword, root_name(language)));
    let mut outline = Outline::new(out.options.width / 4);
    let mut pending = vec![(&program.root, 1, true)];
    while let Some((expr, level, is_last)) = pending.pop() {
        let mut label = Text::styled(Style::Keyword, production_of(expr, language).constructor);
        let holds_parts = |argument: &ConstructorArgument| match argument {
            ConstructorArgument::List(items) => matches!(items.first(), Some(ConstructorArgument::Part(_))),
            argument => matches!(argument, ConstructorArgument::Part(_)),
        };
        for argument in arguments(expr, language).iter().filter(|argument| !holds_parts(argument)) {
            label.push(Style::Plain, " ");
            write(argument, language, &mut label);
        }
        out.hanging(outline.branch(level, is_last), label);
        pending.extend(
            expr.parts()
                .into_iter()
                .filter(|part| !is_target(part, expr))
                .rev()
                .enumerate()
                .map(|(from_end, part)| (part, level + 1, from_end == 0)),
        );
    }
}
