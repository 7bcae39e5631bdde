//! Text as LaTeX that typesets it and does nothing else.

use unicode_normalization::UnicodeNormalization;

use crate::markup::{Look, Style, Text};

/// What fits across the page in the document's typewriter font.
pub const LOOK: Look = Look { width: 104, ascii: false, on_screen: true };

/// Marked-up text in the typewriter font, with what is in focus underlined.
pub fn code(text: &Text) -> String {
    let run = |(style, run): (Style, &str)| {
        let run = match style {
            Style::Env if let Some(Ok(time)) = run.strip_prefix('σ').map(str::parse::<usize>) => {
                format!("$\\sigma_{{{time}}}$")
            }
            Style::Env | Style::Value => with_subscripts(run),
            _ => escape(run),
        };
        let run = run.replace(' ', "~");
        if style == Style::Focus { format!("\\underline{{{run}}}") } else { run }
    };
    format!("\\rhoCode{{{}}}", text.runs().map(run).collect::<String>())
}

/// Text in which `ρ12` is the name of a frame, unless it is a parameter's.
pub fn with_subscripts(text: &str) -> String {
    let mut pieces = text.split('ρ');
    let mut latex = escape(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (digits, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        let is_frame = !digits.is_empty()
            && (rest.is_empty() || rest.starts_with(['>', '…', ' ', '.', ';']) || rest.starts_with(", the"));
        latex += &if is_frame {
            format!("$\\rho_{{{digits}}}${}", escape(rest))
        } else {
            escape(&format!("ρ{piece}"))
        };
    }
    latex
}

pub fn escape(text: &str) -> String {
    text.nfc().map(character).collect()
}

fn character(c: char) -> String {
    const GREEK: [&str; 25] = [
        "alpha",
        "beta",
        "gamma",
        "delta",
        "varepsilon",
        "zeta",
        "eta",
        "theta",
        "iota",
        "kappa",
        "lambda",
        "mu",
        "nu",
        "xi",
        "circ",
        "pi",
        "rho",
        "varsigma",
        "sigma",
        "tau",
        "upsilon",
        "varphi",
        "chi",
        "psi",
        "omega",
    ];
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
        '□' => math("square"),
        'α'..='ω' => math(GREEK[c as usize - 'α' as usize]),
        // The Latin letters that the T1 fonts have.
        'À'..='ž' if !"ĦħĸĿŀŉŦŧ".contains(c) => c.into(),
        _ => format!("{{\\tiny[U+{:04X}]}}", c as u32),
    }
}
