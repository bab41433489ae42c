use super::*;

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let grey = pictures::png(png::ColorType::Grayscale, png::BitDepth::Eight, &[1; 4]);
    let mut samples = grids::volumes();
    samples.extend([
        ("a.vtk", grids::CELLS.into()),
        ("a.asc", text::ESRI.into()),
        ("a.png", grey),
        ("a.jpg", pictures::jpeg()),
        ("a.tif", pictures::geotiff()),
    ]);
    samples
}

fn format_of(name: &str, bytes: &[u8]) -> Format {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Format::of(&folder.path().join(name)).unwrap().unwrap()
}

fn facts(format: Format, bytes: &[u8]) -> Result<Facts, Problem> {
    let (path, options) = (Path::new(""), Options::default());
    from_bytes(format, bytes, path, &options, &mut Vec::new()).map(|read| read.1)
}

#[test]
fn a_file_cut_at_any_byte_is_refused_or_still_holds_every_value() {
    for (name, bytes) in samples() {
        let format = format_of(name, &bytes);
        let whole = facts(format, &bytes).unwrap();
        // Text does not show that its last number, or a whole array, is missing.
        let last_word = bytes.rsplit(|&byte| byte == b' ').next().unwrap().len();
        let hidden = if bytes.is_ascii() || name == "a.VTK" {
            last_word
        } else {
            0
        };
        for cut in 0..bytes.len() - hidden {
            if let Ok(part) = facts(format, &bytes[..cut]) {
                let lacks_more = part.arrays.is_empty() && part.kind != Kind::Terrain;
                let is_whole = part.range == whole.range && part.bounds == whole.bounds;
                assert!(
                    is_whole || lacks_more && part.range.is_none(),
                    "{name} at {cut}"
                );
            }
        }
    }
}

#[test]
fn claims_beyond_the_limits_or_the_bytes_present_are_refused() {
    let legacy = "# vtk DataFile Version 3.0\nt\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS";
    let nrrd = "NRRD0004\ntype: uchar\nencoding: gzip\nsizes:";
    let png = |side| {
        let mut bytes = Vec::new();
        drop(png::Encoder::new(&mut bytes, side, side).write_header());
        bytes
    };
    let cases: [(Vec<u8>, _); 10] = [
        (
            b"II*\0\x08\0\0\0\x01\0\x0e\x01\x02\0\0\0\0\x70\0\0\0\0".into(),
            "cut short",
        ),
        (format!("{legacy} 4000000000 float\n").into(), "limit"),
        (format!("{legacy} 40000000 float\n").into(), "cut short"),
        (format!("{nrrd} 99999 99999 99999\n\nx").into(), "limit"),
        (format!("{nrrd} 500 500 500\n\nx").into(), "cut short"),
        ("ncols 1e9 nrows 1e19 cellsize 1 1".into(), "limit"),
        ("ncols 9999 nrows 9999 cellsize 1 1".into(), "cut short"),
        ("<VTKFile>".repeat(100_000).into(), "nested"),
        (png(100_000), "limit"),
        (png(10_000), "cut short"),
    ];
    for (bytes, part) in cases {
        let message = error("a", bytes);
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn a_panic_in_a_decoder_becomes_an_error() {
    let problem = Problem::catching::<()>(|| panic!("a bug")).unwrap_err();
    assert!(problem.is_panic() && problem.message.contains("damaged"));
}
