//! Cylindrical and spherical coordinates, with phi from the z axis.

use super::{Argument, Figure, Kind, Plotter};
use crate::formula::scope::{Letters, is_polar};
use crate::formula::text::greek;
use crate::formula::text::vocabulary::Vocabulary;
use crate::formula::tree::{AXES, Expr, Form};
use crate::formula::writer::Phrase;
use crate::formula::{Read, reader};

/// The letters of a line that are such coordinates.
pub(super) struct Polar {
    letters: Vec<String>,
}

impl Polar {
    fn has(&self, name: &str) -> bool {
        self.letters.iter().any(|own| greek::name(own) == name)
    }

    fn is_spherical(&self) -> bool {
        self.has("rho") || self.has("phi")
    }

    /// The name of the distance from the origin.
    fn radius(&self) -> &'static str {
        if self.has("r") && !self.has("rho") {
            "r"
        } else {
            "rho"
        }
    }

    pub fn system(&self) -> &'static str {
        if self.is_spherical() {
            "spherical"
        } else {
            "cylindrical"
        }
    }

    pub fn is_in(&self, letters: &Letters) -> bool {
        self.letters.iter().any(|own| letters.has(own))
    }
}

impl Plotter<'_> {
    fn spelt(&self, name: &str) -> String {
        self.writer.scope.vocabulary.greek.spell(name)
    }

    /// `f(r, theta)`, `r(theta, z)`, `rho(theta, phi)` and `F(r, theta, z)`.
    pub(super) fn has_polar_header(&self) -> bool {
        let mut names: Vec<_> = self.header.iter().map(|own| greek::name(own)).collect();
        names.sort_unstable();
        matches!(
            (self.entry.header.name().map(greek::name), &names[..]),
            (
                _,
                ["r", "theta"] | ["r", "theta", "z"] | ["phi", "r" | "rho", "theta"]
            ) | (Some("r"), ["z"] | ["theta", "z"])
                | (Some("r" | "rho"), ["theta"] | ["phi"] | ["phi", "theta"])
        )
    }

    /// The equation that a function with such a header stands for.
    pub(super) fn polar_function(&self, value: &Expr) -> Option<Expr> {
        self.has_polar_header().then_some(())?;
        let name = self.entry.header.name().filter(|name| is_polar(name));
        let solved = match self.header.len() {
            3 => return Some(value.clone().compare("==", Expr::number("0", &value.span))),
            _ if self.is_argument("r") => "z",
            _ => name?,
        };
        Some(Expr::named(solved, &value.span).compare("==", value.clone()))
    }

    /// Letters such as r are coordinates unless they stand beside x or y. `main` are those of
    /// the line without its conditions.
    pub(super) fn polar(&self, main: &Letters) -> Read<Option<Polar>> {
        let has_polar_header = self.has_polar_header();
        let is_of_position =
            self.header.len() != 1 && self.header.iter().all(|own| AXES.contains(&&**own));
        if !has_polar_header && !is_of_position {
            return Ok(None);
        }
        let conditions = self.statement.conditions.iter().flat_map(Expr::conjuncts);
        let conditions: Vec<_> = conditions.map(|own| self.letters(&own)).collect();
        let is_planar = main.has_any(&AXES[..2]);
        let is_coordinate = |letter: &&str| {
            let beside = &AXES[..2 + usize::from(is_planar)];
            let is_slider = (is_planar && main.has(letter))
                || (conditions.iter()).any(|own| own.has(letter) && own.has_any(beside));
            !self.is_kept(letter) && (has_polar_header || !is_slider)
        };
        let (mut all, mut letters) = (main.clone(), Letters::default());
        all.extend(conditions.iter().flat_map(Letters::iter));
        all.extend(self.header.iter().map(String::as_str));
        letters.extend(all.iter().filter(|own| is_polar(own)).filter(is_coordinate));
        let polar = Polar {
            letters: letters.iter().map(str::to_owned).collect(),
        };
        let is_spherical =
            |letter| letters.has(letter) && matches!(greek::name(letter), "rho" | "phi");
        if main.has("z")
            && let Some(letter) = main.iter().find(|own| is_spherical(own))
        {
            let message = format!("`{letter}` is a spherical coordinate, which does not go with z");
            let help = format!(
                "the cylindrical coordinates are r, theta and z; for a slider, add a line `{letter} = 1`"
            );
            return Err(self.whole_line(message).with_help(help));
        }
        Ok((!letters.is_empty()).then_some(polar))
    }

    /// Prepares for the body of a definition, and tells whether it has an r or a theta that stands
    /// for a function of x and y.
    pub fn bind_arguments(&mut self, value: &Expr, arguments: &[String]) -> Read<bool> {
        let letters = self.letters(value);
        let is_of_plane = self.header.starts_with(&["x", "y"].map(str::to_owned));
        let polar = if is_of_plane {
            self.polar(&letters)?
        } else {
            None
        };
        arguments
            .iter()
            .for_each(|own| self.writer.bind_argument(own));
        match polar.filter(|polar| polar.is_in(&letters)) {
            Some(polar) => self.bind_cartesian(&polar).map(|()| true),
            None => Ok(false),
        }
    }

    /// A graph over a square is cut where it soars, so it is preferred while the angle plays no part.
    pub(super) fn prefers_polar_domain(&self, polar: &Polar, main: &Letters) -> bool {
        let is_given =
            |name: &str| (self.entry.ranges.iter()).any(|(own, _)| greek::name(own) == name);
        let mut conditions = self.statement.conditions.iter();
        let is_bounded = conditions.any(|own| polar.is_in(&self.letters(own)));
        let is_square = is_given("x") || is_given("y");
        !main.has_any(&AXES[..2])
            && !polar.is_spherical()
            && (is_given("r")
                || is_given("theta")
                || (!is_square && (is_bounded || polar.has("theta"))))
    }

    /// Writes a fixed formula, whose Greek letters are spelt as in the list.
    fn formula(&mut self, text: &str) -> Read<Phrase> {
        let vocabulary = Vocabulary {
            greek: self.writer.scope.vocabulary.greek.clone(),
            ..Vocabulary::default()
        };
        self.writer.value(&reader::value(text, &vocabulary)?)
    }

    /// Makes the letters stand for functions of x, y and z.
    pub(super) fn bind_cartesian(&mut self, polar: &Polar) -> Read<()> {
        for letter in &polar.letters {
            let value = match greek::name(letter) {
                "theta" => self.azimuth(polar, letter)?,
                "phi" => self.formula("atan2(hypot(x, y), z)")?,
                name if polar.is_spherical() && name == polar.radius() => {
                    self.formula("hypot(x, y, z)")?
                }
                _ => self.formula("hypot(x, y)")?,
            };
            self.writer.bind(letter, value);
        }
        Ok(())
    }

    /// It runs from 0 through a full turn, or from a lower bound that is negative.
    fn azimuth(&mut self, polar: &Polar, theta: &str) -> Read<Phrase> {
        let ranges = self.polar_ranges(polar, &[])?;
        let conditions = ranges.iter().chain(&self.statement.conditions);
        let comparisons = conditions
            .flat_map(Expr::walk)
            .filter(|own| matches!(own.form, Form::Relation(_)));
        let mut lowest: Option<(f64, Phrase)> = None;
        for pair in comparisons.flat_map(|own| own.parts.windows(2)) {
            for (own, bound) in [(&pair[0], &pair[1]), (&pair[1], &pair[0])] {
                let bound = match &own.form {
                    Form::Call("abs") if own.parts[0].letter() == Some(theta) => {
                        Expr::of(Form::Prefix("-"), [bound.clone()])
                    }
                    _ if own.letter() == Some(theta) => bound.clone(),
                    _ => continue,
                };
                let bound = self.writer.clone().real(&bound)?;
                let limit = lowest.as_ref().map_or(0.0, |(value, _)| *value);
                if let Some(value) = crate::constant(&bound.text).filter(|&value| value < limit) {
                    lowest = Some((value, bound));
                }
            }
        }
        let Some((_, start)) = lowest else {
            return self.formula("mod(atan2(y, x), tau)");
        };
        self.writer.bind("a", start);
        let azimuth = self.formula("a + mod(atan2(y, x) - a, tau)");
        self.writer.bindings.pop();
        azimuth
    }

    /// The ranges of the line's other coordinates than `arguments`, as conditions.
    pub(super) fn polar_ranges(&self, polar: &Polar, arguments: &[&str]) -> Read<Vec<Expr>> {
        let mut conditions = Vec::new();
        for name in polar.letters.iter().map(String::as_str).chain(AXES) {
            if !arguments.contains(&name)
                && let Some([lo, hi]) = self.given_ends(name)?
            {
                conditions.push(Expr::named(name, &lo.span).between(lo, hi));
            }
        }
        Ok(conditions)
    }

    /// The surface `solved = value` over the other two coordinates, if it has no further ones.
    pub(super) fn polar_surface(
        &mut self,
        polar: &Polar,
        solved: &str,
        value: &Expr,
    ) -> Read<Option<Figure>> {
        let radius = polar.radius();
        let (system, position) = if polar.is_spherical() {
            let direction = "(sin(phi) cos(theta), sin(phi) sin(theta), cos(phi))";
            ([radius, "phi", "theta"], format!("{radius}*{direction}"))
        } else {
            (
                ["r", "theta", "z"],
                "(r*cos(theta), r*sin(theta), z)".to_owned(),
            )
        };
        let system = system.map(|name| self.spelt(name));
        let letters = self.letters(value);
        let is_foreign = |own: &str| {
            let is_coordinate =
                AXES.contains(&own) || polar.letters.iter().any(|known| known == own);
            is_coordinate != system.iter().any(|known| known == own)
        };
        let is_solved = solved == "z" || polar.letters.iter().any(|own| own == solved);
        let is_defined = |own: &String| {
            self.writer.scope.values.contains_key(own)
                && value.has_letter(|l| l == own)
                && !self.is_argument(own)
        };
        if !is_solved
            || is_foreign(solved)
            || letters.iter().any(is_foreign)
            || system.iter().any(is_defined)
        {
            return Ok(None);
        }
        if solved == "r"
            && letters.has("t")
            && !polar.is_in(&letters)
            && !letters.has("z")
            && !self.is_kept("t")
        {
            let error = self.whole_line("the angle around the z axis is `theta`, not `t`");
            return Err(error.with_help("for a slider, add a line `t = 1`"));
        }
        self.bind_cartesian(polar)?;
        let names = system.iter().filter(|own| *own != solved);
        let arguments: Vec<_> = names.map(|name| argument(name)).collect();
        for Argument { name, .. } in &arguments {
            self.writer.bind_argument(name);
        }
        let value = self.writer.real(value)?;
        let meaning = format!("{solved} = {}", value.text);
        self.writer.bind(solved, value);
        let mut figure = Figure::new(Kind::Surface, self.formula(&position)?, meaning);
        figure.options.push("up: z".to_owned());
        self.restrict(&mut figure, arguments, Some(polar))?;
        Ok(Some(figure))
    }
}

fn argument(name: &str) -> Argument {
    let range = match greek::name(name) {
        "theta" => ["0", "2*PI"],
        "phi" => ["0", "PI"],
        "z" => ["-5", "5"],
        _ => ["0", "5"],
    };
    Argument::between(name, range)
}
