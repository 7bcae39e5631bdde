//! Numbers as they are written.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::markup::grouped;

pub const MAX_DIGITS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    /// An integer that does not fit in `Int`.
    Big(Rc<IBig>),
    /// A number of Varlang.
    Real(f64),
}

impl Number {
    /// The integer of some ASCII digits.
    pub(super) fn integer(negative: bool, digits: &str) -> Self {
        let size: IBig = digits.parse().unwrap_or_default();
        let value = if negative { -size } else { size };
        i64::try_from(&value).map_or_else(|_| Self::Big(Rc::new(value)), Self::Int)
    }
}

/// The digits of an integer. One that is far too long for `max_chars` is only described, since finding
/// even its first digits would be slow.
pub fn format_integer(integer: &IBig, max_chars: usize) -> String {
    let digits = (integer.bit_len() as f64 * std::f64::consts::LOG10_2).ceil() as usize;
    if digits > max_chars.max(1000) {
        format!("<about {} digits>", grouped(digits))
    } else {
        integer.to_string()
    }
}

/// A Varlang value: whole numbers have no fraction, and others the shortest that reads back.
pub fn format_real(real: f64) -> String {
    match real {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        0.0 => "0".into(),
        _ => real.to_string(),
    }
}
