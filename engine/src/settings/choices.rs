//! Settings that take one of a few names.

use crate::base::choices::choice;

choice! {
    /// A way of drawing that overrides what a plot's signature or its `as` option says.
    DrawAs {
        /// Equations, distance functions and graphs are drawn as equations.
        Implicit = "implicit",
        /// They are drawn as distance functions.
        Sdf = "sdf",
        /// Curves are turned about an axis, and drawn as the surfaces that they sweep.
        Revolution = "revolution",
        /// An image, a table or a flat grid is read as heights.
        Terrain = "terrain",
        /// The rows of a table or the vertices of a file are drawn as points.
        Points = "points",
        /// A PNG, JPEG or TIFF file is shown as a picture.
        Image = "image",
        /// Vectors in a plane are drawn by line integral convolution.
        Flow = "flow",
        /// Values in space are drawn as a translucent volume.
        Volume = "volume",
        /// A grid is read as vectors in space.
        Field = "field",
        /// Scalars are drawn as surfaces of equal value.
        Isosurface = "isosurface",
        /// Scalars are drawn on planes.
        Slices = "slices",
        /// Cells are drawn as a solid, whose outside and cuts show their values.
        Boundary = "boundary",
        /// Vectors are drawn by line integral convolution: in space, on planes.
        Lic = "lic",
        /// Vectors are drawn as arrows.
        Arrows = "arrows",
        /// Vectors are drawn as the curves that follow them.
        Streamlines = "streamlines",
        /// Vectors are drawn as particles that they carry along.
        Particles = "particles",
    }
}

choice! {
    /// How a curve follows a vector field.
    Integrator {
        /// The classical Runge-Kutta method, of order 4.
        Rk4 = "rk4",
        /// Straight steps, of order 1.
        Euler = "euler",
        /// Straight steps that shorten where the field turns.
        AdaptiveEuler = "adaptive-euler",
    }
}

choice! {
    /// The weights of line integral convolution.
    Kernel {
        /// A raised cosine, which gives smooth streaks.
        Hann = "hann",
        /// The same all along.
        Box = "box",
    }
}

choice! {
    /// The order in which the edges of a hull collapse.
    HullPriority {
        /// By the volume that each adds.
        Exact = "exact",
        /// By an estimate of it, which gives a looser hull sooner.
        Fast = "fast",
    }
}

choice! {
    /// How a ray finds an implicit surface.
    Method {
        /// Interval arithmetic, which passes only what it proves empty.
        Interval = "interval",
        /// Steps of |f| / |grad f|. They are fast, and may pass through thin parts.
        Gradient = "gradient",
        /// Sphere tracing: steps of |f|, shortened by the steepest slope of f.
        Sphere = "sphere",
    }
}

choice! {
    /// Where the normals of an implicit surface come from.
    Normals {
        /// The gradient, differentiated symbolically.
        Exact = "exact",
        /// Four values, at the corners of a tetrahedron.
        Tetrahedron = "tetrahedron",
        /// Six values, by central differences.
        Central = "central",
    }
}

choice! {
    /// What a [`Filter`](crate::Filter) does to an image.
    FilterKind {
        /// Moves each level toward 255 minus itself.
        Negative = "negative",
        /// Moves toward the length of Sobel's gradient of the brightness.
        Edges = "edges",
        /// Multiplies each level.
        Brightness = "brightness",
        /// Multiplies each level's distance from middle grey.
        Contrast = "contrast",
        /// Adds a multiple of the difference from a blurred copy.
        Sharpen = "sharpen",
        /// Moves toward the scene's next image.
        Blend = "blend",
    }
}

choice! {
    /// How a level that is no whole number cuts an edge.
    Spacing {
        /// Into the next whole number of equal steps.
        Equal = "equal",
        /// Into the next even number of steps, two of which are shorter.
        FractionalEven = "fractional-even",
        /// The same with the next odd number.
        FractionalOdd = "fractional-odd",
    }
}

choice! {
    /// What is drawn of each triangle.
    TriangleStyle {
        /// Its inside.
        Solid = "solid",
        /// Its edges alone.
        Wire = "wire",
        /// Its corners alone.
        Points = "points",
    }
}

choice! {
    /// The box of an equation, along the axes that have no range.
    BoxRule {
        /// It grows or shrinks to the surface.
        Fit = "fit",
        /// It runs from -5 to 5.
        Fixed = "fixed",
    }
}
