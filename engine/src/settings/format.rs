//! The forms that values take in flags and `view` blocks, with their limits.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use super::parse::{check_numbers, number, numbers};
use crate::{Error, Result};

/// How values of type `T` are spelt, and which are allowed.
pub(crate) trait Format<T> {
    /// From the text of a flag. [`Format::check`] follows it.
    fn parse(&self, text: &str) -> Result<T>;

    /// Every frame asks this, so it does no work unless it fails.
    fn check(&self, _value: &T) -> Result<()> {
        Ok(())
    }

    /// As a `view` block spells it.
    fn write(&self, value: &T) -> String;

    /// What a flag makes of the value so far. Most replace it.
    fn combine(&self, _earlier: &T, given: T) -> T {
        given
    }

    /// Leaves `value` alone if it fails.
    fn read(&self, text: &str, value: &mut T) -> Result<()> {
        let combined = self.combine(value, self.parse(text)?);
        self.check(&combined)?;
        *value = combined;
        Ok(())
    }
}

/// A number between two limits.
pub(crate) struct Within(pub f64, pub f64);

impl Within {
    fn refuse(&self, found: &str) -> Error {
        Error::expected(&format!("a number from {} to {}", self.0, self.1), found)
    }
}

impl Format<f64> for Within {
    fn parse(&self, text: &str) -> Result<f64> {
        let value = number(text).ok().filter(|value| self.check(value).is_ok());
        value.ok_or_else(|| self.refuse(text))
    }

    fn check(&self, value: &f64) -> Result<()> {
        let fits = (self.0..=self.1).contains(value);
        fits.then_some(())
            .ok_or_else(|| self.refuse(&value.to_string()))
    }

    fn write(&self, value: &f64) -> String {
        value.to_string()
    }
}

/// A whole number between two limits.
pub(crate) struct WholeNumber(pub u32, pub u32);

impl WholeNumber {
    fn refuse(&self, found: &str) -> Error {
        Error::expected(
            &format!("a whole number from {} to {}", self.0, self.1),
            found,
        )
    }
}

impl Format<u32> for WholeNumber {
    fn parse(&self, text: &str) -> Result<u32> {
        text.trim().parse().map_err(|_| self.refuse(text))
    }

    fn check(&self, value: &u32) -> Result<()> {
        let fits = (self.0..=self.1).contains(value);
        fits.then_some(())
            .ok_or_else(|| self.refuse(&value.to_string()))
    }

    fn write(&self, value: &u32) -> String {
        value.to_string()
    }
}

pub(crate) struct Switch;

impl Format<bool> for Switch {
    fn parse(&self, text: &str) -> Result<bool> {
        match text.trim().to_ascii_lowercase().as_str() {
            "true" | "on" | "yes" => Ok(true),
            "false" | "off" | "no" => Ok(false),
            _ => Err(Error::expected("true or false", text)),
        }
    }

    fn write(&self, value: &bool) -> String {
        value.to_string()
    }
}

/// Another format, or the word `auto` for `None`.
pub(crate) struct Auto<F>(pub F);

impl<T, F: Format<T>> Format<Option<T>> for Auto<F> {
    fn parse(&self, text: &str) -> Result<Option<T>> {
        (text.trim() != "auto")
            .then(|| self.0.parse(text))
            .transpose()
    }

    fn check(&self, value: &Option<T>) -> Result<()> {
        value.iter().try_for_each(|value| self.0.check(value))
    }

    fn write(&self, value: &Option<T>) -> String {
        (value.as_ref()).map_or_else(|| "auto".to_owned(), |value| self.0.write(value))
    }
}

/// A type with a spelling of its own, such as a choice or a colour. The language takes some of
/// those only in quotes.
pub(crate) enum Word {
    Bare,
    Quoted,
}

impl<T: FromStr<Err = Error> + Display> Format<T> for Word {
    fn parse(&self, text: &str) -> Result<T> {
        text.parse()
    }

    fn write(&self, value: &T) -> String {
        match self {
            Self::Bare => value.to_string(),
            Self::Quoted => quoted(value),
        }
    }
}

/// A name or a file.
pub(crate) struct Text;

impl Format<String> for Text {
    fn parse(&self, text: &str) -> Result<String> {
        Ok(text.trim().to_owned())
    }

    fn write(&self, value: &String) -> String {
        quoted(value)
    }
}

impl Format<PathBuf> for Text {
    fn parse(&self, text: &str) -> Result<PathBuf> {
        Ok(text.into())
    }

    fn write(&self, value: &PathBuf) -> String {
        quoted(value.display())
    }
}

/// `X,Y,Z`.
pub(crate) struct Vector;

impl Format<[f64; 3]> for Vector {
    fn parse(&self, text: &str) -> Result<[f64; 3]> {
        let found = numbers(text)?.try_into();
        found.map_err(|_| Error::expected("three numbers X,Y,Z", text))
    }

    fn check(&self, value: &[f64; 3]) -> Result<()> {
        check_numbers(value)
    }

    fn write(&self, value: &[f64; 3]) -> String {
        format!("vec3({})", joined(value))
    }
}

/// `LO:HI`.
pub(crate) struct Interval;

impl Interval {
    const FORM: &str = "a range LO:HI with LO below HI";
}

impl Format<[f64; 2]> for Interval {
    fn parse(&self, text: &str) -> Result<[f64; 2]> {
        let expected = || Error::expected(Self::FORM, text);
        let (lo, hi) = text.split_once([':', ',']).ok_or_else(expected)?;
        let ends = [number(lo)?, number(hi)?];
        self.check(&ends).map(|()| ends).map_err(|_| expected())
    }

    fn check(&self, ends @ [lo, hi]: &[f64; 2]) -> Result<()> {
        check_numbers(ends)?;
        (lo < hi)
            .then_some(())
            .ok_or_else(|| Error::expected(Self::FORM, &format!("{lo}:{hi}")))
    }

    fn write(&self, value: &[f64; 2]) -> String {
        list(value)
    }
}

/// Fails on a list that is longer than `most`.
pub(crate) fn check_count(count: usize, most: usize, what: &str) -> Result<()> {
    let refuse = || Error::expected(&format!("at most {most} {what}"), &count.to_string());
    (count <= most).then_some(()).ok_or_else(refuse)
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}

pub(crate) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", joined(items))
}

pub(crate) fn quoted(text: impl Display) -> String {
    let escaped = text.to_string().replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}

/// The names that are switched on.
pub(crate) fn chosen<const N: usize>(names: [&str; N], on: [bool; N]) -> String {
    list(
        names
            .into_iter()
            .zip(on)
            .filter_map(|(name, on)| on.then_some(name)),
    )
}
