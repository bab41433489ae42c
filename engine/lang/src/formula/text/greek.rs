//! Greek letters, which may be typed as symbols or by name.

/// Those whose names count as one letter. Shorter names, such as `mu`, are products.
pub(super) const NAMED: [(&str, &str); 14] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("zeta", "ζ"),
    ("theta", "θ"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("phi", "φ"),
    ("psi", "ψ"),
    ("omega", "ω"),
];

const OTHERS: [(&str, &str); 11] = [
    ("eta", "η"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("chi", "χ"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Lambda", "Λ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
];

/// The letter that a LaTeX command such as `\varphi` stands for.
pub(super) fn of_command(command: &str) -> Option<&'static str> {
    let command = command.strip_prefix("var").unwrap_or(command);
    let names = NAMED.into_iter().map(|(name, _)| (name, name));
    let mut all = names.chain(OTHERS);
    all.find(|(name, _)| *name == command).map(|(_, text)| text)
}

/// `theta` for `θ`, and any other letter as it is.
pub fn name(letter: &str) -> &str {
    let found = NAMED.iter().find(|(_, symbol)| *symbol == letter);
    found.map_or(letter, |(name, _)| name)
}

/// How one list spells each letter, so that `θ` and `theta` are the same.
#[derive(Clone, Default)]
pub(in crate::formula) struct Spellings([bool; NAMED.len()]);

impl Spellings {
    /// As a kept slider has it, or else as a symbol if one was typed.
    pub fn of<'a>(texts: impl Iterator<Item = &'a str> + Clone, kept: &[String]) -> Self {
        Self(NAMED.map(|(name, symbol)| {
            let is_kept = |spelling| kept.iter().any(|slider| slider.starts_with(spelling));
            is_kept(symbol) || (!is_kept(name) && texts.clone().any(|text| text.contains(symbol)))
        }))
    }

    /// `letter` may have a subscript.
    pub fn spell(&self, letter: &str) -> String {
        let base = letter.split(|c: char| !c.is_alphabetic()).next();
        let (base, subscript) = letter.split_at(base.map_or(0, str::len));
        let found = (NAMED.iter().zip(self.0)).find(|(pair, _)| pair.0 == base || pair.1 == base);
        match found {
            Some(((_, symbol), true)) => format!("{symbol}{subscript}"),
            Some(((name, _), false)) => format!("{name}{subscript}"),
            None => letter.to_owned(),
        }
    }
}
