//! Names for the variables.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::monomial::MAX_VARIABLES;

/// The names of the variables 0, 1, ... Parses from a list such as `x,y,z`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variables(Vec<String>);

impl Variables {
    /// Checks that the names are distinct and can be typed in a polynomial.
    pub fn new(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut variables = Self::default();
        for name in names {
            variables.push(name.as_ref().trim())?;
        }
        Ok(variables)
    }

    /// `x`, `y` and `z`: the variables of an implicit equation.
    pub fn xyz() -> Self {
        Self(["x", "y", "z"].map(String::from).into())
    }

    /// The names, in order.
    pub fn names(&self) -> &[String] {
        &self.0
    }

    /// The number of the variable with this name.
    pub fn index(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|known| known == name)
    }

    pub(crate) fn push(&mut self, name: &str) -> Result<()> {
        if !name.starts_with(starts_name) || !name.chars().all(continues_name) {
            return Err(Error::NotAName(name.into()));
        }
        if self.index(name).is_some() {
            return Err(Error::RepeatedName(name.into()));
        }
        if self.0.len() == MAX_VARIABLES {
            return Err(Error::VariableLimit);
        }
        self.0.push(name.into());
        Ok(())
    }
}

impl FromStr for Variables {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        Self::new(list.split(',').flat_map(str::split_whitespace))
    }
}

pub(crate) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(crate) fn continues_name(character: char) -> bool {
    starts_name(character) || matches!(character, '0'..='9' | '₀'..='₉')
}
