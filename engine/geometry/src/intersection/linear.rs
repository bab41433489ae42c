//! The equations' linear model at a point.

use glam::{DMat3, DVec4, Vec4Swizzles};

/// A unit gradient that is this close to the span of those before it adds nothing to them.
const DEPENDENT: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) struct Linear {
    /// The shortest step to a zero of the model.
    pub step: DVec4,
    /// Its length, or more if equations with dependent gradients disagree.
    pub error: f64,
    /// Orthonormal, and across the curve. Those of dependent gradients are zero.
    pub normals: [DVec4; 3],
    /// Of unit length. Its sign changes only where gradients are dependent, as at a crossing.
    pub tangent: Option<DVec4>,
    /// The least sine between a gradient and the span of those before it.
    pub sine: f64,
}

impl Linear {
    /// By Gram and Schmidt. Each equation is divided by its gradient's length, so its scale has no effect.
    pub fn new(values: [f64; 3], gradients: [DVec4; 3], equations: usize) -> Self {
        // An unused unknown is held by an equation of its own.
        let mut normals = [DVec4::Y, DVec4::Z, DVec4::W];
        let (mut step, mut sine, mut disagreement) = (DVec4::ZERO, 1f64, 0f64);
        for k in 0..equations {
            let length = length(gradients[k]);
            let (gradient, value) = match (length > 0.0, values[k] == 0.0) {
                (true, _) => (gradients[k] / length, values[k] / length),
                (false, true) => (DVec4::ZERO, 0.0),
                (false, false) => (DVec4::ZERO, f64::INFINITY),
            };
            let reject = |own: DVec4, normal: &DVec4| own - *normal * normal.dot(own);
            // A second pass mends the rounding of nearly parallel gradients.
            let across = (normals[..k].iter().chain(&normals[..k])).fold(gradient, reject);
            let (rest, own_sine) = (value + gradient.dot(step), across.length());
            sine = sine.min(own_sine);
            if own_sine > DEPENDENT && rest.is_finite() {
                normals[k] = across / own_sine;
                step -= normals[k] * (rest / own_sine);
            } else {
                normals[k] = DVec4::ZERO;
                disagreement = disagreement.max(rest.abs());
            }
        }
        Self {
            step,
            error: step.length().max(disagreement),
            normals,
            tangent: cross(normals).try_normalize(),
            sine,
        }
    }
}

/// Without overflow or underflow in the squares.
pub(super) fn length(vector: DVec4) -> f64 {
    let largest = vector.abs().max_element();
    if largest > 0.0 {
        largest * (vector / largest).length()
    } else {
        0.0
    }
}

/// At right angles to three vectors.
fn cross(rows: [DVec4; 3]) -> DVec4 {
    let minor = |pick: fn(DVec4) -> glam::DVec3| {
        DMat3::from_cols(pick(rows[0]), pick(rows[1]), pick(rows[2])).determinant()
    };
    DVec4::new(
        minor(DVec4::yzw),
        -minor(DVec4::xzw),
        minor(DVec4::xyw),
        -minor(DVec4::xyz),
    )
}
