//! What can be chosen about the simplification of a field.

#[derive(Clone, Debug, PartialEq)]
pub struct FieldOptions {
    pub method: FieldMethod,
    /// For [`FieldMethod::HalfEdge`] and [`FieldMethod::Optimised`].
    pub weights: ErrorWeights,
    /// How far a face of the boundary may turn from where it was in the input, in degrees.
    pub boundary_angle: f64,
    /// Keeps every vertex of the boundary as it is.
    pub lock_boundary: bool,
}

impl Default for FieldOptions {
    fn default() -> Self {
        Self {
            method: FieldMethod::default(),
            weights: ErrorWeights::default(),
            boundary_angle: 15.0,
            lock_boundary: false,
        }
    }
}

/// Where the ends of an edge meet, and what that costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldMethod {
    /// Where the difference between the fields, integrated over the volume, is least.
    #[default]
    Integral,
    /// At one of the ends, by the weighted error.
    HalfEdge,
    /// Where the two quadrics in four dimensions are least, by the weighted error.
    Optimised,
    /// There too, by the outer quadric.
    Quadric,
}

impl FieldMethod {
    pub const ALL: [Self; 4] = [
        Self::Integral,
        Self::HalfEdge,
        Self::Optimised,
        Self::Quadric,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Integral => "integral",
            Self::HalfEdge => "half-edge",
            Self::Optimised => "optimised",
            Self::Quadric => "quadric",
        }
    }

    pub fn is_weighted(self) -> bool {
        matches!(self, Self::HalfEdge | Self::Optimised)
    }
}

/// Of the terms of the weighted error. None is negative, and only their ratios matter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErrorWeights {
    /// The angle between the old vector and the new.
    pub angle: f64,
    /// The length of their difference.
    pub length: f64,
    /// How far faces of the boundary turn.
    pub boundary: f64,
    /// How much flatter the flattest cell gets.
    pub compactness: f64,
    /// The number of cells around the new vertex.
    pub valence: f64,
}

impl ErrorWeights {
    pub fn from_array([angle, length, boundary, compactness, valence]: [f64; 5]) -> Self {
        Self {
            angle,
            length,
            boundary,
            compactness,
            valence,
        }
    }

    pub fn to_array(self) -> [f64; 5] {
        [
            self.angle,
            self.length,
            self.boundary,
            self.compactness,
            self.valence,
        ]
    }
}

impl Default for ErrorWeights {
    fn default() -> Self {
        Self::from_array([1.0, 10.0, 10.0, 0.5, 0.5])
    }
}
