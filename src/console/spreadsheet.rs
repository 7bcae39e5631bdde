//! Rows as CSV that is safe to open in a spreadsheet.

use crate::markup::Text;

/// Without a byte-order mark, Excel does not read a file as UTF-8.
pub fn csv(rows: Vec<Vec<String>>, has_bom: bool) -> Text {
    // A spreadsheet runs a cell that starts with one of these signs, unless a quote comes first.
    let cell = |text: String| {
        let text = text.replace(['\t', '\r', '\n'], " ");
        if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
    };
    let start = if has_bom { "\u{feff}" } else { "" };
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::from(start));
    for row in rows {
        writer.write_record(row.into_iter().map(cell)).expect("memory takes any row");
    }
    Text::plain(String::from_utf8_lossy(&writer.into_inner().expect("memory takes any row")))
}
