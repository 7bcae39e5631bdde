//! Numbers and lists as they stand in a sentence.

/// `1234567` as `1,234,567`.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 operand`, `2 operands`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `a, b or c`, where `last` is the word before the last item.
pub fn listed(items: impl IntoIterator<Item = impl ToString>, last: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The first `most` names, and then an item such as `3 more` for the rest.
pub fn abridged(mut names: Vec<String>, most: usize) -> Vec<String> {
    if names.len() > most {
        let more = format!("{} more", grouped(names.len() - most));
        names.splice(most.., [more]);
    }
    names
}

/// The first `most` characters, and an ellipsis if there were more.
pub fn shortened(string: &str, most: usize) -> String {
    match string.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &string[..end]),
        None => string.to_owned(),
    }
}
