//! From text to trees and back: sources, dialects, tokens, the parsers and the printer.

mod additions;
mod annotation;
mod binder;
mod builder;
mod dialect;
mod encoding;
mod eopl;
mod error;
mod evaluation_queries;
pub mod grammar;
mod language;
mod lexer;
mod number;
mod parser;
pub mod pattern;
mod primitive;
mod print;
mod source;
mod token;
mod tree;
mod type_parser;
mod varlang;
mod walk;

pub use additions::{Addition, Additions};
pub use annotation::{Annotated, Annotation};
pub use binder::{Binder, BinderForm, Decl, Name};
pub use builder::{Goal, MAX_NESTING};
pub use dialect::{Chapter, Dialect, Family, Feature, Passing};
pub use encoding::{Undecodable, decode};
pub use error::{Construct, Expected, Mismatch, SyntaxError};
pub use language::Language;
pub use lexer::{MINUS_SIGNS, highlight, lex, normalised, words};
pub use number::{MAX_DIGITS, Number, format_integer, format_real};
pub use parser::{Program, parse};
pub use primitive::{Needs, Primitive, StoreCell, StoreOp, ThreadOp};
pub use print::{Naming, Notation, Printer, StandIns};
pub use source::{MAX_SOURCE_BYTES, Position, Source, Span, split_lines};
pub use token::{Keyword, Lexeme, Token};
pub(crate) use tree::untyped_constructs;
pub use tree::{
    Action, Address, Exp, Expr, ExprKind, Lambda, LetrecGroup, NewFrame, Piece, Reference, Role, Var,
};
