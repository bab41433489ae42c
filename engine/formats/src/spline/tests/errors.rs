use super::*;

#[track_caller]
fn assert_refused(format: SplineFormat, text: &str, start: &str, cause: &str) {
    let message = format.read(text).unwrap_err().to_string();
    assert!(
        message.starts_with(start) && message.contains(cause),
        "{message}"
    );
}

#[test]
fn obj_errors_name_the_element_and_the_line() {
    let sheet = "surface 1 \"big sheet\"";
    for (from, to, line, subject, cause) in [
        (
            "parm u 0 0 4 4",
            "parm u 0 0 2 4 4",
            19,
            sheet,
            "3 x 2 control points",
        ),
        ("parm v 0 0 4 4", "parm v 0 0 4", 20, sheet, "3 in `parm v`"),
        (
            "parm v 0 0 4 4",
            "parm v 0 4 0 4",
            20,
            sheet,
            "must not decrease",
        ),
        ("parm v 0 0 4 4", "", 17, sheet, "`parm v`"),
        ("v 2 0 0 3", "v 2 0 0 0", 4, sheet, "must be positive"),
        ("  -2 -1", "  -2 5", 18, sheet, "index 5 is out of range"),
        ("  -2 -1", "  -5 0", 18, sheet, "index -5 is out of range"),
        ("2//1 \\", "2//1", 18, sheet, "found `-2`"),
        ("3 1.5 1", "3 1.5 2", 21, sheet, "index 2 is out of range"),
        ("deg 1 1", "deg 1 99", 17, sheet, "the degree is 99"),
        (
            "u 0 1 2 3\n",
            "u 0 1 2\n",
            13,
            "trimming curve 1",
            "need 3 control points",
        ),
        ("4 5 6", "4 5", 27, "curve 1 \"rim\"", "need 7 knots"),
        (
            "4 5 6\nend",
            "4 5 6",
            26,
            "curve 1 \"rim\"",
            "the file ends",
        ),
        ("v 0 2 0", "v 0 nan 0", 5, "", "finite number"),
    ] {
        assert_refused(
            Obj,
            &OBJ.replace(from, to),
            &format!("line {line}: {subject}"),
            cause,
        );
    }
}

#[test]
fn geomdl_errors_name_the_surface_and_the_line() {
    for (from, to, cause) in [
        ("[0.0, 0.0, 1.0, 1.0]", "[0.0, 1.0, 1.0]", "need 4 knots"),
        (
            "[0.0, 0.0, 1.0, 1.0]",
            "[0.0, 1.0, 0.5, 1.0]",
            "must not decrease",
        ),
        (
            "0.7071067811865476",
            "-2",
            "trim 3: the weight of control point 2 is -2",
        ),
        ("\"size_u\": 2", "\"size_u\": 4000000000", "but there are 6"),
        ("\"freeform\"", "\"blob\"", "trim 1: expected"),
    ] {
        let line = GEOMDL.lines().position(|line| line.contains(from)).unwrap() + 1;
        assert_refused(
            Geomdl,
            &GEOMDL.replacen(from, to, 1),
            &format!("line {line}: surface 1"),
            cause,
        );
    }
    assert_refused(Geomdl, "{\n\"shape\": [1,,", "line 2", "not valid JSON");
    assert_refused(
        Geomdl,
        r#"{"shape": {"type": "volume"}}"#,
        "line 1",
        "volume",
    );
    assert_refused(Geomdl, &"[".repeat(1_000_000), "line 1", "not valid JSON");
}

#[test]
fn bpt_counts_are_held_against_the_text() {
    assert_refused(
        Bpt,
        &format!("99999999999{BPT}"),
        "line 8: surface 2",
        "the file ends",
    );
    assert_refused(Bpt, &format!("{BPT}1 1\n"), "line 9", "the end of the file");
    assert_refused(
        Bpt,
        "1\n3 4000000000\n",
        "line 2: surface 1",
        "the degree is",
    );
    assert_refused(
        Bpt,
        &BPT.replace("3 1 2", "3 1"),
        "line 7: surface 1",
        "three coordinates",
    );
}

#[test]
fn a_cut_file_never_yields_half_a_surface() {
    for (format, text) in SAMPLES {
        let whole = model(format, text);
        for end in 0..text.len() {
            SplineFormat::detect(&text[..end], "");
            if let Ok(file) = format.read(&text[..end]) {
                assert_eq!(file.model.faces(), whole.faces());
            }
        }
    }
}

#[test]
fn whatever_is_read_from_a_damaged_file_can_be_saved() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let words = [
        "0",
        "1",
        "2",
        "-1",
        "0.5",
        "1e30",
        "-1e30",
        "1e-320",
        "1e308",
        "18446744073709551615",
        "-9223372036854775808",
        "é",
        "",
    ];
    for (format, text) in SAMPLES {
        let digits: Vec<_> = text.match_indices(|c: char| c.is_ascii_digit()).collect();
        for _ in 0..3000 {
            let (mut damaged, at) = (text.to_owned(), digits[rng.usize(..digits.len())].0);
            damaged.replace_range(at..=at, words[rng.usize(..words.len())]);
            if let Ok(file) = format.read(&damaged) {
                assert_eq!(
                    Obj.read(&Obj.write(&file.model).unwrap()).unwrap().model,
                    file.model
                );
            }
        }
    }
}
