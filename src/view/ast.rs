//! The `ast` tool: the tree under the course's constructor names, as an outline or an S-expression.

use super::drawing::Outline;
use crate::markup::{Page, Style, Text};
use crate::stack::deeper;
use crate::syntax::grammar::production_of;
use crate::syntax::{
    Binder, Dialect, Exp, Family, Feature, Form, Kind, Notation, Printer, Program, Reference,
};

/// One argument of a constructor.
enum Field<'e> {
    Atom(Text),
    Part(&'e Exp),
    List(Vec<Field<'e>>),
}

fn fields(expr: &Exp, dialect: Dialect) -> Vec<Field<'_>> {
    use Field::{Atom, List, Part};
    // Where there can be several, they are one field: a list.
    let several = |fields: Vec<_>| if dialect.has_wide_frames() { vec![List(fields)] } else { fields };
    let atoms = |binder: &Binder| {
        binder.names().map(|name| Atom(Text::styled(Style::Name, &**name))).collect::<Vec<_>>()
    };
    let names = |binder: &Binder| several(atoms(binder));
    let parts = |parts| <[Exp]>::iter(parts).map(Part).collect::<Vec<_>>();
    let groups = match &expr.kind {
        Kind::Var(var) if let Reference::Numbered(index) = var.reference => {
            vec![vec![Atom(Text::styled(Style::Number, index.to_string()))]]
        }
        Kind::Const(_) | Kind::Var(_) => {
            vec![vec![Atom(Printer::new(Notation::named(dialect.family()), usize::MAX).print(expr))]]
        }
        Kind::Prim { op, rands } if dialect.has(Feature::Nary) && op.arity() != Some(0) => {
            vec![vec![List(vec![Atom(Text::styled(Style::Keyword, op.constructor()))]), List(parts(rands))]]
        }
        Kind::Prim { rands, .. } => vec![parts(rands)],
        Kind::If { test, then, otherwise } => vec![vec![Part(test), Part(then), Part(otherwise)]],
        Kind::Cond { clauses } => {
            let (tests, thens) = clauses.iter().map(|(test, then)| (Part(test), Part(then))).unzip();
            vec![vec![List(tests), List(thens)]]
        }
        Kind::Let { binder, rands, body } => match binder.form {
            Form::Unpack => vec![names(binder), parts(rands), vec![Part(body)]],
            Form::Lete => {
                vec![parts(&rands[..1]), names(binder), several(parts(&rands[1..])), vec![Part(body)]]
            }
            _ => vec![names(binder), several(parts(rands)), vec![Part(body)]],
        },
        Kind::LetStar { bindings, body } => {
            let vars = bindings.iter().flat_map(|(binder, _)| atoms(binder)).collect();
            vec![vec![List(vars), List(bindings.iter().map(|(_, rhs)| Part(rhs)).collect()), Part(body)]]
        }
        Kind::Proc(lambda) => vec![names(&lambda.params), vec![Part(&lambda.body)]],
        Kind::Call { rator, rands } => vec![vec![Part(rator)], several(parts(rands))],
        Kind::Letrec { group, body } => vec![
            names(&group.binder),
            several(group.lambdas.iter().flat_map(|lambda| names(&lambda.params)).collect()),
            several(group.lambdas.iter().map(|lambda| Part(&lambda.body)).collect()),
            vec![Part(body)],
        ],
    };
    groups.into_iter().flatten().collect()
}

fn root_name(dialect: Dialect) -> &'static str {
    if dialect.family() == Family::Varlang { "Program" } else { "a-program" }
}

pub fn sexp(program: &Program) -> Text {
    let mut text = Text::plain("(").with(Style::Keyword, root_name(program.dialect)).then(" ");
    write(&Field::Part(&program.root), program.dialect, &mut text);
    text.then(")\n")
}

fn write(field: &Field, dialect: Dialect, text: &mut Text) {
    match field {
        Field::Atom(atom) => text.append(atom),
        Field::Part(expr) => {
            let constructor =
                Field::Atom(Text::styled(Style::Keyword, production_of(expr, dialect).constructor));
            deeper(|| {
                write(
                    &Field::List([constructor].into_iter().chain(fields(expr, dialect)).collect()),
                    dialect,
                    text,
                )
            });
        }
        Field::List(fields) => {
            text.push(Style::Plain, "(");
            for (index, field) in fields.iter().enumerate() {
                text.push(Style::Plain, if index == 0 { "" } else { " " });
                write(field, dialect, text);
            }
            text.push(Style::Plain, ")");
        }
    }
}

pub fn show(program: &Program, page: &mut Page) {
    let dialect = program.dialect;
    page.line(Text::styled(Style::Keyword, root_name(dialect)));
    let mut outline = Outline::new(page.look.width / 4);
    let mut pending = vec![(&program.root, 1, true)];
    while let Some((expr, level, is_last)) = pending.pop() {
        let mut label = Text::styled(Style::Keyword, production_of(expr, dialect).constructor);
        let holds_parts = |field: &Field| match field {
            Field::List(items) => matches!(items.first(), Some(Field::Part(_))),
            field => matches!(field, Field::Part(_)),
        };
        for field in fields(expr, dialect).iter().filter(|field| !holds_parts(field)) {
            label.push(Style::Plain, " ");
            write(field, dialect, &mut label);
        }
        page.hanging(outline.branch(level, is_last), label);
        pending.extend(
            expr.parts()
                .into_iter()
                .rev()
                .enumerate()
                .map(|(from_end, part)| (part, level + 1, from_end == 0)),
        );
    }
}
