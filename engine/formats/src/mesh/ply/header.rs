//! The header of a PLY file.

use crate::Problem;
use crate::decode::decode_unmarked;
use crate::numbers::NumberType;
use crate::text::Word;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Text,
    Binary { is_big_endian: bool },
}

pub(super) struct PropertyDecl {
    pub name: String,
    pub scalar: NumberType,
    /// The type of the count, if this is a list.
    pub list: Option<NumberType>,
}

pub(super) struct Element {
    /// In lower case.
    pub name: String,
    pub count: usize,
    pub properties: Vec<PropertyDecl>,
}

pub(super) struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// Its length in bytes and in lines.
    pub length: usize,
    pub lines: usize,
}

impl Header {
    pub fn read(bytes: &[u8]) -> Result<Self, Problem> {
        let (mut encoding, mut elements) = (None, Vec::<Element>::new());
        // Binary data may start with a line feed, so only a header that uses CRLF ends with both.
        let uses_both = bytes
            .iter()
            .position(|&byte| byte == b'\r')
            .is_some_and(|at| bytes.get(at + 1) == Some(&b'\n'));
        let (mut length, mut line, mut has_begun) = (0, 0, false);
        while length < bytes.len() {
            let rest = &bytes[length..];
            let end = rest
                .iter()
                .position(|byte| b"\r\n".contains(byte))
                .unwrap_or(rest.len());
            length += end
                + if uses_both && rest[end..].starts_with(b"\r\n") {
                    2
                } else {
                    1
                };
            line += 1;
            let content = decode_unmarked(&rest[..end]);
            let words: Vec<Word> = content
                .split_whitespace()
                .map(|text| Word { text, line })
                .collect();
            let Some((&keyword, words)) = words.split_first() else {
                continue;
            };
            match (keyword.text.to_ascii_lowercase().as_str(), words) {
                ("ply", _) => has_begun = true,
                _ if !has_begun => return Err(keyword.expected("`ply`")),
                ("format", &[name, ..]) => encoding = Some(Encoding::named(name)?),
                ("element", &[name, count]) => elements.push(Element {
                    name: name.text.to_lowercase(),
                    count: count.count()?,
                    properties: Vec::new(),
                }),
                ("property", _) => {
                    let element = elements
                        .last_mut()
                        .ok_or_else(|| keyword.expected("`element`"))?;
                    element.properties.push(PropertyDecl::read(line, words)?);
                }
                ("end_header", _) => {
                    let encoding = encoding.ok_or_else(|| keyword.expected("a `format` line"))?;
                    return Ok(Self {
                        encoding,
                        elements,
                        length: length.min(bytes.len()),
                        lines: line,
                    });
                }
                ("format" | "element", _) => {
                    return Err(Problem::at(
                        line,
                        "expected `format NAME 1.0` or `element NAME COUNT`",
                    ));
                }
                _ if keyword.text.contains(char::is_control) => {
                    return Err(keyword.expected("a line of the header"));
                }
                // Comments, which some exporters write without the keyword.
                _ => {}
            }
        }
        Err(Problem::new("expected `end_header`, but the file ends"))
    }
}

impl Encoding {
    fn named(word: Word) -> Result<Self, Problem> {
        match word.text.to_ascii_lowercase().as_str() {
            "ascii" => Ok(Self::Text),
            "binary_little_endian" => Ok(Self::Binary {
                is_big_endian: false,
            }),
            "binary_big_endian" => Ok(Self::Binary {
                is_big_endian: true,
            }),
            _ => Err(word.expected("`ascii`, `binary_little_endian` or `binary_big_endian`")),
        }
    }
}

impl PropertyDecl {
    fn read(line: usize, words: &[Word]) -> Result<Self, Problem> {
        let scalar = |word: Word| {
            // PLY has no integers of 64 bits.
            NumberType::named(word.text)
                .filter(|kind| kind.size() <= 4 || !kind.is_integer())
                .ok_or_else(|| word.expected("a type such as `float` or `uchar`"))
        };
        let (list, kind, name) = match words {
            [keyword, count, kind, name @ ..] if keyword.is("list") => {
                (Some(scalar(*count)?), kind, name)
            }
            [kind, name @ ..] if !name.is_empty() => (None, kind, name),
            _ => return Err(Problem::at(line, "expected the property's type and name")),
        };
        let name = name
            .iter()
            .map(|word| word.text)
            .collect::<Vec<_>>()
            .join(" ");
        Ok(Self {
            name,
            scalar: scalar(*kind)?,
            list,
        })
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}
