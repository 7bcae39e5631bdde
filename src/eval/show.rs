//! Values as text, within a number of characters.

use super::chain::Chain;
use super::env::Env;
use super::value::{ExpVal, Pair, Procedure};
use crate::markup::shortened;
use crate::syntax::{Address, Dialect, Lambda, Notation, Printer, spell_integer, spell_real};

/// The most characters printed of one value. A list that shares its parts can have far more.
pub const MAX_PRINTED: usize = 2_000_000;

impl<P: Procedure> ExpVal<P> {
    /// The value in at most `room` characters, and then `…` if there is more.
    pub fn show(&self, room: usize) -> String {
        self.show_with(room, &|_| None)
    }

    /// The same, with the procedures that `describe` knows written in its way.
    pub fn show_with(&self, room: usize, describe: &dyn Fn(&P) -> Option<String>) -> String {
        enum Next<'v, P: Procedure> {
            Whole(&'v ExpVal<P>),
            /// What follows an element of a list.
            Rest(&'v ExpVal<P>),
            Close,
        }
        let mut shown = String::new();
        let mut length = 0;
        let mut pending = vec![Next::Whole(self)];
        while let Some(next) = pending.pop().filter(|_| length <= room) {
            let left = room - length;
            let mut enter = |pair| {
                let Pair { car, cdr }: &Pair<P> = pair;
                pending.extend([Next::Rest(cdr), Next::Whole(car)]);
            };
            let start = shown.len();
            match next {
                Next::Whole(Self::Int(int)) => shown += &int.to_string(),
                Next::Whole(Self::Big(big)) => shown += &spell_integer(&big.integer, room),
                Next::Whole(Self::Real(real)) => shown += &spell_real(real.get()),
                Next::Whole(Self::True) => shown += "#t",
                Next::Whole(Self::False) => shown += "#f",
                Next::Whole(Self::Empty) => shown += "()",
                Next::Whole(Self::Proc(procedure)) => {
                    shown += &describe(procedure).unwrap_or_else(|| procedure.lambda().show(left));
                }
                Next::Whole(Self::Ref(location)) => shown += &format!("@{location}"),
                Next::Whole(Self::MutPair(left)) => shown += &format!("<pair @{left} @{}>", left + 1),
                Next::Whole(Self::Thunk(thunk)) => {
                    shown += &format!("<thunk {}>", thunk.lambda().show_body(left))
                }
                Next::Whole(Self::Pair(pair)) => {
                    shown += "(";
                    enter(pair);
                }
                Next::Rest(Self::Pair(pair)) => {
                    shown += " ";
                    enter(pair);
                }
                Next::Rest(Self::Empty) | Next::Close => shown += ")",
                Next::Rest(last) => {
                    shown += " . ";
                    pending.extend([Next::Close, Next::Whole(last)]);
                }
            }
            length += shown[start..].chars().count();
        }
        shortened(&shown, room)
    }
}

impl Lambda {
    /// `<proc (z) -(z, x)>`
    pub fn show(&self, room: usize) -> String {
        format!("<proc {}{}>", self.show_params(room), self.show_body(room))
    }

    fn show_body(&self, room: usize) -> String {
        Printer::new(Notation::named(Dialect::Extended.into()), room).print(&self.body).as_str().into()
    }

    /// `(a, b) `, or nothing for a nameless procedure. Names past `room` are left out.
    pub fn show_params(&self, room: usize) -> String {
        if self.params.is_nameless() {
            return String::new();
        }
        let names: Vec<_> =
            self.params.names().take(room / 2 + 1).map(|name| shortened(name, room)).collect();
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
