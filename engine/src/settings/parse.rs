//! Numbers and lists in the text of a flag.

use versine_lang::Value;

use crate::{Error, Result};

/// No setting is as large as this.
const HUGE: f64 = 1e30;

pub(crate) fn number(text: &str) -> Result<f64> {
    let plain = text.trim().replace('−', "-");
    // Constants such as 2*pi are as welcome as digits.
    let value = plain
        .parse()
        .ok()
        .or_else(|| versine_lang::constant(&plain));
    value
        .filter(|value: &f64| value.abs() < HUGE)
        .ok_or_else(|| Error::expected("a number", text))
}

pub(crate) fn numbers(text: &str) -> Result<Vec<f64>> {
    items(text).map(number).collect()
}

/// Fails on one that [`number`] would not have read.
pub(crate) fn check_numbers<'a>(values: impl IntoIterator<Item = &'a f64>) -> Result<()> {
    let wrong = values
        .into_iter()
        .find(|value| value.is_nan() || value.abs() >= HUGE);
    wrong.map_or(Ok(()), |value| {
        Err(Error::expected("a number", &value.to_string()))
    })
}

/// The items between commas or semicolons. The word `none` has none.
pub(crate) fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ';'])
        .map(str::trim)
        .filter(|item| !item.is_empty() && *item != "none")
}

/// The parts between semicolons.
pub(crate) fn groups(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(';').map(str::trim);
    parts.filter(|part| !matches!(*part, "" | "none" | "auto"))
}

/// Which of `names` the list holds.
pub(crate) fn flags<const N: usize>(text: &str, names: [&str; N]) -> Result<[bool; N]> {
    if let Some(unknown) = items(text).find(|item| *item != "all" && !names.contains(item)) {
        return Err(Error::expected(
            &format!("{}, all or none", names.join(", ")),
            unknown,
        ));
    }
    Ok(names.map(|name| items(text).any(|item| item == name || item == "all")))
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
