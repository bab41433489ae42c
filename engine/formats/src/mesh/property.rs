//! Named numbers, one for each vertex.

#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    pub name: String,
    pub values: Values,
}

/// In the narrowest of these types that holds what the file can.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    U8(Vec<u8>),
    U32(Vec<u32>),
    F32(Vec<f32>),
    F64(Vec<f64>),
}

impl Property {
    pub fn new(name: &str, values: Values) -> Self {
        Self {
            name: name.to_owned(),
            values,
        }
    }
}

impl Values {
    pub fn get(&self, vertex: usize) -> Option<f64> {
        match self {
            Self::U8(values) => values.get(vertex).map(|&value| value.into()),
            Self::U32(values) => values.get(vertex).map(|&value| value.into()),
            Self::F32(values) => values.get(vertex).map(|&value| value.into()),
            Self::F64(values) => values.get(vertex).copied(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = f64> {
        (0..).map_while(|vertex| self.get(vertex))
    }

    pub(super) fn push(&mut self, value: f64) {
        match self {
            Self::U8(values) => values.push(value as u8),
            Self::U32(values) => values.push(value as u32),
            Self::F32(values) => values.push(value as f32),
            Self::F64(values) => values.push(value),
        }
    }
}
