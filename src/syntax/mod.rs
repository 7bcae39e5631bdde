//! From text to trees and back: sources, dialects, tokens, the parsers and the printer.

mod binder;
mod builder;
mod dialect;
mod encoding;
mod eopl;
mod error;
mod feature;
pub mod grammar;
mod language;
pub mod lenient;
mod lexer;
mod number;
mod parser;
pub mod pattern;
mod primitive;
mod print;
mod source;
mod token;
mod tree;
mod varlang;

pub use binder::{Binder, Decl, Form, Name};
pub use builder::{Goal, MAX_NESTING};
pub use dialect::Dialect;
pub use encoding::{Undecodable, decode};
pub use error::{Construct, Expected, Mismatch, SyntaxError};
pub use feature::{Family, Feature, Passing};
pub use language::Language;
pub use lexer::{MINUS_SIGNS, highlight, lex, normalised, words};
pub use number::{MAX_DIGITS, Number, spell_integer, spell_real};
pub use parser::{Program, parse};
pub use primitive::Primitive;
pub use print::{Naming, Notation, Printer};
pub use source::{MAX_SOURCE_BYTES, Position, Source, Span, split_lines};
pub use token::{Keyword, Lexeme, Token};
pub use tree::{Address, Exp, Expr, Group, Kind, Lambda, Piece, Reference, Var};
