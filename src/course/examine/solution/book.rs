//! What no handout need say, since the book does.

/// Programs and their values. Each counts as an example if the solution parses it and agrees.
pub const BOOKS_EXAMPLES: [(&str, &str); 17] = [
    ("let a = 1 in let a = 2 in a", "2"),
    ("let a = 1 in let b = a in let a = 2 in b", "1"),
    ("let a = 1 in let b = let a = 2 in a in a", "1"),
    ("let a = 1 in let f = proc (z) a in let a = 2 in (f 0)", "1"),
    ("let a = 1 in let f = proc () a in let a = 2 in (f)", "1"),
    ("let a = 1 in let f = proc (y, z) a in let a = 2 in (f 0 0)", "1"),
    ("let a = 1 in let b = 2 in (proc (a, b) b b a)", "1"),
    ("((proc (a) proc (b) a 1) 2)", "1"),
    ("let a = 1 in letrec f(z) = a in let a = 2 in (f 0)", "1"),
    ("begin 1; 2; 3 end", "3"),
    ("-(-(0, 2), -(-(1, 0), 4))", "1"),
    ("if zero?(0) then 1 else unbound", "1"),
    ("if zero?(2) then unbound else 0", "0"),
    ("if zero?(-1) then 1 else -1", "-1"),
    ("if zero?(0) then if zero?(0) then 0 else 1 else 2", "0"),
    ("let z = newref(9) in begin setref(z, -(deref(z), 1)); deref(z) end", "8"),
    ("let z = 9 in begin set z = -(z, 1); z end", "8"),
];

/// How each kind of store counts: what makes the counter, what takes 1 from it, and what reads it.
pub const COUNTERS: [[&str; 3]; 2] = [
    ["let z = newref(99) in", "setref(z, -(deref(z), 1))", "deref(z)"],
    ["let z = 99 in", "set z = -(z, 1)", "z"],
];
