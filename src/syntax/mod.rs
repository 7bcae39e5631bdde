//! From text to trees and back: sources, dialects, tokens, the parsers and the printer.

mod binder;
mod dialect;
mod eopl;
mod error;
pub mod grammar;
mod lexer;
mod number;
mod parser;
mod primitive;
mod print;
mod source;
mod token;
mod tree;
mod varlang;

pub use binder::{Binder, Decl, Form, Name};
pub use dialect::{Dialect, Family, Feature};
pub use error::{Construct, Expected, Mismatch, SyntaxError};
pub use lexer::{MINUS_SIGNS, highlight, lex, words};
pub use number::{MAX_DIGITS, Number, spell_integer, spell_real};
pub use parser::{Goal, MAX_NESTING, Program, expression_length, parse};
pub use primitive::Primitive;
pub use print::{Naming, Notation, Printer};
pub use source::{MAX_SOURCE_BYTES, Position, Source, Span, decode, split_lines};
pub use token::{Keyword, Lexeme, Token};
pub use tree::{Address, Exp, Expr, Group, Kind, Lambda, Piece, Reference, Var};
