//! A line as trees, before anything is known of the values that other lines define.

use super::reader::{self, Clauses};
use super::text::Plain;
use super::text::greek::Spellings;
use super::text::header::{Form, Header};
use super::text::vocabulary::Vocabulary;
use super::tree::Expr;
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
    let headers: Vec<_> = plains.iter().map(header).collect();
    for header in &headers {
        match header.form.clone() {
            Form::Value(name) => _ = vocabulary.values.insert(name),
            Form::Title(name) => _ = vocabulary.titles.insert(name),
            // `z(x, y) = ...` leaves z a coordinate.
            Form::Function(Some(name), arguments) if !name.eq_ignore_ascii_case("z") => {
                vocabulary.functions.entry(name).or_insert(arguments);
            }
            _ => {}
        }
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
