//! A line as trees, before anything is known of the values that other lines define.

use super::reader::{self, Clauses};
use super::text::Plain;
use super::text::greek::Spellings;
use super::text::header::{Form, Header};
use super::text::vocabulary::Vocabulary;
use super::tree::{AXES, Expr};
use super::{Line, Read};
use crate::diagnostic::check_size;

pub(super) struct Entry {
    pub plain: Plain,
    pub header: Header,
    /// Its error points into the typed line.
    pub clauses: Read<Clauses>,
    /// The ranges of the [`Line`]. Only those that are used have to make sense.
    pub ranges: Vec<(String, Read<[Expr; 2]>)>,
}

pub(super) fn read(lines: &[Line], kept_sliders: &[String]) -> (Vec<Entry>, Vocabulary) {
    let plain = |line: &Line| check_size(&line.text).and_then(|()| Plain::of(&line.text));
    let plains: Vec<_> = lines.iter().map(plain).collect();
    let texts = plains.iter().flatten().map(|plain| plain.text.as_str());
    let mut vocabulary = Vocabulary {
        greek: Spellings::of(texts, kept_sliders),
        kept_sliders: kept_sliders.iter().cloned().collect(),
        ..Vocabulary::default()
    };
    let header = |plain: &Read<Plain>| match plain {
        Ok(plain) => Header::of(&plain.text, &vocabulary),
        Err(_) => Header::default(),
    };
    let mut headers: Vec<_> = plains.iter().map(header).collect();
    for (plain, header) in plains.iter().zip(&mut headers) {
        add_function(
            plain.as_ref().map_or("", |own| &own.text),
            header,
            &mut vocabulary,
        );
    }
    for header in &mut headers {
        add_value(header, &mut vocabulary);
    }
    let entry = |((plain, header), line): ((Read<Plain>, Header), &Line)| {
        let clauses = plain.as_ref().map_err(Clone::clone).and_then(|plain| {
            reader::clauses(plain, &header, &vocabulary).map_err(|error| plain.locate(error))
        });
        let range = |(name, [lo, hi]): &(String, [String; 2])| {
            let [lo, hi] = [lo, hi].map(|end| reader::value(end, &vocabulary));
            (
                vocabulary.greek.spell(name),
                lo.and_then(|lo| Ok([lo, hi?])),
            )
        };
        Entry {
            plain: plain.unwrap_or_default(),
            header,
            clauses,
            ranges: line.ranges.iter().map(range).collect(),
        }
    };
    let entries = plains.into_iter().zip(headers).zip(lines).map(entry);
    (entries.collect(), vocabulary)
}

/// After a definition of F, `F(x, y, z) = 4` is a level surface and loses its header.
fn add_function(text: &str, header: &mut Header, vocabulary: &mut Vocabulary) {
    let Form::Function(Some(name), arguments) = header.form.clone() else {
        return;
    };
    let is_constant = !text[header.body..].contains(['x', 'y', 'z', 'X', 'Y', 'Z']);
    if arguments == AXES && is_constant && vocabulary.functions.contains_key(&name) {
        *header = Header::default();
    } else if !name.eq_ignore_ascii_case("z") {
        vocabulary.functions.entry(name).or_insert(arguments);
    }
}

/// So does `F = 4`, since a bare F stands for `F(x, y, z)`.
fn add_value(header: &mut Header, vocabulary: &mut Vocabulary) {
    match header.form.clone() {
        Form::Value(name) if vocabulary.is_of_position(&name) => *header = Header::default(),
        Form::Value(name) => _ = vocabulary.values.insert(name),
        Form::Title(name) => _ = vocabulary.titles.insert(name),
        _ => {}
    }
}
