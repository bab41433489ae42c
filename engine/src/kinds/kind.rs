//! What a kind of plot tells the rest of the engine.

use crate::Key;
use crate::render::technique::Technique;
use crate::scene::FormulaReader;
use crate::scene::file::FileReader;

pub(crate) struct Kind {
    /// Its settings, which flags and `view` blocks then take.
    pub keys: &'static [Key],
    /// Those of the files that usually hold it, in lower case.
    pub extensions: fn() -> Vec<&'static str>,
    /// For formats of its own. Those of scientific data are read for all kinds at once.
    pub read_file: Option<FileReader>,
    pub read_formula: Option<FormulaReader>,
    /// Each renderer has its own.
    pub techniques: fn() -> Vec<Box<dyn Technique>>,
}

impl Kind {
    /// Fills in what a kind does not have.
    pub const NONE: Self = Self {
        keys: &[],
        extensions: Vec::new,
        read_file: None,
        read_formula: None,
        techniques: Vec::new,
    };
}

/// The extensions of some of the formats in a table of them.
pub(super) fn extensions_of<F>(
    table: &[(&'static str, F)],
    is_own: impl Fn(&F) -> bool,
) -> Vec<&'static str> {
    let own = table.iter().filter(|(_, format)| is_own(format));
    own.map(|&(extension, _)| extension).collect()
}
