//! Fields that a spreadsheet opens as they are.

use super::{Renderer, Text};

/// One line with tabs between the fields.
pub(super) fn push_line(out: &mut String, fields: Vec<Text>, renderer: &Renderer) {
    // A line with one field is a word of a list, which must read back as it is.
    let is_row = fields.len() > 1 && !renderer.is_watched;
    out.reserve(128);
    for (at, field) in fields.into_iter().enumerate() {
        if at > 0 {
            out.push('\t');
        }
        let field = if is_row { cell(field) } else { field };
        field.paint_onto(out, renderer.has_colour);
    }
    out.push('\n');
}

/// Comma-separated, with the byte-order mark by which spreadsheets know UTF-8.
#[cfg(feature = "workbench")]
pub(crate) fn csv(table: &super::Table) -> String {
    let field = |text: Text| {
        let text = text.plain();
        let guard = if is_formula(&text) { "'" } else { "" };
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    };
    let cells =
        table.rows.iter().map(|row| row.iter().map(|cell| Text::join(cell.clone(), " ")).collect());
    let line = |row: Vec<Text>| crate::text::joined(row.into_iter().map(field), ",") + "\r\n";
    std::iter::once("\u{feff}".to_owned())
        .chain([table.header.clone()].into_iter().chain(cells).map(line))
        .collect()
}

fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// `field` with a guard if a spreadsheet would run it as a formula or read on past its end.
///
/// A [`Text`] holds no tab or line end, so only its first character can do harm.
fn cell(field: Text) -> Text {
    let Some((_, first)) = field.spans().find(|(_, span)| !span.trim().is_empty()) else {
        return field;
    };
    let first = first.trim_start();
    if is_formula(first) {
        Text::from("'").and(field)
    } else if first.starts_with('"') {
        format!("\"{}\"", field.plain().replace('"', "\"\"")).into()
    } else {
        field
    }
}
