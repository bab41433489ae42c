//! Formats by the extension of a file's name.

/// The format that `table` gives for an extension, which has no dot and is in any letter case.
pub(crate) fn look_up<F: Copy>(table: &[(&str, F)], extension: &str) -> Option<F> {
    let mut entries = table.iter();
    let found = entries.find(|(known, _)| known.eq_ignore_ascii_case(extension));
    found.map(|&(_, format)| format)
}
