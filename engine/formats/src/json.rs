//! JSON values that know their line. Each is parsed only when it is asked for.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::text::expected;
use crate::{Problem, decimal};

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    file: &'a str,
    /// A slice of `file` that is valid JSON.
    text: &'a str,
}

pub(crate) struct Object<'a> {
    pub node: Node<'a>,
    fields: BTreeMap<String, &'a RawValue>,
}

impl<'a> Node<'a> {
    pub fn root(file: &'a str) -> Result<Self, Problem> {
        let value: &RawValue = serde_json::from_str(file).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Problem::at(
                error.line().max(1),
                format!("not valid JSON at column {}: {cause}", error.column()),
            )
        })?;
        Ok(Self {
            file,
            text: value.get(),
        })
    }

    /// Counts the lines before it, so it is for reporting only.
    pub fn problem(self, message: impl ToString) -> Problem {
        let offset = self.text.as_ptr().addr() - self.file.as_ptr().addr();
        let breaks = self.file.bytes().take(offset).filter(|&byte| byte == b'\n');
        Problem::at(breaks.count() + 1, message)
    }

    pub fn expected(self, what: &str) -> Problem {
        self.problem(expected(what, self.text))
    }

    pub fn object(self) -> Result<Object<'a>, Problem> {
        let fields: BTreeMap<String, &RawValue> =
            serde_json::from_str(self.text).map_err(|_| self.expected("an object"))?;
        let lowered = fields
            .into_iter()
            .map(|(key, value)| (key.to_ascii_lowercase(), value));
        Ok(Object {
            node: self,
            fields: lowered.collect(),
        })
    }

    pub fn items(self) -> Result<Vec<Self>, Problem> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.text).map_err(|_| self.expected("a list"))?;
        Ok(items.into_iter().map(|item| self.part(item)).collect())
    }

    pub fn string(self) -> Result<String, Problem> {
        serde_json::from_str(self.text).map_err(|_| self.expected("a string"))
    }

    pub fn number(self) -> Result<f64, Problem> {
        decimal::finite(self.text).ok_or_else(|| self.expected("a finite number"))
    }

    pub fn numbers(self) -> Result<Vec<f64>, Problem> {
        self.items()?.into_iter().map(Self::number).collect()
    }

    pub fn count(self) -> Result<usize, Problem> {
        match self.number() {
            Ok(number) if f64::from(number as u32) == number => Ok(number as usize),
            _ => Err(self.expected("a whole number")),
        }
    }

    pub fn flag(self) -> Result<bool, Problem> {
        match (self.text, self.count()) {
            ("true", _) | (_, Ok(1)) => Ok(true),
            ("false", _) | (_, Ok(0)) => Ok(false),
            _ => Err(self.expected("0, 1, true or false")),
        }
    }

    /// An item of a list, or else the value itself: the best place for an error.
    pub fn nearest(self, index: usize) -> Self {
        self.items()
            .ok()
            .and_then(|items| items.get(index).copied())
            .unwrap_or(self)
    }

    fn part(self, value: &'a RawValue) -> Self {
        Self {
            text: value.get(),
            ..self
        }
    }
}

impl<'a> Object<'a> {
    /// `key` is in lower case and matches any. A null counts as absent.
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        let node = self.node.part(self.fields.get(key)?);
        (node.text != "null").then_some(node)
    }

    pub fn need(&self, key: &str) -> Result<Node<'a>, Problem> {
        self.get(key)
            .ok_or_else(|| self.node.problem(format!("the key \"{key}\" is missing")))
    }
}
