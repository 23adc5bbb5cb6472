//! Tab-separated fields that a spreadsheet opens as they are.

use super::Text;

/// `field` with a guard if a spreadsheet would run it as a formula or read on past its end.
///
/// A [`Text`] holds no tab or line end, so only its first character can do harm.
pub(crate) fn cell(field: Text) -> Text {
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
