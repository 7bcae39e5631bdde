//! Values as text, within a number of characters.

use std::borrow::Cow;

use super::chain::Chain;
use super::env::Env;
use super::value::{ExpVal, Pair, Procedure};
use crate::markup::{Style, Text, shortened};
use crate::syntax::{Address, Dialect, Lambda, Notation, Printer, format_integer, format_real};

/// The most characters printed of one value. A list that shares its parts can have far more.
pub const MAX_PRINTED: usize = 2_000_000;

impl<P: Procedure> ExpVal<P> {
    /// The value in at most `max_chars` characters, and then `…` if there is more.
    pub fn show(&self, max_chars: usize) -> String {
        self.show_with(max_chars, &|_, _| None).as_str().into()
    }

    /// The same, with each procedure written as `describe` has it, if it does. It is told if that is a thunk.
    pub fn show_with(&self, max_chars: usize, describe: &dyn Fn(&P, bool) -> Option<Text>) -> Text {
        enum Next<'v, P: Procedure> {
            Whole(&'v ExpVal<P>),
            /// What follows an element of a list.
            Rest(&'v ExpVal<P>),
            Close,
        }
        let mut shown = Text::new();
        let mut length = 0;
        let mut pending = vec![Next::Whole(self)];
        while let Some(next) = pending.pop().filter(|_| length <= max_chars) {
            let left = max_chars - length;
            let mut enter = |pair| {
                let Pair { car, cdr }: &Pair<P> = pair;
                pending.extend([Next::Rest(cdr), Next::Whole(car)]);
            };
            let piece: Cow<str> = match next {
                Next::Whole(Self::Int(int)) => int.to_string().into(),
                Next::Whole(Self::Big(big)) => format_integer(&big.integer, max_chars).into(),
                Next::Whole(Self::Real(real)) => format_real(real.get()).into(),
                Next::Whole(Self::True) => "#t".into(),
                Next::Whole(Self::False) => "#f".into(),
                Next::Whole(Self::Empty) => "()".into(),
                Next::Whole(Self::Ref(location)) => format!("@{location}").into(),
                Next::Whole(Self::MutPair(left)) => format!("<pair @{left} @{}>", left + 1).into(),
                Next::Whole(Self::Array(all)) => format!("<array @{} @{}>", all.start, all.end - 1).into(),
                Next::Whole(Self::Mutex(location)) => format!("<mutex {location}>").into(),
                Next::Whole(Self::Open) => "open".into(),
                Next::Whole(Self::Closed) => "closed".into(),
                Next::Whole(value @ (Self::Proc(code) | Self::Thunk(code)))
                    if let Some(described) = describe(code, matches!(value, Self::Thunk(_))) =>
                {
                    length += described.as_str().chars().count();
                    shown.push_text(&described);
                    continue;
                }
                Next::Whole(Self::Proc(procedure)) => procedure.lambda().show(left).into(),
                Next::Whole(Self::Thunk(thunk)) => {
                    format!("<thunk {}>", thunk.lambda().show_body(left)).into()
                }
                Next::Whole(Self::Pair(pair)) => {
                    enter(pair);
                    "(".into()
                }
                Next::Rest(Self::Pair(pair)) => {
                    enter(pair);
                    " ".into()
                }
                Next::Rest(Self::Empty) | Next::Close => ")".into(),
                Next::Rest(last) => {
                    pending.extend([Next::Close, Next::Whole(last)]);
                    " . ".into()
                }
            };
            length += piece.chars().count();
            shown.push(Style::Value, piece);
        }
        shown.shortened(max_chars, Style::Value)
    }
}

impl Lambda {
    /// `<proc (z) -(z, x)>`
    pub fn show(&self, max_chars: usize) -> String {
        format!("<proc {}{}>", self.show_params(max_chars), self.show_body(max_chars))
    }

    fn show_body(&self, max_chars: usize) -> String {
        Printer::new(Notation::named(Dialect::Extended.into()), max_chars).print(&self.body).as_str().into()
    }

    /// `(a, b) `, or nothing for a nameless procedure. Names past `max_chars` are left out.
    pub fn show_params(&self, max_chars: usize) -> String {
        if self.params.is_nameless() {
            return String::new();
        }
        let names: Vec<_> =
            self.params.names().take(max_chars / 2 + 1).map(|name| shortened(name, max_chars)).collect();
        format!("({}) ", names.join(", "))
    }
}

impl Env {
    /// Lends out a printer that writes in the values which a `lets` has substituted here.
    pub fn print<T>(&self, printer: Printer, print: impl FnOnce(Printer) -> T) -> T {
        let substituted = |address: Address| {
            let frame = self.ancestor(address.depth).filter(|frame| frame.is_substitution())?;
            frame.value(address.position as usize).as_number()
        };
        print(printer.substituting(&substituted))
    }
}
