//! The ways of drawing that a comparison sets against each other.

use std::str::FromStr;

use anyhow::Result;
use versine_engine::{Measure, Path, Scene, Settings};

use crate::cli::applied;

/// One way to draw a scene.
#[derive(Clone)]
pub struct Contender {
    pub path: Path,
    pub measure: Measure,
    /// Other settings, as their flags spell them.
    pub variant: Vec<(String, String)>,
    /// What it is called, where its settings would say too little.
    pub name: Option<String>,
    /// Whether its threshold, grid or subdivisions are taken as they are, and not searched for.
    pub is_pinned: bool,
    /// Where its variant has the inputs read another way.
    pub scene: Option<Scene>,
}

/// The values that one setting takes in turn.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub key: String,
    pub values: Vec<String>,
}

/// The rows of the table in Fernández de la Higuera's thesis.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Preset {
    /// A uniform grid, and the three below
    Paper,
    /// Levels by the measure alone
    NoReductions,
    /// Fewer triangles far away, away from silhouettes and in dim light, and none outside the view
    FirstFour,
    /// The same, and fewer or none on back faces
    AllFive,
}

impl Contender {
    pub fn new(path: Path, measure: Measure) -> Self {
        Self {
            path,
            measure,
            variant: Vec::new(),
            name: None,
            is_pinned: false,
            scene: None,
        }
    }

    /// Each measure on each adaptive path, and the uniform path once.
    pub fn all(paths: &[Path], measures: &[Measure]) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for &path in paths {
            for &measure in if path == Path::Uniform {
                &[Measure::Pixel]
            } else {
                measures
            } {
                if !all
                    .iter()
                    .any(|own| (own.path, own.measure) == (path, measure))
                {
                    all.push(Self::new(path, measure));
                }
            }
        }
        all
    }

    /// With one more setting, which has to be valid.
    pub(crate) fn with(mut self, key: &str, value: impl ToString) -> Self {
        let value = value.to_string();
        match key {
            "path" => self.path = value.parse().unwrap_or(self.path),
            "measure" => self.measure = value.parse().unwrap_or(self.measure),
            _ => {}
        }
        self.variant.push((key.to_owned(), value));
        self
    }

    /// The setting that is searched for, unless it is pinned.
    pub(crate) fn searched_key(&self) -> Option<&'static str> {
        match (self.path, self.measure) {
            (Path::Uniform, _) => Some("grid"),
            (_, Measure::Pixel) => None,
            (_, Measure::Fixed) => Some("subdivisions"),
            _ => Some("threshold"),
        }
    }

    pub(crate) fn varies(&self, key: &str) -> bool {
        self.variant.iter().any(|(own, _)| own == key)
    }

    pub(crate) fn applied(&self, settings: Settings) -> Result<Settings> {
        let mut settings = applied(settings, &self.variant)?;
        (settings.path, settings.measure) = (self.path, self.measure);
        Ok(settings)
    }

    pub fn label(&self) -> String {
        let mut parts = vec![self.path.to_string()];
        parts.extend((self.path != Path::Uniform).then(|| self.measure.to_string()));
        let others = self
            .variant
            .iter()
            .filter(|(key, _)| key != "path" && key != "measure");
        parts.extend(others.map(|(key, value)| format!("{key} {value}")));
        self.name.clone().unwrap_or_else(|| parts.join(", "))
    }
}

impl FromStr for Variation {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (key, values) = text
            .split_once('=')
            .ok_or("expected KEY=A|B, such as 'planner=gpu|cpu'")?;
        let key = key.trim().trim_start_matches("--").replace('_', "-");
        let values: Vec<String> = values
            .split('|')
            .map(|value| value.trim().to_owned())
            .collect();
        for (k, value) in values.iter().enumerate() {
            Settings::default()
                .set(&key, value)
                .map_err(|error| error.to_string())?;
            if value.is_empty() || values[..k].contains(value) {
                return Err(format!("a value of {key} is empty, or is there twice"));
            }
        }
        Ok(Self { key, values })
    }
}

impl Preset {
    /// Each of `bases` in each way. They have to be on adaptive paths, with a measure that has reductions.
    pub fn contenders(presets: &[Self], bases: &[Contender]) -> Vec<Contender> {
        const ALL: &str = "distance,silhouette,light";
        let ways = [
            (Self::NoReductions, "no reductions", "none", "none"),
            (Self::FirstFour, "the first four reductions", ALL, "frustum"),
            (
                Self::AllFive,
                "all five reductions",
                ALL,
                "frustum,backface",
            ),
        ];
        let is_whole = presets.contains(&Self::Paper);
        let grid = Contender {
            name: Some("no tessellation".to_owned()),
            ..Contender::new(Path::Uniform, Measure::Pixel)
        };
        let mut all = Vec::from_iter(is_whole.then_some(grid));
        for base in bases {
            for (_, name, reduce, cull) in ways
                .iter()
                .filter(|way| is_whole || presets.contains(&way.0))
            {
                let name = if bases.len() > 1 {
                    format!("{}, {name}", base.label())
                } else {
                    (*name).to_owned()
                };
                all.push(Contender {
                    name: Some(name),
                    ..base.clone().with("reduce", reduce).with("cull", cull)
                });
            }
        }
        all
    }
}

impl Variation {
    /// Each contender with each value.
    pub fn multiply(&self, contenders: &[Contender]) -> Vec<Contender> {
        let varied = |base: &Contender, value: &String| {
            let mut own = base.clone().with(&self.key, value);
            own.name = own.name.map(|name| format!("{name}, {} {value}", self.key));
            own
        };
        contenders
            .iter()
            .flat_map(|base| self.values.iter().map(move |value| varied(base, value)))
            .collect()
    }
}
