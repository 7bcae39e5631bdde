//! The names of files, as they are typed after a command.

use std::path::PathBuf;

use super::traits::Files;

/// Whether a backslash is an escape, as Tab writes it, and not the separator of folders.
const HAS_ESCAPES: bool = !cfg!(windows);

/// The one path that follows a command. It needs no quotes, even if it has spaces.
pub fn path_in(argument: &str, files: &dyn Files) -> PathBuf {
    let as_typed = at_home(argument, files);
    if files.kind(&as_typed).is_some() {
        return as_typed;
    }
    at_home(&word(argument, false, HAS_ESCAPES).0, files)
}

/// The first of several paths, and the rest. One with spaces needs quotes, unless it is the only one.
pub fn first_path<'a>(argument: &'a str, files: &dyn Files) -> (PathBuf, &'a str) {
    let whole = path_in(argument, files);
    if files.kind(&whole).is_some() {
        return (whole, "");
    }
    let (path, rest) = word(argument, true, HAS_ESCAPES);
    (at_home(&path, files), rest)
}

fn at_home(path: &str, files: &dyn Files) -> PathBuf {
    match (path.strip_prefix('~'), files.home()) {
        (Some(""), Some(home)) => home,
        (Some(rest), Some(home)) if rest.starts_with(std::path::is_separator) => home.join(&rest[1..]),
        _ => path.into(),
    }
}

/// The first word of a text, and the rest. It may start with a quote, which Tab leaves open.
fn word(text: &str, ends_at_a_space: bool, has_escapes: bool) -> (String, &str) {
    let mut characters = text.chars();
    let mut quote =
        text.chars().next().filter(|first| matches!(first, '"' | '\'')).and_then(|_| characters.next());
    let mut word = String::new();
    while let Some(c) = characters.next() {
        let is_before_a_sign =
            characters.as_str().starts_with(|next: char| next == ' ' || next.is_ascii_punctuation());
        match c {
            _ if Some(c) == quote => quote = None,
            '\\' if has_escapes && is_before_a_sign && quote != Some('\'') => word.extend(characters.next()),
            _ if c.is_whitespace() && ends_at_a_space && quote.is_none() => break,
            _ => word.push(c),
        }
    }
    (word, characters.as_str())
}

#[cfg(test)]
mod tests {
    use super::word;

    #[test]
    fn a_name_is_taken_as_it_was_typed() {
        for (typed, path) in [
            ("notes #2.txt", "notes #2.txt"),
            ("it's.let", "it's.let"),
            ("\"my dir/a b.let", "my dir/a b.let"),
            ("'my dir'/a.let", "my dir/a.let"),
            ("my\\ dir/a.let", "my dir/a.let"),
        ] {
            assert_eq!(word(typed, false, true).0, path);
        }
    }

    #[test]
    fn on_windows_a_backslash_separates_folders() {
        assert_eq!(word("t\\_sub next", true, false), ("t\\_sub".into(), "next"));
        assert_eq!(word("\"C:\\My Files\\\" next", true, false), ("C:\\My Files\\".into(), "next"));
    }
}
