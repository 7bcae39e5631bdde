//! A workbench for the little languages of a programming-languages course.

mod error_kind;
mod eval;
mod markup;
mod report;
mod scope;
mod stack;
mod syntax;
mod trace;
