//! The names of functions and constants, in the spellings of many tools.

use rustc_hash::{FxHashMap, FxHashSet};

use super::greek::{NAMED, Spellings};
use crate::formula::tree::AXES;

/// Where in a run of letters a name is taken for a function.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// As in `xsiny`.
    Anywhere,
    /// The same, but only before an argument, since `tg` may be a product.
    BeforeValue,
    /// At the end of the run: before a bracket, or where it is the whole run.
    Last,
}

/// Each function, with its other spellings after slashes. Letter case does not matter.
const FUNCTIONS: [(Reach, &str); 3] = [
    (
        Reach::Anywhere,
        "sin cos tan sec csc cot asin/arcsin acos/arccos atan/arctan atan2/arctan2 sinh cosh tanh \
        sech csch coth asinh/arcsinh acosh/arccosh atanh/arctanh exp log ln log2 log10 sqrt cbrt \
        pow abs sign/sgn floor ceil/ceiling round fract mod min max step clamp mix smoothstep",
    ),
    (
        Reach::BeforeValue,
        "sin/sen tan/tg cot/ctg/cotg/cotan csc/cosec csch/cosech atan/arctg log10/lg asec/arcsec \
        acsc/arccsc/arccosec arccot/arcctg asinh/arsinh acosh/arcosh atanh/artanh",
    ),
    (
        Reach::Last,
        "sinh/sh cosh/ch tanh/th coth/cth acot acoth/arccoth/arcoth asech/arcsech acsch/arccsch \
        sind cosd tand radians/deg2rad degrees/rad2deg exp2 expm1 log1p log2/ld \
        pow/power square hypot root/nthroot/nroot surd cbrt/cuberoot abs/fabs/absolute \
        sign/signum round/rint trunc/fix fract/frac mod/remainder rem/fmod min/minimum/fmin \
        max/maximum/fmax clamp/clip mix/lerp heaviside unitstep boole sinc erf erfc gamma/Γ \
        factorial besselj/jv/jn J0 J1 sum product/prod piecewise diff/derivative grad/gradient \
        re/real im/imag arg/angle/phase conj/conjugate complex dot cross length/norm distance \
        normalize/unit/unitvector midpoint vector/vec3/vec2 point/array arrow segment sphere \
        label/text intersect/intersection surface curve \
        plot3d/parametricplot3d/contourplot3d/regionplot3d",
    ),
];

pub(super) const CONSTANTS: [(&str, &str); 5] = [
    ("e", "E"),
    ("pi", "PI"),
    ("π", "PI"),
    ("tau", "TAU"),
    ("τ", "TAU"),
];

/// Libraries whose name may stand before a function's.
pub(super) const MODULES: [&str; 13] = [
    "np", "numpy", "jnp", "torch", "math", "Math", "cmath", "scipy", "special", "linalg", "sp",
    "sympy", "mpmath",
];

/// Functions of other tools that would otherwise be read as products.
pub(in crate::formula) const MISSING: [&str; 20] = [
    "Ai", "Bi", "Si", "Ci", "Ei", "Li", "li", "sn", "cn", "dn", "yv", "iv", "kv", "zeta", "ζ", "δ",
    "Θ", "Φ", "int", "lim",
];

pub(super) struct Spelling {
    pub typed: &'static str,
    pub function: &'static str,
    pub reach: Reach,
}

pub(super) fn spellings() -> &'static [Spelling] {
    static ALL: std::sync::LazyLock<Vec<Spelling>> = std::sync::LazyLock::new(|| {
        let mut all = Vec::new();
        for (reach, rows) in FUNCTIONS {
            for row in rows.split(' ') {
                let function = row.split('/').next().unwrap_or(row);
                all.extend(row.split('/').map(|typed| Spelling {
                    typed,
                    function,
                    reach,
                }));
            }
        }
        all
    });
    &ALL
}

/// The function that is spelt `name`.
pub(in crate::formula) fn function(name: &str) -> Option<&'static str> {
    let mut all = spellings().iter();
    let found = all.find(|spelling| spelling.typed.eq_ignore_ascii_case(name));
    found.map(|spelling| spelling.function)
}

pub(super) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    spellings().iter().map(|spelling| spelling.typed)
}

/// The names that the lines of a list and the command line add.
#[derive(Default)]
pub(in crate::formula) struct Vocabulary {
    pub greek: Spellings,
    pub kept_sliders: FxHashSet<String>,
    pub values: FxHashSet<String>,
    /// With their arguments.
    pub functions: FxHashMap<String, Vec<String>>,
    /// The names before a colon, as in `s: x + y = z`.
    pub titles: FxHashSet<String>,
}

impl Vocabulary {
    pub fn is_value(&self, name: &str) -> bool {
        self.values.contains(name) || self.kept_sliders.contains(name)
    }

    /// Whether `name` is a function of coordinates alone, which needs no brackets.
    pub fn is_of_position(&self, name: &str) -> bool {
        let arguments = self.functions.get(name).filter(|_| !self.is_value(name));
        arguments.is_some_and(|all| all.iter().all(|own| AXES.contains(&own.as_str())))
    }

    pub fn has(&self, name: &str) -> bool {
        self.is_value(name) || self.functions.contains_key(name) || self.titles.contains(name)
    }
}

/// Those that are functions wherever they stand, so that no line can define them.
pub(super) fn elementary_names<'a>() -> impl Iterator<Item = &'a str> {
    let elementary = spellings()
        .iter()
        .filter(|own| own.reach == Reach::Anywhere);
    elementary.map(|own| own.typed)
}

/// Whether `name` is one letter with any subscript, rather than a word.
pub(in crate::formula) fn is_letter(name: &str) -> bool {
    let base = name
        .split(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or(name);
    base.chars().count() == 1 || NAMED.iter().any(|(known, _)| *known == base)
}
