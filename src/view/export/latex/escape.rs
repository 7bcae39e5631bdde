//! Text as LaTeX that typesets it and does nothing else.

use unicode_normalization::UnicodeNormalization;

use crate::markup::{Style, Text};

/// Marked-up text in the typewriter font, with what is in focus underlined.
pub fn code(text: &Text) -> String {
    let run = |(style, run): (Style, &str)| {
        let run = set(style, run).replace(' ', "~");
        if style == Style::Focus { format!("\\underline{{{run}}}") } else { run }
    };
    format!("\\rhoCode{{{}}}", text.runs().map(run).collect::<String>())
}

/// A sentence, with what is marked as code in the typewriter font.
pub fn prose(sentence: &Text) -> String {
    let run = |(style, run): (Style, &str)| match style {
        Style::Code => code(&Text::plain(run.trim_matches('`'))),
        _ => set(style, run).replace("-{}", "-"),
    };
    sentence.runs().map(run).collect()
}

/// The name of a frame, a store or a continuation has its number as a subscript.
fn set(style: Style, run: &str) -> String {
    let mut characters = run.chars();
    match (style, characters.next(), characters.as_str()) {
        (Style::Frame | Style::Saved(_), Some(letter @ ('ρ' | 'σ' | 'κ')), number) if !number.is_empty() =>
        {
            format!("{}_{{{number}}}$", character(letter).trim_end_matches('$'))
        }
        _ => escape(run),
    }
}

pub fn escape(text: &str) -> String {
    text.nfc().map(character).collect()
}

fn character(c: char) -> String {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi omicron pi \
        rho varsigma sigma tau upsilon varphi chi psi omega";
    let math = |command: &str| format!("$\\{command}$");
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        // Doubled, these would be ligatures.
        '-' | '<' | '>' | ',' | '`' | '\'' | '!' | '?' => format!("{c}{{}}"),
        ' '..='~' => c.into(),
        '−' | '–' => "-{}".into(),
        '\u{a0}' | '\u{200b}' | '\u{feff}' => " ".into(),
        'ﬁ' => "fi".into(),
        'ﬂ' => "fl".into(),
        '«' => "\\guillemotleft{}".into(),
        '»' => "\\guillemotright{}".into(),
        '…' => "\\makebox[\\rhoColumn]{\\rmfamily\\tiny.\\hss.\\hss.}".into(),
        '│' => "|".into(),
        '┊' => ":".into(),
        '⇒' => math("Rightarrow"),
        '↦' => math("mapsto"),
        '←' => math("leftarrow"),
        '∀' => math("forall"),
        '□' => math("square"),
        // LaTeX has no omicron, and an `o` in its place would make two names look the same.
        'α'..='ξ' | 'π'..='ω' if let Some(name) = GREEK.split(' ').nth(c as usize - 'α' as usize) => {
            math(name)
        }
        // The Latin letters that the T1 fonts have.
        'À'..='ž' if !"ĦħĲĳĸĿŀŉŦŧ".contains(c) => c.into(),
        _ => format!("{{\\tiny[U+{:04X}]}}", c as u32),
    }
}
