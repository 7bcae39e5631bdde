//! A workbench for the little languages of a programming-languages course: LET, PROC and LETREC
//! from *Essentials of Programming Languages*, their n-ary and nameless forms, the languages with a
//! store from that book's chapter 4, those with exceptions or threads from its chapter 5, those with
//! types from its chapter 7, and Varlang.
//!
//! Most people want the `rho` command. The library offers three things: [`parse`], [`run`] and
//! [`trace`]. They use the default settings and limits.
//!
//! ```
//! use rho::{Dialect, ErrorKind};
//!
//! let program = rho::parse("let x = 5 in -(x, 3)", Dialect::Let)?;
//! assert_eq!(rho::run(&program)?.to_string(), "2");
//!
//! let trace = rho::trace(&program);
//! let body = trace.steps().nth(2).expect("a third step");
//! assert_eq!((body.expr(), body.env()), ("-(x, 3)", "[x=5]ρ0"));
//!
//! let error = rho::run(&rho::parse("-(1, y)", Dialect::Let)?).unwrap_err();
//! assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Unbound, 1, 6));
//! # Ok::<(), rho::Error>(())
//! ```

// Each front end uses only a part of the layers, so only a build of both can tell what is unused.
#![cfg_attr(not(all(feature = "cli", feature = "browser")), allow(dead_code, unused_imports))]

mod api;
mod book;
#[cfg(feature = "browser")]
#[doc(hidden)]
pub mod browser;
mod commands;
mod console;
mod course;
mod error_kind;
mod eval;
mod fixes;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod layered_map;
mod markup;
mod models;
#[cfg(test)]
mod properties;
mod report;
mod scope;
mod session;
#[cfg(feature = "cli")]
mod shell;
mod stack;
mod syntax;
mod table;
mod trace;
mod types;
mod view;

pub use api::{Answer, Error, Program, Step, Trace, parse, run, trace};
pub use error_kind::ErrorKind;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use shell::main;
pub use syntax::Dialect;
