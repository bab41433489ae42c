//! What is told of one ray in a field.

use std::io::{self, Write};

use serde_json::{Value, json};
use versine_geometry::mesh::Ray;
use versine_geometry::tetra::ray::{ChordEnd, Passage};
use versine_geometry::tetra::{Attribute, TetMesh};

#[derive(Clone, Copy)]
pub(super) struct Report<'a> {
    pub mesh: &'a TetMesh,
    pub array: Option<&'a Attribute>,
    pub ray: &'a Ray,
    pub passages: &'a [Passage],
}

/// Each after a comma. A hole is left empty.
fn write_numbers(out: &mut dyn Write, numbers: impl IntoIterator<Item = f64>) -> io::Result<()> {
    numbers
        .into_iter()
        .try_for_each(|number| match number.is_finite() {
            true => write!(out, ",{number}"),
            false => write!(out, ","),
        })
}

fn tuple_json(tuple: impl Iterator<Item = f64>) -> Value {
    match tuple.collect::<Vec<_>>().as_slice() {
        [] => Value::Null,
        [number] => json!(number),
        numbers => json!(numbers),
    }
}

impl Report<'_> {
    pub fn header(array: Option<&Attribute>, per_cell: bool) -> String {
        let (before, end, after) = if per_cell {
            (
                "ray,cell,v0,v1,v2,v3",
                "t,distance,x,y,z,face,w0,w1,w2,w3",
                "length",
            )
        } else {
            ("ray,hit", "t,distance,x,y,z,face,cell", "cells,length")
        };
        let mut header = format!("{before},{end},last_{},{after}", end.replace(',', ",last_"));
        for name in ["value", "integral"] {
            match array.map_or(0, |array| array.components) {
                1 => header += &format!(",{name}"),
                count => header.extend((0..count).map(|k| format!(",{name}_{k}"))),
            }
        }
        header
    }

    /// Without squares, which may overflow.
    fn distance(&self, t: f64) -> f64 {
        let step = self.ray.direction * t;
        step.x.hypot(step.y).hypot(step.z)
    }

    fn length(&self) -> f64 {
        self.distance(
            self.passages
                .iter()
                .map(|passage| passage.chord.span())
                .sum(),
        )
    }

    fn components(&self) -> impl Iterator<Item = (&Attribute, usize)> {
        (self.array.into_iter()).flat_map(|array| (0..array.components).map(move |k| (array, k)))
    }

    fn value(&self) -> impl Iterator<Item = f64> {
        self.components().map(|(array, k)| {
            let first = self.passages.first();
            first.map_or(f64::NAN, |first| first.values(self.mesh, array, k)[0])
        })
    }

    /// Over distance. Cells with a hole add nothing.
    fn integral(&self) -> impl Iterator<Item = f64> {
        self.components().map(|(array, k)| {
            let parts = self.passages.iter().map(|passage| {
                let [entry, exit] = passage.values(self.mesh, array, k);
                entry.midpoint(exit) * passage.chord.span()
            });
            // Adding zero turns the -0 of an empty sum into 0.
            parts.filter(|part| part.is_finite()).sum::<f64>() * self.distance(1.0) + 0.0
        })
    }

    /// The first entry and the last exit, with their cells.
    fn ends(&self) -> [Option<(u32, &ChordEnd)>; 2] {
        [
            (self.passages.first()).map(|first| (first.cell, &first.chord.entry)),
            (self.passages.last()).map(|last| (last.cell, &last.chord.exit)),
        ]
    }

    fn each_cell(&self) -> impl Iterator<Item = (&Passage, Self)> {
        self.passages.iter().map(|passage| {
            let passages = std::slice::from_ref(passage);
            (passage, Self { passages, ..*self })
        })
    }

    fn write_end(&self, out: &mut dyn Write, end: &ChordEnd) -> io::Result<()> {
        let ([x, y, z], face) = (end.point.to_array(), end.face.map_or(f64::NAN, f64::from));
        write_numbers(out, [end.t, self.distance(end.t), x, y, z, face])
    }

    fn write_totals(&self, out: &mut dyn Write) -> io::Result<()> {
        write_numbers(
            out,
            [self.length()]
                .into_iter()
                .chain(self.value())
                .chain(self.integral()),
        )?;
        writeln!(out)
    }

    pub fn write_row(&self, out: &mut dyn Write, index: usize) -> io::Result<()> {
        write!(out, "{index},{}", u8::from(!self.passages.is_empty()))?;
        for end in self.ends() {
            let Some((cell, end)) = end else {
                write!(out, ",,,,,,,")?;
                continue;
            };
            self.write_end(out, end)?;
            write!(out, ",{cell}")?;
        }
        write!(out, ",{}", self.passages.len())?;
        self.write_totals(out)
    }

    pub fn write_cell_rows(&self, out: &mut dyn Write, index: usize) -> io::Result<()> {
        for (Passage { cell, chord }, part) in self.each_cell() {
            let [a, b, c, d] = self.mesh.cells[*cell as usize];
            write!(out, "{index},{cell},{a},{b},{c},{d}")?;
            for end in [&chord.entry, &chord.exit] {
                self.write_end(out, end)?;
                write_numbers(out, end.weights)?;
            }
            part.write_totals(out)?;
        }
        Ok(())
    }

    fn with_totals(&self, mut entry: Value) -> Value {
        let describe = |(cell, end): (u32, &ChordEnd)| {
            json!({
                "t": end.t,
                "distance": self.distance(end.t),
                "point": end.point.to_array(),
                "face": end.face,
                "cell": cell,
                "weights": end.weights,
            })
        };
        [entry["first"], entry["last"]] = self.ends().map(|end| end.map(describe).into());
        entry["length"] = self.length().into();
        entry["value"] = if self.passages.is_empty() {
            Value::Null
        } else {
            tuple_json(self.value())
        };
        entry["integral"] = tuple_json(self.integral());
        entry
    }

    pub fn json(&self, per_cell: bool) -> Value {
        let count = self.passages.len();
        let mut entry = self.with_totals(json!({"hit": count > 0, "cells": count}));
        if per_cell {
            let describe = |(passage, part): (&Passage, Self)| {
                let vertices = self.mesh.cells[passage.cell as usize];
                part.with_totals(json!({"cell": passage.cell, "vertices": vertices}))
            };
            entry["per_cell"] = self.each_cell().map(describe).collect();
        }
        entry
    }
}
