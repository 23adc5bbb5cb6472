//! Tab-separated fields that a spreadsheet opens as they are.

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

/// `field` with a guard if a spreadsheet would run it as a formula or read on past its end.
///
/// A [`Text`] holds no tab or line end, so only its first character can do harm.
fn cell(field: Text) -> Text {
    let Some((_, first)) = field.spans().find(|(_, span)| !span.trim().is_empty()) else {
        return field;
    };
    let first = first.trim_start();
    if first.starts_with(['=', '+', '-', '@']) {
        Text::from("'").and(field)
    } else if first.starts_with('"') {
        format!("\"{}\"", field.plain().replace('"', "\"\"")).into()
    } else {
        field
    }
}
