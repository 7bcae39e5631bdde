//! Which of a sheet's frames a name means.

use super::notation::{names_the_start, plain_name};
use super::sheet::Sheet;

/// The name of each frame, in one spelling.
pub fn plain_names(sheet: &Sheet) -> Vec<Option<String>> {
    sheet.frames.iter().map(|frame| frame.name.as_ref().map(|name| plain_name(name.text()))).collect()
}

/// The written frames of a name. `r1`, `R1` and `ρ₁` are one name, unless the sheet tells them apart.
pub fn frames_named(sheet: &Sheet, names: &[Option<String>], name: &str) -> Vec<usize> {
    let (all, plain) = (0..names.len(), Some(plain_name(name)));
    if let Some(fitting) = sheet.spelt_out.get(name) {
        return fitting.clone();
    }
    if names_the_start(name) && !names.contains(&plain) {
        return Vec::from_iter(all.take(1));
    }
    let alike = Vec::from_iter(all.filter(|&at| names[at] == plain));
    let is_exact = |at: &usize| sheet.frames[*at].name.as_ref().is_some_and(|own| own.text() == name);
    if alike.iter().any(is_exact) { alike.into_iter().filter(is_exact).collect() } else { alike }
}
