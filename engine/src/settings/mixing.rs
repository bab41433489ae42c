//! Compares and combines settings key by key, so that nobody needs a list of the fields.

use versine_lang::{Source, compile};

use super::{Key, Settings, flatten};

/// Whether two settings agree on one key.
pub fn agree_on(key: &Key, a: &Settings, b: &Settings) -> bool {
    (key.write)(a) == (key.write)(b)
}

/// Settings that take each key from the place that `origin` names, as a saved view would carry it.
/// What has no key is at its default.
pub fn mixed_settings<'a>(origin: impl Fn(&Key) -> &'a Settings) -> Settings {
    let (defaults, mut mixed) = (Settings::default(), Settings::default());
    for key in Settings::keys() {
        if agree_on(key, origin(key), &defaults) {
            continue;
        }
        let (name, value) = (key.name.replace('-', "_"), (key.write)(origin(key)));
        let text = format!("f(x, y : real) : real = 0; plot f; view {{ {name}: {value} }};");
        let entries = compile(&Source::new("view", text)).map(|program| program.view);
        for entry in entries.unwrap_or_default() {
            // A value beyond the limits of its flag could not be drawn either.
            let _ = mixed.set(key.name, &flatten(&entry.value));
        }
    }
    mixed
}
