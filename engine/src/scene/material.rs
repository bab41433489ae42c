//! The material of one plot.

use crate::settings::common::{REFLECTANCE, SHININESS};
use crate::settings::format::{Format, Within};
use crate::{Error, Result, Settings};

/// Phong's coefficients by name, each with its limits.
const COEFFICIENTS: [(&str, Within); 4] = [
    ("ambient", REFLECTANCE),
    ("diffuse", REFLECTANCE),
    ("specular", REFLECTANCE),
    ("shininess", SHININESS),
];

/// Materials that have a name.
const NAMED: [(&str, [f64; 4]); 4] = [
    ("matte", [0.12, 0.88, 0.0, 1.0]),
    ("plastic", [0.1, 0.85, 0.3, 40.0]),
    ("glossy", [0.08, 0.8, 0.9, 160.0]),
    ("metal", [0.12, 0.4, 0.7, 14.0]),
];

/// The coefficients that a plot sets. The others are those of the settings.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Material([Option<f64>; 4]);

impl Material {
    /// From a name, or from `NAME=VALUE` between semicolons.
    pub fn parse(text: &str) -> Result<Self> {
        if !text.contains('=') {
            let found = NAMED.iter().find(|(name, _)| *name == text);
            let unknown = || Error::unknown("material", text, NAMED.map(|(name, _)| name));
            return found
                .map(|(_, own)| Self(own.map(Some)))
                .ok_or_else(unknown);
        }
        let mut material = Self::default();
        for (name, value) in text.split(';').filter_map(|part| part.split_once('=')) {
            let names = || COEFFICIENTS.iter().map(|(name, _)| *name);
            let place = names().position(|known| known == name);
            let place = place.ok_or_else(|| Error::unknown("coefficient", name, names()))?;
            material.0[place] = Some(COEFFICIENTS[place].1.parse(value)?);
        }
        Ok(material)
    }

    /// Ambient, diffuse, specular and shininess.
    pub fn coefficients(self, settings: &Settings) -> [f64; 4] {
        let usual = [
            settings.ambient,
            settings.diffuse,
            settings.specular,
            settings.shininess,
        ];
        std::array::from_fn(|k| self.0[k].unwrap_or(usual[k]))
    }
}
