//! A file gives the same result however it was saved.

use serde_json::Value;

use super::{as_text, files};
use crate::support::*;

/// Each way to save a text again, with its name.
fn saved_again(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let latin = text.chars().map(|letter| u8::try_from(letter).unwrap());
    let little = windows.encode_utf16().flat_map(u16::to_le_bytes);
    let big = text.encode_utf16().flat_map(u16::to_be_bytes);
    vec![
        ("UTF-16 with a mark", little.collect()),
        ("UTF-16 without one", big.collect()),
        ("Latin-1", latin.collect()),
        ("CR", text.replace('\n', "\r").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("no last line end", text.trim_end().into()),
        ("DOS", format!("{}\x1a", text.replace('\n', "\r\n")).into()),
        ("Windows", windows.into()),
    ]
}

/// In lower case, as the names of arrays keep the file's own.
fn info(folder: &Folder, name: &str, bytes: &[u8]) -> Value {
    folder.write(name, bytes);
    let json = folder.ok(&format!("info '{name}' --json"));
    json.to_lowercase().parse().unwrap()
}

#[test]
fn every_sample_reads_the_same_from_any_editor_and_under_any_name() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("Données 1")).unwrap();
    for group in ["source", "table", "mesh", "spline", "grid"] {
        let samples = files(&format!("samples/{group}"));
        for (name, bytes) in samples.iter().filter(|file| !file.0.ends_with(".formula")) {
            let clean = info(&folder, name, bytes);
            let odd_name = format!("Données 1/é {}", name.to_uppercase());
            assert_eq!(info(&folder, &odd_name, bytes), clean, "{odd_name}");
            let Some(text) = as_text(bytes) else { continue };
            let mut forms = saved_again(text);
            // Letter case matters in the language and in base64.
            if group != "source" && !text.contains("\"binary\"") {
                forms.push(("capitals", text.to_uppercase().into()));
                forms.push(("small letters", text.to_lowercase().into()));
            }
            // These use commas for other things.
            if group != "source"
                && ![".csv", ".json", ".nrrd"]
                    .iter()
                    .any(|end| name.ends_with(end))
            {
                forms.push(("decimal commas", text.replace('.', ",").into()));
            }
            for (form, bytes) in forms {
                assert_eq!(info(&folder, name, &bytes), clean, "{name}: {form}");
            }
        }
    }
}

#[test]
fn rays_from_a_spreadsheet_meet_the_same_points() {
    let folder = Folder::new();
    folder.write("a.obj", "v 0 0 1\nv 4 0 1\nv 0 4 1\nf 1 2 3");
    let hits = |bytes: &[u8]| {
        folder.write("rays.csv", bytes);
        folder.ok("raycast a.obj --rays rays.csv")
    };
    let clean = hits(b"ox,oy,oz,dx,dy,dz\n0.5,1,3.25,0,0,-1\n9,9,9,1,0,0\n");
    assert!(clean.contains("2.25"));
    let spreadsheet = "Rayons mesurés;;\nDZ;DY;DX;OZ;OY;OX;note\n-1;0;0;\"3,25\";1;0,5;à 1\n;;\n0;0;1;9;9;9;à 2\n";
    let tabs = "A 1\t0.5\t1\t3.25\t0\t0\t-1\nA 2\t9\t9\t9\t1\t0\t0\n";
    for (form, bytes) in [spreadsheet, tabs].into_iter().flat_map(saved_again) {
        assert_eq!(hits(&bytes), clean, "{form}");
    }
}

#[test]
fn place_and_scale_do_not_change_the_picture() {
    let folder = Folder::new();
    let corners = [[0., 0., 0.], [3., 0., 0.5], [0., 2., 0.], [1., 1., 2.5]];
    for (name, keyword, rest) in [
        ("a.xyz", "", ""),
        ("a.obj", "v ", "f 1 2 4\nf 2 3 4\nf 3 1 4"),
    ] {
        let picture = |scale: f64, [east, north]: [f64; 2]| {
            let row = |[x, y, z]: [f64; 3]| {
                format!(
                    "{keyword}{} {} {}\n",
                    east + scale * x,
                    north + scale * y,
                    scale * z
                )
            };
            folder.write(name, corners.map(row).concat() + rest);
            folder.ok(&format!(
                "render {name} -o a.png --size 96x64 --legend=false"
            ));
            folder.frames("a.png").1.remove(0)
        };
        let home = picture(1.0, [0.0; 2]);
        assert!(home.chunks(4).filter(|&pixel| pixel != &home[..4]).count() > 10);
        for (scale, place) in [(1.0, [4e5, 4e6]), (1e-6, [0.0; 2]), (1e9, [0.0; 2])] {
            let other = picture(scale, place);
            let differing = home.iter().zip(other).filter(|(a, b)| a.abs_diff(*b) > 2);
            assert_eq!(differing.count(), 0, "{name} times {scale} at {place:?}");
        }
    }
}
