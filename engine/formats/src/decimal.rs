//! Text to a number.

use std::str::FromStr;

/// A word among others that blanks separate. Programs write these, so a comma can only mark decimals.
pub(crate) fn number(word: &str) -> Option<f64> {
    (Decimal::Point.plain(word)).or_else(|| Decimal::Comma.plain(word))
}

pub(crate) fn finite(word: &str) -> Option<f64> {
    number(word).filter(|number| number.is_finite())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err("expected point or comma"),
        }
    }
}

impl Decimal {
    /// A number without thousands separators. Takes Fortran's `1D3` and the typographic minus too.
    pub(crate) fn plain(self, cell: &str) -> Option<f64> {
        if self == Self::Point
            && let Ok(number) = cell.parse()
        {
            return Some(number);
        }
        let mut buffer = [0; 64];
        let mut length = 0;
        for letter in cell.chars() {
            *buffer.get_mut(length)? = match (letter, self) {
                (',', Self::Comma) if !cell.ends_with(',') => b'.',
                ('.', Self::Comma) => return None,
                ('d' | 'D', _) => b'e',
                ('\u{2212}', _) => b'-',
                _ => u8::try_from(letter).ok()?,
            };
            length += 1;
        }
        str::from_utf8(&buffer[..length]).ok()?.parse().ok()
    }

    /// A number whose whole part is in groups of three digits, such as `1,234.5` or `1 234,5`.
    pub(crate) fn grouped(self, cell: &str) -> Option<f64> {
        let (mark, other) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let separators = [other, ' ', '\'', '\u{2019}', '\u{a0}', '\u{202f}'];
        let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
        let mut groups = whole.trim_start_matches(['-', '+']).split(separators);
        let first = groups.next()?;
        let fits = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups.all(|group| group.len() == 3)
            && !fraction.contains(separators);
        fits.then(|| self.plain(&cell.replace(separators, "")))?
    }

    pub(crate) fn number(self, cell: &str) -> Option<f64> {
        self.plain(cell).or_else(|| self.grouped(cell))
    }
}
