//! A setting's name and help, and how its value is read, checked, written and copied.

use crate::{Result, Settings};

/// A setting, as flags and `view` blocks name it.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// The flag without its dashes. A `view` block has `_` for `-`.
    pub name: &'static str,
    /// The form of its value. Empty for a switch, which takes `true` or `false`.
    pub form: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
    pub(crate) read: fn(&mut Settings, &str) -> Result<()>,
    pub(crate) check: fn(&Settings) -> Result<()>,
    /// The value as a `view` block spells it.
    pub(crate) write: fn(&Settings) -> String,
    pub(crate) agrees: fn(&Settings, &Settings) -> bool,
    pub(crate) copy: fn(&Settings, &mut Settings),
}

impl Key {
    /// Whether two settings have the same value for it.
    pub fn agrees(&self, a: &Settings, b: &Settings) -> bool {
        (self.agrees)(a, b)
    }

    /// Its value as its flag takes it, where that is a word, a number or a list of those.
    #[doc(hidden)]
    pub fn value(&self, settings: &Settings) -> String {
        let written = (self.write)(settings);
        let plain = written
            .trim_start_matches("vec3(")
            .trim_end_matches(')')
            .replace(['[', ']', '"', ' '], "");
        if plain.is_empty() {
            "none".to_owned()
        } else {
            plain
        }
    }

    /// Gives `to` the value that `from` has for it.
    pub fn copy(&self, from: &Settings, to: &mut Settings) {
        (self.copy)(from, to);
    }
}

/// A list of keys. Each is `"name" "FORM" "Help": field, format;`, where the field is one of
/// [`Settings`] and the format a [`Format`](super::format::Format) of its type.
macro_rules! keys {
    ($($name:literal $form:literal $help:literal: $($field:ident).+, $format:expr;)+) => {{
        use $crate::settings::format::Format;
        &[$($crate::Key {
            name: $name,
            form: $form,
            help: $help,
            read: |settings, text| $format.read(text, &mut settings.$($field).+),
            check: |settings| $format.check(&settings.$($field).+),
            write: |settings| $format.write(&settings.$($field).+),
            agrees: |a, b| a.$($field).+ == b.$($field).+,
            copy: |from, to| to.$($field).+.clone_from(&from.$($field).+),
        }),+]
    }};
}
pub(crate) use keys;
