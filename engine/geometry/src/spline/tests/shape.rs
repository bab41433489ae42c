use super::*;
use crate::{Aabb, Rect};

fn point_in(rng: &mut Rng, rect: Rect) -> [f64; 2] {
    [0, 1].map(|axis| between(rng, rect.interval(axis)))
}

fn part_of(rng: &mut Rng, rect: Rect) -> Rect {
    Rect::between(point_in(rng, rect).into(), point_in(rng, rect).into())
}

fn boxes(enclosure: SurfaceEnclosure) -> Vec<Aabb> {
    [
        &[enclosure.position][..],
        &enclosure.first,
        &enclosure.second,
    ]
    .concat()
}

#[track_caller]
fn assert_enclosed(boxes: &[Aabb], values: &[DVec3]) {
    let nearest: Vec<_> = boxes
        .iter()
        .zip(values)
        .map(|(bounds, &value)| bounds.clamp(value))
        .collect();
    assert_near(&nearest, values, 1e-9);
}

#[test]
fn curves_keep_their_shape() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..300 {
        let curve = random_curve(rng);
        let [a, b] = [0; 2].map(|_| between(rng, curve.domain()));
        let part = curve.restricted([a.min(b), a.max(b)]).unwrap();
        for at in even_samples(part.domain(), 12) {
            assert_near(&[part.position(at)], &[curve.position(at)], 1e-12);
        }
        for span in curve.spans() {
            let at = between(rng, span.interval());
            assert_near(
                &curve_parts(span.jet(at)),
                &curve_parts(curve.jet(at)),
                1e-9,
            );
        }
    }
}

#[test]
fn surfaces_keep_their_shape() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..200 {
        let surface = random_surface(rng);
        let part = surface.restricted(part_of(rng, surface.domain())).unwrap();
        let at = point_in(rng, part.domain());
        assert_near(&[part.position(at)], &[surface.position(at)], 1e-12);
        let grid = surface.spans();
        let [columns, rows] = grid.breaks.each_ref().map(|ends| ends.len() - 1);
        assert_eq!(grid.spans.len(), columns * rows);
        for span in &grid.spans {
            let at = point_in(rng, span.domain());
            assert_near(&parts(span.jet(at)), &parts(surface.jet(at)), 1e-9);
        }
        let width = surface.degrees()[0] + 1;
        for (below, above) in grid.spans.iter().zip(&grid.spans[columns..]) {
            assert!(below.net().ends_with(&above.net()[..width]));
        }
    }
}

#[test]
fn enclosures_hold_every_sample() {
    let rng = &mut Rng::with_seed(6);
    for _ in 0..100 {
        for span in random_surface(rng).spans().spans {
            for rect in [span.domain(), part_of(rng, span.domain())] {
                let enclosure = span.enclose(rect);
                assert_eq!(enclosure.position, span.enclose_position(rect));
                for at in [
                    rect.lo.into(),
                    rect.hi.into(),
                    point_in(rng, rect),
                    point_in(rng, rect),
                ] {
                    assert_enclosed(&boxes(enclosure), &parts(span.jet(at)));
                }
            }
        }
        for span in random_curve(rng).spans() {
            let interval = [0; 2].map(|_| between(rng, span.interval()));
            let CurveEnclosure {
                position,
                first,
                second,
            } = span.enclose(interval);
            for at in even_samples(interval, 8) {
                assert_enclosed(&[position, first, second], &curve_parts(span.jet(at)));
            }
        }
    }
}

#[test]
fn enclosures_shrink_with_the_rectangle() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..100 {
        let span = &random_surface(rng).spans().spans[0];
        let corner = DVec2::from(point_in(rng, span.domain()));
        let tiny = span.enclose(Rect::between(corner, corner + 1e-11));
        assert!(
            boxes(tiny)
                .iter()
                .all(|bounds| bounds.size().length() < 1e-6)
        );
    }
}
