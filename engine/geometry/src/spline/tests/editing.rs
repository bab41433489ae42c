use std::sync::Arc;

use super::*;
use crate::Rect;

/// `side` × `side` flat bicubics, and a wire from the first inner corner.
fn patch_grid(side: usize) -> SplineModel {
    let face = |k: usize| {
        let point = |n: usize| {
            DVec3::new(
                (k % side * 3 + n % 4) as f64,
                (k / side * 3 + n / 4) as f64,
                0.0,
            )
        };
        let controls = Controls::new((0..16).map(point).collect()).unwrap();
        let surface =
            Surface::bezier([3, 3], controls, Rect::between(DVec2::ZERO, DVec2::ONE)).unwrap();
        Face {
            name: String::new(),
            surface,
            trim: None,
        }
    };
    let curve = Curve::polyline(vec![DVec3::new(3.0, 3.0, 0.0), DVec3::Z]).unwrap();
    SplineModel::new(
        (0..side * side).map(face).collect(),
        vec![Wire {
            name: String::new(),
            curve,
        }],
    )
}

fn of_first_face(model: &SplineModel, index: usize) -> Selection {
    model
        .select(PointId {
            owner: Owner::Face(0),
            index,
        })
        .unwrap()
}

#[test]
fn coincident_points_move_together_and_replace_only_their_faces() {
    let before = patch_grid(100);
    assert_eq!(before.control_points().count(), 160_002);
    let (mut model, target) = (before.clone(), DVec3::new(3.0, 3.0, 5.0));
    model.move_to(&of_first_face(&before, 15), target).unwrap();
    let replaced = (0..10_000).filter(|&k| !Arc::ptr_eq(&model.faces()[k], &before.faces()[k]));
    assert_eq!(replaced.collect::<Vec<_>>(), [0, 1, 100, 101]);
    assert_eq!(model.faces()[101].surface.position([0.0, 0.0]), target);
    assert_eq!(model.wires()[0].curve.position(0.0), target);
}

#[test]
fn a_weight_keeps_a_shared_edge_shared() {
    let mut model = patch_grid(2);
    let edge = of_first_face(&model, 7);
    model.set_weight(&edge, 4.0).unwrap();
    let [left, right] = [0, 1].map(|k| model.faces()[k].surface.position([1.0 - k as f64, 0.5]));
    assert_near(
        &[left, right],
        &[DVec3::new(3.0, 21.0 / 17.0, 0.0); 2],
        1e-14,
    );
    let before = model.clone();
    assert!(model.set_weight(&edge, 0.0).is_err());
    assert!(model.move_to(&edge, DVec3::NAN).is_err());
    assert!(model.is_same(&before));
    assert_eq!(
        SplineModel::default().move_to(&edge, DVec3::X),
        Err(SplineError::NoSuchPoint)
    );
}

#[test]
fn a_drag_is_one_step() {
    let start = patch_grid(2);
    let point = of_first_face(&start, 5);
    let mut history = History::new(start.clone());
    for k in 1..=10 {
        history
            .model_mut()
            .move_to(&point, DVec3::splat(k.into()))
            .unwrap();
    }
    history.commit();
    history.commit();
    let dragged = history.model().clone();
    assert!(history.is_modified() && history.undo());
    assert!(history.model().is_same(&start) && !history.is_modified() && !history.undo());
    assert!(history.redo() && history.model().is_same(&dragged) && !history.redo());

    history.undo();
    history.model_mut().set_weight(&point, 2.0).unwrap();
    history.cancel();
    assert!(history.can_redo() && !history.can_undo());
    history.model_mut().set_weight(&point, 2.0).unwrap();
    assert!(!history.redo() && history.can_undo());
    history.mark_saved();
    assert!(!history.is_modified());
}
