//! How other languages spell things.

pub const ARROWS: &[&str] = &["->", "=>", "→", "↦"];
pub const ASSIGNS: &[&str] = &[":=", "<-", "←"];
pub const DEFINERS: &[&str] = &["def", "var", "val", "const", "function", "fun", "letproc"];
pub const ELSE_IFS: &[&str] = &["elif", "elsif", "elseif"];
pub const END_IFS: &[&str] = &["fi", "endif"];
pub const LAMBDAS: &[&str] = &["lambda", "λ", "fn", "fun", "function", "procedure", "\\"];

/// Each infix sign, the operator that it stands for, and how tightly that binds.
pub const INFIX: &[(&str, &str, u8)] = &[
    ("==", "=", 0),
    ("=", "=", 0),
    ("<", "<", 0),
    (">", ">", 0),
    ("+", "+", 1),
    ("-", "-", 1),
    ("*", "*", 2),
    ("×", "*", 2),
    ("/", "/", 2),
    ("÷", "/", 2),
];

/// What may stand in the place of a keyword or a sign inside a construct.
pub fn in_place_of(word: &str) -> &'static [&'static str] {
    match word {
        "=" => &[":=", "==", "<-", "←"],
        "==>" => ARROWS,
        ";" => &[","],
        "," => &[],
        _ => &[":", ","],
    }
}
