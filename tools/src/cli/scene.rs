//! The inputs, and a flag for every setting.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};
use versine_engine::{Key, Scene, Settings};

use crate::GalleryScene;
use crate::input::Input;
use crate::output::{note, say};
use crate::typed::Formulas;

/// What to draw, and how. With `ALL` false, only the flags that change the geometry exist.
pub struct SceneArgs<const ALL: bool = true> {
    inputs: Vec<Input>,
    /// Settings by name, to apply after the files' own.
    pub overrides: Vec<(String, String)>,
}

impl<const ALL: bool> SceneArgs<ALL> {
    /// The group to require, for a command that needs an input.
    pub(crate) const INPUTS: &'static str = "inputs";

    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// Compiles the inputs, prints their warnings, and applies the flags.
    pub(crate) fn load(&self, gallery: &[GalleryScene]) -> Result<(Scene, Settings)> {
        self.load_some(&self.inputs, &[], gallery)
    }

    /// The same for some of the inputs. In formulas, the letters `moved_sliders` stay sliders.
    pub(crate) fn load_some(
        &self,
        inputs: &[Input],
        moved_sliders: &[String],
        gallery: &[GalleryScene],
    ) -> Result<(Scene, Settings)> {
        let (scene, settings, notes) = self.load_silently(inputs, moved_sliders, &[], gallery)?;
        (scene.warnings().iter()).for_each(|warning| say(warning.trim_end()));
        note(&notes);
        Ok((scene, settings))
    }

    /// With `more` settings after the flags. Also returns notes on how formulas were read.
    pub(crate) fn load_silently(
        &self,
        inputs: &[Input],
        moved_sliders: &[String],
        more: &[(String, String)],
        gallery: &[GalleryScene],
    ) -> Result<(Scene, Settings, Vec<String>)> {
        let applied = |settings| applied(settings, self.overrides.iter().chain(more));
        let flags = applied(Settings::default())?;
        let (mut scenes, mut faults) = (Vec::new(), Vec::new());
        let mut formulas = Formulas::new(&flags, moved_sliders);
        for group in inputs.chunk_by(|a, b| a.formula().and(b.formula()).is_some()) {
            let lines: Vec<_> = group.iter().filter_map(Input::formula).collect();
            let opened = if lines.is_empty() {
                group[0].open(gallery, &flags)
            } else {
                formulas.open(&lines)
            };
            match opened {
                Ok(scene) => scenes.push(scene),
                Err(fault) => faults.push(fault),
            }
        }
        if let Some(last) = faults.pop() {
            faults.iter().for_each(crate::output::report);
            return Err(last);
        }
        let scene = Scene::joined(&scenes);
        let mut settings = applied(scene.settings())?;
        formulas.drop_spent_ranges(&scene, &mut settings);
        Ok((scene, settings, formulas.notes()))
    }

    pub(crate) fn gives(&self, key: &str) -> bool {
        self.overrides.iter().any(|(name, _)| name == key)
    }

    /// A note for each flag that does nothing in any of these ways of drawing.
    pub(crate) fn unused(&self, scene: &Scene, ways: &[Settings]) -> Vec<String> {
        unused_flags(&self.overrides, scene, ways)
    }

    /// Fails, before any work is done, if one of the outputs is an input or cannot be written.
    pub(crate) fn check_outputs(
        &self,
        outputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<()> {
        crate::output::check_outputs(outputs, self.inputs.iter().filter_map(Input::path))
    }

    fn keys() -> impl Iterator<Item = &'static Key> {
        Settings::keys().iter().filter(|key| {
            ALL || [
                "set",
                "range",
                "as",
                "angle",
                "up",
                "array",
                "columns",
                "delimiter",
                "decimal",
                "flow-range",
            ]
            .contains(&key.name)
        })
    }
}

impl<const ALL: bool> clap::Args for SceneArgs<ALL> {
    fn augment_args(command: Command) -> Command {
        let input = Arg::new("input")
            .value_name("INPUT")
            .action(ArgAction::Append)
            .value_parser(value_parser!(PathBuf));
        let formula = Arg::new("formula")
            .short('e')
            .long("formula")
            .value_name("FORMULA")
            .action(ArgAction::Append);
        command
            .arg(input.help("A source, a data file or gallery:NAME. Several make one scene"))
            .arg(
                formula
                    .allow_hyphen_values(true)
                    .help("A formula to draw, such as 'z = sin(x) cos(y)'. Those that follow each other share their definitions"),
            )
            .group(
                ArgGroup::new(Self::INPUTS)
                    .args(["input", "formula"])
                    .multiple(true),
            )
            .args(Self::keys().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// With some settings set from text, in order.
pub(crate) fn applied<'a>(
    mut settings: Settings,
    flags: impl IntoIterator<Item = &'a (String, String)>,
) -> Result<Settings> {
    flags
        .into_iter()
        .try_for_each(|(name, value)| settings.set(name, value))?;
    Ok(settings)
}

/// A note for each of the `flags` that does nothing in any of these ways of drawing.
pub fn unused_flags(flags: &[(String, String)], scene: &Scene, ways: &[Settings]) -> Vec<String> {
    let note = |key: &Key| {
        let reasons: Option<Vec<_>> = ways
            .iter()
            .map(|way| scene.why_unused(way, key.name))
            .collect();
        Some(format!(
            "--{} does nothing here: it is for {}",
            key.name,
            reasons?.first()?
        ))
    };
    let given = Settings::keys()
        .iter()
        .filter(|key| flags.iter().any(|(name, _)| name == key.name));
    given.filter_map(note).collect()
}

fn flag(key: &Key) -> Arg {
    let flag = Arg::new(key.name)
        .long(key.name)
        .help(key.help)
        .action(ArgAction::Append)
        .help_heading("Scene");
    if key.form.is_empty() {
        flag.value_name("true|false")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true")
    } else {
        flag.value_name(key.form).allow_hyphen_values(true)
    }
}

impl<const ALL: bool> clap::FromArgMatches for SceneArgs<ALL> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches
            .get_many::<PathBuf>("input")
            .into_iter()
            .flatten()
            .map(|path| Input::named(path));
        let formulas = matches
            .get_many::<String>("formula")
            .into_iter()
            .flatten()
            .cloned()
            .map(Input::Formula);
        let mut inputs: Vec<(usize, Input)> = places("input")
            .zip(files)
            .chain(places("formula").zip(formulas))
            .collect();
        inputs.sort_by_key(|(place, _)| *place);

        let values = |key: &'static Key| {
            matches
                .get_many::<String>(key.name)
                .into_iter()
                .flatten()
                .map(|value| (key.name.to_owned(), value.clone()))
        };
        let overrides: Vec<(String, String)> = Self::keys().flat_map(values).collect();
        for (name, value) in &overrides {
            Settings::default().set(name, value).map_err(|error| {
                clap::Error::raw(ErrorKind::ValueValidation, format!("--{error}"))
            })?;
        }
        Ok(Self {
            inputs: inputs.into_iter().map(|(_, input)| input).collect(),
            overrides,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
