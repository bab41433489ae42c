//! Scenes from sources and formulas, and the settings that their `view` blocks give.

use std::io::Read;
use std::path::Path;

use versine_formats::decode_text;
use versine_lang::{
    Diagnostic, Diagnostics, Entry, MAX_SOURCE_BYTES, Program, Source, Value, compile,
    formula_to_source,
};

use crate::keys::key_named;
use crate::kinds::KINDS;
use crate::scene::{Compiled, Parts};
use crate::settings::parse::flatten;
use crate::{Error, Plot, Result, Scene, Settings, Slider};

impl Scene {
    /// Compiles the text of a `.surf` file. Errors refer to it as `name`.
    pub fn from_source(name: &str, text: &str) -> Result<Self> {
        Self::from_source_in(Path::new(""), name, text)
    }

    /// The same, where the files that the text names are looked for in `folder`.
    pub fn from_source_in(folder: &Path, name: &str, text: &str) -> Result<Self> {
        puffin::profile_function!();
        let source = Source::new(name, text);
        let program = compile(&source).map_err(Error::in_source)?;
        Self::from_program(source, program, folder)
    }

    /// Compiles one line as people type it, such as `z = sin(x) cos(y)`.
    pub fn from_formula(line: &str) -> Result<Self> {
        Self::from_source("formula", &Self::formula_as_source(line)?)
    }

    /// The defaults, changed as the scene's `view` blocks say. Images alone get their own size.
    pub fn settings(&self) -> Settings {
        let asked: Option<Vec<_>> = self.plots().map(|plot| plot.own().own_settings()).collect();
        let mut settings = asked.into_iter().flatten().next().unwrap_or_default();
        for (name, value) in self.view() {
            // Each entry was tried when its source was compiled.
            let _ = settings.set(name, value);
        }
        settings
    }

    /// The text of a `.surf` file that draws the same as a typed line.
    #[doc(hidden)]
    pub fn formula_as_source(line: &str) -> Result<String> {
        Ok(formula_to_source(line).map_err(Error::in_source)?.text)
    }

    /// The text of a source file in any usual encoding, with `\n` for every line ending.
    #[doc(hidden)]
    pub fn read_source(path: impl AsRef<Path>) -> Result<String> {
        let path = path.as_ref();
        // UTF-16 takes two bytes a letter.
        let most = 2 * MAX_SOURCE_BYTES as u64 + 2;
        let mut bytes = Vec::new();
        let read =
            std::fs::File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes));
        read.map_err(|cause| Error::Read {
            path: path.to_owned(),
            cause,
        })?;
        let text = decode_text(&bytes).into_owned();
        if text.contains('\0') {
            Err(Error::Invalid(format!(
                "{} is not text: expected a .surf or .in source",
                path.display()
            )))
        } else if bytes.len() as u64 > most {
            Err(Error::Invalid(format!(
                "{} is longer than the limit of {MAX_SOURCE_BYTES} characters",
                path.display()
            )))
        } else {
            Ok(text)
        }
    }

    fn from_program(source: Source, program: Program, folder: &Path) -> Result<Self> {
        let slider = |own: &versine_lang::Slider| Slider {
            name: own.name.clone(),
            value: own.value,
            range: own.range,
        };
        let mut parts = Parts {
            sliders: program.sliders.iter().map(slider).collect(),
            ..Parts::default()
        };
        let (view, count) = (program.view.clone(), program.plots.len());
        if !program.warnings.is_empty() {
            parts.warnings.push(Diagnostics {
                source: source.clone(),
                items: program.warnings.clone(),
            });
        }

        let (compiled, mut errors) = (Compiled::new(source.clone(), program), Vec::new());
        let readers: Vec<_> = KINDS.iter().filter_map(|kind| kind.read_formula).collect();
        for place in 0..count {
            match Plot::of_function(&compiled, place, folder, &readers) {
                Ok(plot) => parts.plots.push(plot),
                Err(error) => errors.push(error),
            }
        }
        let as_flag = |entry: &Entry| match &entry.value {
            Value::Text(file) if ["texture", "lic_image"].contains(&entry.key.as_str()) => {
                folder.join(file).display().to_string()
            }
            value => flatten(value),
        };
        parts.view = view
            .iter()
            .map(|entry| (entry.key.clone(), as_flag(entry)))
            .collect();
        let scene = Self::new(parts);

        let plots_are_whole = errors.is_empty();
        for (entry, (name, value)) in view.iter().zip(scene.view()) {
            let mut settings = Settings::default();
            let tried = settings.set(name, value).and_then(|()| {
                if plots_are_whole {
                    scene.check(&settings)
                } else {
                    Ok(())
                }
            });
            let place = if key_named(name).is_some() {
                &entry.value_span
            } else {
                &entry.key_span
            };
            errors.extend(
                tried
                    .err()
                    .map(|error| Diagnostic::error(place.clone(), error.to_string())),
            );
        }
        if errors.is_empty() {
            Ok(scene)
        } else {
            Err(Error::in_source(Diagnostics {
                source,
                items: errors,
            }))
        }
    }
}
