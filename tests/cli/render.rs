//! `versine render`

use crate::support::*;

#[test]
fn a_picture_comes_with_its_statistics_and_measured_error() {
    let folder = Folder::new();
    let stats = folder.json("render gallery:torus -o t.png --size 320x200 --eye -3,4,7 --target=-0.5,0,0 --verify --stats -");
    assert_eq!(folder.frames("t.png").0, [320, 200]);
    assert_eq!(
        (stats["path"].as_str(), stats["measure"].as_str()),
        (Some("tessellation"), Some("pixel"))
    );
    assert_eq!(
        stats["triangles"],
        stats["statistics"]["clipping_invocations"]
    );
    assert_eq!(stats["statistics"].as_object().unwrap().len(), 11);
    assert!(
        ["patches", "frame_ms", "gpu_ms", "compile_ms"]
            .iter()
            .all(|key| stats[key].as_f64().unwrap() > 0.0),
        "{stats}"
    );
    assert!((0.3..=0.5).contains(&stats["error"]["max_px"].as_f64().unwrap()));
}

#[test]
fn several_inputs_make_one_scene_and_flags_override_the_view_block() {
    let folder = Folder::new();
    folder.write(
        "a.surf",
        "f(x, y : real) : real = 1; plot f; view { size: [50, 40], path: uniform, grid: 3 };",
    );
    let stats = folder.json("render a.surf -e '-x^2' -o a.png --grid 2 --stats -");
    assert_eq!(
        (folder.frames("a.png").0, stats["triangles"].as_u64()),
        ([50, 40], Some(16))
    );
}

#[test]
fn any_part_of_an_animation_gives_the_pixels_of_the_whole() {
    let folder = Folder::new();
    let animation =
        "render gallery:helicoid --size 160x120 --color gaussian --frames 5 --animate t --orbit";
    folder.ok(&format!("{animation} -o all.png"));
    folder.ok(&format!("{animation} -o part-#.png --frame-range 2..4"));
    folder.ok(&format!("{animation} -o one.apng"));
    assert_eq!(folder.names().len(), 8);
    assert!(
        [2, 3]
            .iter()
            .all(|k| folder.read(&format!("all_000{k}.png"))
                == folder.read(&format!("part-{k}.png")))
    );
    let whole: Vec<_> = (0..5)
        .flat_map(|k| folder.frames(&format!("all_000{k}.png")).1)
        .collect();
    assert!(
        whole == folder.frames("one.apng").1 && whole.windows(2).all(|pair| pair[0] != pair[1])
    );
}

#[test]
fn bad_usage_ends_with_2_and_bad_input_with_1() {
    let folder = Folder::new();
    folder.write("t.png", "f(x, y : real) : real = 1; plot f;");
    let cases = [
        (2, "render -o a.png", "required"),
        (
            2,
            "render gallery:torus -o a.png --size 100000x100000",
            "--size",
        ),
        (2, "render gallery:torus -o a.png --tolerance 1e-9", "0.01"),
        (
            2,
            "render gallery:torus -o a.png --path geometric",
            "geometry",
        ),
        (1, "render gallery:tours -o a.png", "did you mean `torus`"),
        (1, "render absent.surf -o a.png", "absent.surf"),
        (
            1,
            "render gallery:torus -o a.png --set rr=1",
            "no slider `rr`",
        ),
        (
            1,
            "render gallery:torus -o a.png --animate q",
            "no slider `q`",
        ),
        (
            1,
            "render gallery:torus -o a.png --color gausian",
            "gausian",
        ),
        (
            1,
            "render gallery:torus -o a.png --device nonesuch",
            "nonesuch",
        ),
        (1, "render gallery:torus -o no/such/a.png", "cannot write"),
        (1, "render t.png -o ./t.png", "is an input"),
        (
            1,
            "render -e 'z = sqrt(-1 - x^2)' -o a.png",
            "undefined everywhere",
        ),
    ];
    for (status, line, message) in cases {
        let said = folder.fails(status, line);
        assert!(said.contains(message), "{line}: {said}");
    }
    assert_eq!(folder.names(), ["t.png"]);
}

#[test]
fn a_machine_without_a_driver_is_told_what_to_install() {
    let folder = Folder::new();
    let outcome = outcome(
        folder
            .command("render gallery:torus -o a.png")
            .env("VK_ICD_FILENAMES", "none")
            .env("VK_DRIVER_FILES", "none"),
    );
    assert!(
        outcome.status == 1 && outcome.err.contains("mesa-vulkan-drivers"),
        "{outcome:?}"
    );
}
