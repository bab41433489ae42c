use super::*;

#[test]
fn obj_has_weights_ranges_names_and_holes() {
    let model = model(Obj, OBJ);
    let (face, wire) = (&model.faces()[0], &model.wires()[0]);
    assert_eq!([&face.name, &wire.name], ["big sheet", "rim"]);
    assert_eq!(face.surface.position([2.0, 0.0]), DVec3::X * 1.5);
    assert!((kept_share(face) - 0.875).abs() < 0.002);
    assert_eq!(wire.curve.domain(), [2.5, 4.0]);
    assert!(
        wire.curve
            .position(2.5)
            .distance(DVec3::new(1.75, 0.25, 0.0))
            < 1e-15
    );
}

#[test]
fn bpt_has_v_running_fastest() {
    let position = model(Bpt, BPT).faces()[0].surface.position([0.25, 0.5]);
    assert_eq!(position, DVec3::new(0.75, 1.0, 1.0));
}

#[test]
fn geomdl_has_trims_of_every_kind() {
    let read = model(Geomdl, GEOMDL);
    let face = &read.faces()[0];
    // From `evaluate_single` of NURBS-Python.
    let expected = DVec3::new(0.5411392405063291, 1.1582278481012658, 0.7689873417721519);
    assert!(face.surface.position([0.3, 0.6]).distance(expected) < 1e-14);
    assert!((kept_share(face) - (0.64 - 0.02 - std::f64::consts::PI / 64.0)).abs() < 0.002);
    assert_eq!(model(Geomdl, &GEOMDL.replace("reversed", "sense")), read);
    let all_holes = model(Geomdl, &GEOMDL.replace("reversed", "other"));
    assert!((kept_share(&all_holes.faces()[0]) - 0.36).abs() < 0.002);
}

#[test]
fn geomdl_curves_may_be_flat() {
    let text = r#"{"shape": {"type": "curve", "data": [{"degree": 1, "knotvector": [0, 0, 2, 2],
        "name": "rod", "control_points": {"points": [[0, 0], [4, 8]], "weights": [1, 3]}}]}}"#;
    let model = model(Geomdl, text);
    assert_eq!(model.wires()[0].name, "rod");
    assert_eq!(
        model.wires()[0].curve.position(1.0),
        DVec3::new(3.0, 6.0, 0.0)
    );
}

#[test]
fn spelling_and_spacing_do_not_matter() {
    for (format, text) in SAMPLES {
        let shapes = |text: &str| {
            assert_eq!(SplineFormat::detect(text, "txt"), Some(format));
            Obj.write(&model(format, text)).unwrap().to_lowercase()
        };
        let variants = [
            text.to_uppercase()
                .replace("TRUE", "true")
                .replace("FALSE", "false"),
            text.replace('\n', " \t\r\n"),
            text.trim_end().replace(" 1", "\t 1"),
        ];
        for variant in variants {
            assert_eq!(shapes(&variant), shapes(text));
        }
    }
}

#[test]
fn other_files_are_not_taken_for_splines() {
    assert_eq!(
        SplineFormat::detect("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", "obj"),
        None
    );
    assert_eq!(SplineFormat::detect("2\n1 2 3\n4 5 6", "xyz"), None);
    assert_eq!(SplineFormat::detect("surf = x * y", ""), None);
    assert_eq!(SplineFormat::detect("", "BPT"), Some(Bpt));
}

#[test]
fn nothing_is_dropped_or_mended_in_silence() {
    let extra = "f 1 2 3\nf 2 3 4\ncstype cardinal\ncurv 0 1 1 2 3 4\nend\nwhatever 1\n";
    let text = OBJ.replace(" 3 1.5 1", "").replace("curv 2.5", "curv 0") + extra;
    let warnings = Obj.read(&text).unwrap().warnings;
    let lines: Vec<_> = warnings.iter().filter_map(|warning| warning.line).collect();
    assert_eq!(lines, [21, 26, 29, 32, 34]);
    assert!(warnings[2].message.contains("polygon") && warnings[2].message.ends_with("(2 in all)"));
    assert!(Obj.read("f 1 2 3").unwrap_err().message.contains("polygon"));
}
