//! The lessons of history/, which are built into the binary.

pub struct Lesson {
    pub name: &'static str,
    pub summary: &'static str,
    /// A transcript.
    pub text: &'static str,
}

macro_rules! lesson {
    ($number:literal, $name:literal, $summary:literal) => {
        Lesson {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../history/", $number, "-", $name, ".txt")),
        }
    };
}

pub static LESSONS: [Lesson; 19] = [
    lesson!("01", "let", "let makes a frame; an inner name shadows an outer one"),
    lesson!("02", "closures", "a procedure keeps the environment it was made in"),
    lesson!("03", "currying", "a frame can outlive the call that made it"),
    lesson!("04", "self-application", "recursion without letrec"),
    lesson!("05", "letrec", "a procedure that sees its own name; tail calls"),
    lesson!("06", "dynamic-scope", "dynamic against lexical scope"),
    lesson!("07", "addresses", "lexical addresses in the place of names"),
    lesson!("08", "varlang", "Varlang: holes in a scope, and substitution"),
    lesson!("09", "several-names", "many names in one frame; let against let*"),
    lesson!("10", "by-hand", "calculations, rules and the stepper"),
    lesson!("11", "references", "a store, and state that only a closure can reach"),
    lesson!("12", "assignment", "variables name locations; what is shared and what is copied"),
    lesson!("13", "passing", "by value, by reference, by name and by need"),
    lesson!("14", "checking", "a type is found without running; what a checker refuses"),
    lesson!("15", "inference", "types from equations; why let is not polymorphic"),
    lesson!("16", "continuations", "recursion against iteration; what is left to do"),
    lesson!("17", "handlers", "what a raise throws away, and which try catches it"),
    lesson!("18", "races", "two threads lose an update; a mutex, and a deadlock"),
    lesson!("19", "arrays", "locations in a row; two names for one array"),
];

/// The first lesson that has a word for its name, for its dialect, or in its summary.
pub fn search(word: &str) -> Option<&'static Lesson> {
    const SHORTEST_TERM: usize = 5;
    let has_the_term = |lesson: &&Lesson| {
        word.len() >= SHORTEST_TERM && lesson.summary.split([' ', ',', ';']).any(|own| own == word)
    };
    let is_in_the_dialect = |lesson: &&Lesson| lesson.text.contains(&format!("> :lang {word}\n"));
    find(word)
        .or_else(|| LESSONS.iter().find(is_in_the_dialect))
        .or_else(|| LESSONS.iter().find(has_the_term))
}

/// The lesson that a word names, by its number, its name or the name of its file.
pub fn find(word: &str) -> Option<&'static Lesson> {
    let word = word.trim_end_matches(".txt");
    match word.parse::<usize>() {
        Ok(number) => LESSONS.get(number.checked_sub(1)?),
        Err(_) => {
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
            LESSONS.iter().find(|lesson| lesson.name.eq_ignore_ascii_case(name))
        }
    }
}
