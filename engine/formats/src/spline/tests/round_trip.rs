use versine_geometry::spline::{Controls, Knots, Surface};

use super::*;

/// One bicubic span in u by three quadratic ones in v, with numbers of every size and length.
fn random_model(seed: u64, name: &str, rational: bool) -> SplineModel {
    let mut rng = fastrand::Rng::with_seed(seed);
    let scale = 10f64.powi(rng.i32(-20..20));
    let points = (0..20)
        .map(|_| (DVec3::new(rng.f64(), rng.f64(), rng.f64()) - 0.5) * scale)
        .collect();
    let weights = (0..20)
        .map(|_| if rational { 0.1 + rng.f64() } else { 1.0 })
        .collect();
    let unclamped = (0..8).map(|k| f64::from(k) + rng.f64() / 2.0).collect();
    let knots = [
        Knots::bezier(3, &[0.0, 1.0]).unwrap(),
        Knots::new(2, 5, unclamped).unwrap(),
    ];
    let surface = Surface::new(knots, Controls::rational(points, weights).unwrap()).unwrap();
    SplineModel::new(
        vec![Face {
            name: name.into(),
            surface,
            trim: None,
        }],
        Vec::new(),
    )
}

#[test]
fn obj_reads_back_the_same() {
    let samples = SAMPLES.map(|(format, text)| model(format, text));
    for original in (0..40)
        .map(|seed| random_model(seed, "côté n#1", seed % 2 == 0))
        .chain(samples)
    {
        assert_eq!(rewritten(Obj, &original), original);
    }
}

#[test]
fn a_name_cannot_become_a_statement() {
    let read = rewritten(Obj, &random_model(1, "a\nv 1 #2 \\", false));
    assert_eq!(read.faces()[0].name, "a v 1 _2 _");
}

#[test]
fn bpt_holds_a_b_spline_as_patches() {
    for seed in 0..40 {
        let original = random_model(seed, "", false);
        let (surface, patches) = (&original.faces()[0].surface, rewritten(Bpt, &original));
        assert_eq!(patches.faces().len(), 3);
        for (patch, ends) in patches
            .faces()
            .iter()
            .zip(surface.knots()[1].breaks().windows(2))
        {
            let expected = surface.position([0.3, 0.75 * ends[0] + 0.25 * ends[1]]);
            let size = surface.controls().bounds().size().length();
            assert!(patch.surface.position([0.3, 0.25]).distance(expected) < 1e-14 * size);
        }
        assert_eq!(rewritten(Bpt, &patches), patches);
    }
}

#[test]
fn bpt_refuses_what_it_cannot_hold() {
    for (original, what) in [
        (random_model(0, "", true), "weights"),
        (model(Geomdl, GEOMDL), "trimming"),
        (model(Obj, OBJ), "curves"),
    ] {
        assert!(Bpt.write(&original).unwrap_err().message.contains(what));
    }
}
