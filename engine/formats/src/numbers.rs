//! Arrays of numbers, kept in the type that the file gives them.

use versine_geometry::data::narrow;

macro_rules! number_types {
    ($($name:ident $type:ty),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum NumberType {
            $($name),*
        }

        impl NumberType {
            /// In bytes.
            pub fn size(self) -> usize {
                match self {
                    $(Self::$name => size_of::<$type>()),*
                }
            }

            /// The number at the start of `bytes`, if they are long enough.
            #[inline]
            #[allow(clippy::unnecessary_cast)]
            pub(crate) fn read(self, bytes: &[u8], is_big_endian: bool) -> Option<f64> {
                Some(match (self, is_big_endian) {
                    $((Self::$name, false) => <$type>::from_le_bytes(*bytes.first_chunk()?) as f64,
                    (Self::$name, true) => <$type>::from_be_bytes(*bytes.first_chunk()?) as f64,)*
                })
            }

            #[allow(clippy::unnecessary_cast)]
            fn encode(self, value: f64, out: &mut Vec<u8>) {
                match self {
                    $(Self::$name => out.extend_from_slice(&(value as $type).to_le_bytes())),*
                }
            }
        }
    };
}

number_types!(I8 i8, U8 u8, I16 i16, U16 u16, I32 i32, U32 u32, I64 i64, U64 u64, F32 f32, F64 f64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbers {
    kind: NumberType,
    /// Little-endian.
    bytes: Vec<u8>,
}

impl NumberType {
    pub fn is_integer(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }

    fn decode(self, bytes: &[u8]) -> f64 {
        self.read(bytes, false).unwrap_or(f64::NAN)
    }

    /// By its name in C, PLY, VTK or NRRD, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace([' ', '_'], "");
        Some(match name.trim_start_matches("vtktype") {
            "char" | "signedchar" | "int8" | "int8t" => Self::I8,
            "uchar" | "unsignedchar" | "uint8" | "uint8t" => Self::U8,
            "short" | "shortint" | "signedshort" | "signedshortint" | "int16" | "int16t" => {
                Self::I16
            }
            "ushort" | "unsignedshort" | "unsignedshortint" | "uint16" | "uint16t" => Self::U16,
            "int" | "signedint" | "int32" | "int32t" | "vtkidtype" => Self::I32,
            "uint" | "unsignedint" | "uint32" | "uint32t" => Self::U32,
            "long" | "longlong" | "longlongint" | "signedlonglong" | "signedlonglongint"
            | "int64" | "int64t" => Self::I64,
            "unsignedlong"
            | "ulonglong"
            | "unsignedlonglong"
            | "unsignedlonglongint"
            | "uint64"
            | "uint64t" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return None,
        })
    }
}

impl Numbers {
    pub fn new(kind: NumberType) -> Self {
        Self::from_bytes(kind, Vec::new(), false)
    }

    pub(crate) fn from_bytes(kind: NumberType, mut bytes: Vec<u8>, is_big_endian: bool) -> Self {
        if is_big_endian && kind.size() > 1 {
            bytes.chunks_mut(kind.size()).for_each(<[u8]>::reverse);
        }
        Self { kind, bytes }
    }

    pub fn kind(&self) -> NumberType {
        self.kind
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.kind.size()
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn get(&self, index: usize) -> f64 {
        let size = self.kind.size();
        self.kind.decode(&self.bytes[index * size..][..size])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = f64> {
        let items = self.bytes.chunks_exact(self.kind.size());
        items.map(|bytes| self.kind.decode(bytes))
    }

    /// Converts as `as` does, and returns whether the type can hold the value.
    pub fn push(&mut self, value: f64) -> bool {
        self.kind.encode(value, &mut self.bytes);
        !self.kind.is_integer() || self.get(self.len() - 1) == value
    }

    pub(crate) fn little_endian(&self) -> &[u8] {
        &self.bytes
    }

    pub fn to_f32(&self) -> Vec<f32> {
        self.iter().map(narrow).collect()
    }
}
