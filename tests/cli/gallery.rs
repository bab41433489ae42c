//! Every gallery scene against its reference pictures, which `tools/references` renews.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::picture::{Picture, Rule};
use crate::support::*;

/// A clear background shows a crack in a surface of any colour. Full-size legends would hide scenes.
const VIEW: &str = "--size 160x120 --background transparent --overlay-scale 0.5";
const SAMPLES: [u32; 2] = [1, 4];
/// Names the device and driver that drew the pictures beside it.
const DEVICE: &str = "device.txt";

fn reference(file: &str) -> PathBuf {
    in_tests("references").join(file)
}

fn scenes() -> BTreeSet<String> {
    let gallery = Folder::new().json("gallery --json");
    let gallery = gallery.as_array().unwrap();
    let names: BTreeSet<_> = gallery
        .iter()
        .map(|scene| scene["name"].as_str().unwrap().to_owned())
        .collect();
    assert!(names.len() >= 12 && names.len() == gallery.len());
    names
}

/// Each scene's name, with a count of samples and the stem of that picture.
fn pictures() -> impl Iterator<Item = (String, u32, String)> {
    let each = |name: String| SAMPLES.map(|n| (name.clone(), n, format!("{name}-{n}")));
    scenes().into_iter().flat_map(each)
}

/// The device of the references if it is here, and otherwise a software device or the first.
fn device() -> (u64, String, Rule) {
    let recorded = std::fs::read_to_string(reference(DEVICE)).unwrap_or_default();
    let describe = |device: &Value| {
        let [name, driver] = ["name", "driver"].map(|key| device[key].as_str().unwrap());
        format!("{name}; {driver}")
    };
    let is_recorded = |device: &Value| describe(device) == recorded.trim();
    let devices = Folder::new().json("devices --json");
    let device = (devices.as_array().unwrap().iter())
        .filter(|device| device["unusable"].is_null())
        .min_by_key(|device| (!is_recorded(device), device["kind"] != "software"))
        .expect("there is a usable device");
    let rule = if is_recorded(device) {
        Rule::Strict
    } else {
        // Not `eprintln!`, which a passing test would keep to itself.
        let mut stderr = std::io::stderr();
        writeln!(
            stderr,
            "note: the references are from {}, so the gallery on {} is held to the loose rule only",
            recorded.trim(),
            describe(device)
        )
        .unwrap();
        Rule::Loose
    };
    (device["index"].as_u64().unwrap(), describe(device), rule)
}

#[test]
fn every_scene_draws_its_reference_pictures_without_a_warning() {
    let (folder, (index, device, rule)) = (Folder::new(), device());
    let [drawn, failed] = ["gallery", "gallery-failures"].map(emptied_output);
    let mut failures = Vec::new();
    for (name, samples, stem) in pictures() {
        let outcome = folder.run(&format!(
            "render gallery:{name} -o g.png {VIEW} --msaa {samples} --device {index}"
        ));
        assert!(
            outcome.status == 0 && !outcome.err.contains("warning"),
            "{stem}: {outcome:?}"
        );
        let (picture, file) = (Picture::read(&folder.path("g.png")), format!("{stem}.png"));
        // An empty picture must not become a reference.
        let covered = picture.pixels.iter().filter(|pixel| pixel[3] > 0).count();
        assert!(covered > 600, "{stem} covers {covered} pixels");
        picture.write(&drawn.join(&file));
        failures.extend(if reference(&file).exists() {
            (picture.compare(&reference(&file), rule, &failed.join(&stem))).err()
        } else {
            Some(format!("{stem} has no reference"))
        });
    }
    // Written last, it tells `tools/references` that the set is whole.
    std::fs::write(drawn.join(DEVICE), device + "\n").unwrap();
    assert!(
        failures.is_empty(),
        "{}\nIf the change is meant, run tools/references.",
        failures.join("\n")
    );
}

#[test]
fn scenes_and_references_match_one_to_one() {
    let files = pictures().map(|(_, _, stem)| format!("{stem}.png"));
    let wanted: BTreeSet<String> = files.chain([DEVICE.to_owned()]).collect();
    let stored: BTreeSet<String> = (reference("").read_dir().unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(
        wanted == stored,
        "missing: {:?}; of no scene: {:?}. Run tools/references.",
        wanted.difference(&stored).collect::<Vec<_>>(),
        stored.difference(&wanted).collect::<Vec<_>>()
    );
}

/// The picture with a pixel inside a surface set to the opacity `alpha`, and that pixel.
fn cracked(reference: &Path, alpha: u8) -> Option<(Picture, usize)> {
    let mut picture = Picture::read(reference);
    let inside: Vec<usize> = (0..picture.pixels.len())
        .filter(|&index| picture.is_inside_a_surface(index))
        .collect();
    let index = *inside.get(inside.len() / 2)?;
    picture.pixels[index][3] = alpha;
    Some((picture, index))
}

#[test]
fn a_crack_of_one_pixel_or_one_sample_fails() {
    let mut tried = 0;
    for (_, samples, stem) in pictures() {
        let path = reference(&format!("{stem}.png"));
        let whole = Picture::read(&path);
        // A translucent volume has no inside.
        let Some((pixel, index)) = cracked(&path, 0) else {
            continue;
        };
        for rule in [Rule::Strict, Rule::Loose] {
            assert!(whole.faults(&whole, rule).is_empty(), "{stem}");
            assert_eq!(pixel.faults(&whole, rule), [index], "{stem} {rule:?}");
        }
        let (sample, _) = cracked(&path, (255 - 255 / samples) as u8).unwrap();
        assert_eq!(sample.faults(&whole, Rule::Strict), [index], "{stem}");
        tried += 1;
    }
    assert!(10 * tried >= 9 * pictures().count(), "{tried}");
}

#[test]
fn a_failure_names_the_actual_picture_and_the_difference() {
    let (folder, path) = (Folder::new(), reference("torus-1.png"));
    let (picture, index) = cracked(&path, 0).unwrap();
    let said = (picture.compare(&path, Rule::Strict, &folder.path("t"))).unwrap_err();
    let [actual, difference] = ["t.actual.png", "t.difference.png"].map(|name| {
        assert!(said.contains(folder.path(name).to_str().unwrap()), "{said}");
        Picture::read(&folder.path(name))
    });
    assert!(actual == picture);
    let red = (0..difference.pixels.len()).filter(|&k| difference.pixels[k] == [255, 0, 0, 255]);
    assert_eq!(red.collect::<Vec<_>>(), [index]);
}

#[test]
fn the_loose_rule_takes_a_shift_of_one_pixel_but_not_more_or_another_colour() {
    let whole = Picture::read(&reference("torus-4.png"));
    let passes = |rule, change: &dyn Fn(&mut [[u8; 4]])| {
        let mut changed = whole.clone();
        change(&mut changed.pixels);
        changed.faults(&whole, rule).is_empty()
    };
    assert!(passes(Rule::Loose, &|pixels| pixels.rotate_right(1)));
    assert!(!passes(Rule::Strict, &|pixels| pixels.rotate_right(1)));
    assert!(!passes(Rule::Loose, &|pixels| pixels.rotate_right(3)));
    assert!(!passes(Rule::Loose, &|pixels| {
        pixels.iter_mut().for_each(|pixel| pixel.swap(0, 1));
    }));
}
