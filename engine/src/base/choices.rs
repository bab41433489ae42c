//! Enums that are spelt as one of a few words, and those that cameras, colours and statistics name.

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* $variant,)+ }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The word for it in flags, files and JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text),+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> Result<Self, $crate::Error> {
                let found = Self::ALL.iter().find(|choice| choice.name().eq_ignore_ascii_case(text.trim()));
                found.copied().ok_or_else(|| $crate::Error::expected(&[$($text),+].join(", "), text))
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// A coordinate axis.
    Axis {
        /// The first.
        X = "x",
        /// The second.
        Y = "y",
        /// The third.
        Z = "z",
    }
}

choice! {
    /// How space maps to the picture.
    Projection {
        /// Far things are smaller.
        Perspective = "perspective",
        /// Parallel lines stay parallel.
        Orthographic = "orthographic",
    }
}

choice! {
    /// The GPU stages that make the triangles.
    Path {
        /// Tessellation control and evaluation shaders.
        Tessellation = "tessellation",
        /// A geometry shader, from the same levels.
        Geometry = "geometry",
        /// One indexed grid per chart, evaluated in the vertex shader.
        Uniform = "uniform",
/// Task and mesh shaders, from the same levels as the first two.
Mesh = "mesh",
    }
}

choice! {
    /// Who decides levels and culling on the adaptive paths.
    PlannerKind {
        /// Shaders. The CPU keeps only what needs `f64` or a cut.
        Gpu = "gpu",
        /// The CPU, in every frame.
        Cpu = "cpu",
    }
}

choice! {
    /// What sets the levels on the adaptive paths.
    Measure {
        /// The error on screen. Only this one keeps a tolerance.
        Pixel = "pixel",
        /// Gaussian curvature times length.
        Curvature = "curvature",
        /// Arc length over chord length.
        Area = "area",
        /// The area between chord and curve.
        Volume = "volume",
/// Nothing: every level is [`Settings::subdivisions`](crate::Settings::subdivisions).
Fixed = "fixed",
    }
}

choice! {
    /// A colour scale.
    Colormap {
        /// Purple to yellow, perceptually even.
        Viridis = "viridis",
        /// Black to pale yellow through purple, perceptually even.
        Magma = "magma",
        /// Black to yellow through red, perceptually even.
        Inferno = "inferno",
        /// Blue to yellow through pink, perceptually even.
        Plasma = "plasma",
        /// Blue to yellow, the same with and without colour blindness.
        Cividis = "cividis",
        /// A smooth rainbow.
        Turbo = "turbo",
        /// Black to white.
        Gray = "gray",
        /// Diverging, with white in the middle.
        BlueRed = "blue-red",
        /// Diverging, with white in the middle.
        PurpleOrange = "purple-orange",
        /// Diverging, with pale yellow in the middle.
        Spectral = "spectral",
    }
}

impl Measure {
    /// Whether it is one of the three that have a threshold and reductions.
    pub fn has_threshold(self) -> bool {
        matches!(self, Self::Curvature | Self::Area | Self::Volume)
    }

    /// The tolerance or threshold that it starts with.
    pub fn default_threshold(self) -> f64 {
        match self {
            Self::Pixel => 0.5,
            Self::Curvature => 0.05,
            Self::Area => 2e-4,
            Self::Volume => 2e-4,
            Self::Fixed => 1.0,
        }
    }
}
