//! The one list of keys behind flags and `view` blocks: the common ones, and those of each kind.

use std::sync::LazyLock;

use crate::kinds::KINDS;
use crate::settings::common::{APPEARANCE_KEYS, VIEW_KEYS};
use crate::settings::reading::READING_KEYS;
use crate::{AxisScale, Error, Key, Result, Settings};

static ALL_KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| {
    let of_kinds = KINDS.iter().map(|kind| kind.keys);
    let lists = [VIEW_KEYS, READING_KEYS].into_iter().chain(of_kinds);
    lists.chain([APPEARANCE_KEYS]).flatten().copied().collect()
});

impl Settings {
    /// Every setting that has a flag.
    pub fn keys() -> &'static [Key] {
        &ALL_KEYS
    }

    /// Sets one setting from text, as its flag would: `settings.set("eye", "4,3,5")`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let known = || Self::keys().iter().map(|key| key.name);
        let key = key_named(name).ok_or_else(|| Error::unknown("setting", name, known()))?;
        (key.read)(self, value).map_err(|error| about(name, &error))
    }

    /// Holds fields that a program set directly to the limits of their flags. Drawing does so too.
    pub fn validate(&self) -> Result<()> {
        let check = |key: &Key| (key.check)(self).map_err(|error| about(key.name, &error));
        Self::keys().iter().try_for_each(check)
    }

    /// A `view` statement with every setting that is not at its default. Empty if there is none.
    pub fn to_view_block(&self) -> String {
        let (defaults, mut own) = (Self::default(), self.clone());
        // The camera has to find the scale that it was fitted to.
        if let Some(factors) = self.fitted_scale.filter(|_| self.has_camera()) {
            own.scale.take_if(|scale| *scale == AxisScale::Auto);
            own.scale.get_or_insert(AxisScale::Factors(factors));
        }
        let changed = Self::keys()
            .iter()
            .filter(|key| !key.agrees(&own, &defaults));
        let entry = |key: &Key| {
            format!(
                "    {}: {},\n",
                key.name.replace('-', "_"),
                (key.write)(&own)
            )
        };
        let entries: String = changed.map(entry).collect();
        if entries.is_empty() {
            entries
        } else {
            format!("view {{\n{entries}}};")
        }
    }
}

/// As a flag or a `view` block spells it.
pub(crate) fn key_named(name: &str) -> Option<&'static Key> {
    let flag = name.replace('_', "-");
    Settings::keys().iter().find(|key| key.name == flag)
}

fn about(name: &str, error: &Error) -> Error {
    Error::Invalid(format!("{name}: {error}"))
}
