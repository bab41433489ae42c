//! Settings as the `view` block of a source file.

use versine_lang::Value;

use super::Settings;

impl Settings {
    /// A `view` statement with every setting that is not at its default. Empty if there is none.
    pub fn to_view_block(&self) -> String {
        let defaults = Self::default();
        let entries: String = Self::keys()
            .iter()
            .map(|key| {
                (
                    key.name.replace('-', "_"),
                    (key.write)(self),
                    (key.write)(&defaults),
                )
            })
            .filter(|(_, value, default)| value != default)
            .map(|(name, value, _)| format!("    {name}: {value},\n"))
            .collect();
        if entries.is_empty() {
            entries
        } else {
            format!("view {{\n{entries}}};")
        }
    }
}

/// A value of a `view` block or a plot's options, as its flag would spell it.
pub(crate) fn flatten(value: &Value) -> String {
    let joined = |items: Vec<String>, separator| items.join(separator);
    match value {
        Value::Number(number) => number.to_string(),
        Value::Bool(on) => on.to_string(),
        Value::Word(text) | Value::Text(text) => text.clone(),
        Value::Vector(numbers) => joined(numbers.iter().map(f64::to_string).collect(), ","),
        Value::List(items) => {
            let nested = items
                .iter()
                .any(|item| matches!(item, Value::List(_) | Value::Vector(_)));
            joined(
                items.iter().map(flatten).collect(),
                if nested { ";" } else { "," },
            )
        }
        Value::Record(entries) => joined(
            entries
                .iter()
                .map(|entry| format!("{}={}", entry.key, flatten(&entry.value)))
                .collect(),
            ";",
        ),
    }
}
