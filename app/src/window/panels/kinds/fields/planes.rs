//! A list of planes through a box, to add to, turn and slide.

use egui::Ui;
use glam::DVec3;
use versine_engine::{CuttingPlane, VolumeSettings};

use crate::window::panels::widgets::{Scale, choice, row, slider};
use crate::window::trace;

const FACINGS: [(&str, DVec3); 6] = [
    ("x", DVec3::X),
    ("y", DVec3::Y),
    ("z", DVec3::Z),
    ("-x", DVec3::NEG_X),
    ("-y", DVec3::NEG_Y),
    ("-z", DVec3::NEG_Z),
];
/// Those that face the default camera, in the order in which planes are added.
const FRESH: [DVec3; 3] = [DVec3::NEG_Y, DVec3::Z, DVec3::X];

/// `what` is the word for one of them. Returns whether any changed.
pub fn show(
    ui: &mut Ui,
    what: &str,
    planes: &mut Vec<CuttingPlane>,
    bounds: [[f64; 3]; 2],
) -> bool {
    let before = planes.clone();
    let mut number = 0;
    planes.retain_mut(|plane| {
        number += 1;
        edit(
            ui,
            &format!("{what} {number}"),
            plane,
            bounds.map(DVec3::from),
        )
    });
    if planes.len() < VolumeSettings::MOST {
        let add = row(ui, "", |ui| {
            ui.button(format!("Add {}", what.to_lowercase()))
        });
        trace::widget(ui, &format!("add:{}", what.to_lowercase()), add.rect);
        if add.clicked() {
            planes.push(CuttingPlane::new(FRESH[planes.len() % FRESH.len()].into()));
        }
    }
    before != *planes
}

/// False if it is to be removed.
fn edit(ui: &mut Ui, label: &str, plane: &mut CuttingPlane, [lo, hi]: [DVec3; 2]) -> bool {
    let name = |normal: &[f64; 3]| {
        let known = FACINGS
            .iter()
            .find(|(_, facing)| facing.to_array() == *normal);
        known.map_or("Oblique".to_owned(), |(name, _)| format!("Facing {name}"))
    };
    let is_kept = row(ui, label, |ui| {
        let is_kept = !ui.button("Remove").clicked();
        let normals = FACINGS.map(|(_, facing)| facing.to_array());
        if choice(ui, label, &mut plane.normal, normals, name) {
            plane.offset = None;
        }
        is_kept
    });
    let normal = DVec3::from(plane.normal);
    let (middle, reach) = (normal.dot(lo + hi) / 2.0, normal.abs().dot(hi - lo) / 2.0);
    // A plane that faces backward still shows its coordinate.
    let sign = if normal.max_element() > 0.0 {
        1.0
    } else {
        -1.0
    };
    let mut place = sign * plane.offset.unwrap_or(middle);
    let range = sign * middle - reach..=sign * middle + reach;
    if slider(ui, "", &mut place, range, Scale::Linear).changed() {
        plane.offset = Some(sign * place);
    }
    is_kept
}
