//! What data can be read as.

use std::str::FromStr;

use crate::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Terrain,
    Points,
    Image,
    Flow,
    Volume,
    Field,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self::Terrain,
        Self::Points,
        Self::Image,
        Self::Flow,
        Self::Volume,
        Self::Field,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Terrain => "terrain",
            Self::Points => "points",
            Self::Image => "image",
            Self::Flow => "flow",
            Self::Volume => "volume",
            Self::Field => "field",
        }
    }

    pub(super) fn refused(self, content: &str, choices: &str) -> Problem {
        let name = self.name();
        Problem::new(format!(
            "{content} cannot be read --as {name}, only as {choices}"
        ))
    }
}

impl FromStr for Kind {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut kinds = Self::ALL.into_iter();
        let found = kinds.find(|kind| kind.name().eq_ignore_ascii_case(text));
        found.ok_or("expected terrain, points, image, flow, volume or field")
    }
}
