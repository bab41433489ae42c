//! `check`, `eval`, `info`, `gallery` and `devices`

use serde_json::json;

use crate::support::*;

#[test]
fn check_points_at_every_mistake() {
    let folder = Folder::new();
    folder.write("bad.surf", "a : real = 1;\nf(u, v : real) : vec3 = vec3(sni(u), v, 0);\ng(u : real) : real = vec2(u, u);\nplot f;\n");
    let said = folder.fails(1, "check bad.surf");
    assert!(
        ["bad.surf:2:30", "^^^", "did you mean `sin`", "bad.surf:3:"]
            .iter()
            .all(|part| said.contains(part)),
        "{said}"
    );
    folder.write(
        "deep.surf",
        format!("f(x, y : real) : real = {}", "(".repeat(100_000)),
    );
    assert!(folder.fails(1, "check deep.surf").contains("200"));
}

#[test]
fn users_names_never_reach_the_shaders() {
    let folder = Folder::new();
    folder.write("n.surf", "gl_Position(x : real) : real = x^2; main(u, v, uniform : real) : vec3 = vec3(u, v, uniform*gl_Position(u)); plot main;");
    let code = folder.ok("check n.surf --emit glsl");
    assert!(
        code.contains("void chart_position(")
            && !["main", "gl_Position", "uniform"]
                .iter()
                .any(|name| code.contains(name)),
        "{code}"
    );
    folder.ok("render n.surf -o n.png --size 32x32");
}

#[test]
fn eval_gives_the_closed_forms_however_the_file_was_saved() {
    let folder = Folder::new();
    let text = "// paraboloïde\r\nf(x, y, k : real) : real =\tk*(x^2 + y^2); \r\nplot f;";
    folder.write("utf 8 é.SURF", format!("\u{feff}{text}"));
    folder.write(
        "utf16.in",
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    folder.write(
        "latin1.surf",
        text.chars().map(|letter| letter as u8).collect::<Vec<_>>(),
    );
    for name in folder.names() {
        let point = folder.json(&format!("eval '{name}' --at -0,0 --set k=3 --json"));
        assert_eq!(
            point,
            json!({"position": [0.0, 0.0, 0.0], "du": [1.0, 0.0, 0.0], "dv": [0.0, 1.0, 0.0], "normal": [0.0, 0.0, 1.0], "area": 1.0, "gaussian": 36.0, "mean": 6.0})
        );
    }
    assert!(
        folder
            .fails(1, "eval utf16.in --at 0,0 --chart 1")
            .contains("no chart 1")
    );
}

#[test]
fn info_devices_and_gallery_say_what_there_is() {
    let folder = Folder::new();
    let facts = folder.json("info -e 'z = x y' --range x=0:2 --range y=-1:3 --json");
    assert_eq!(
        (&facts["kind"], &facts["bounds"]),
        (
            &json!("source"),
            &json!([[0.0, -1.0, -2.0], [2.0, 3.0, 6.0]])
        )
    );
    assert!(
        folder
            .ok("devices")
            .contains(folder.json("devices --json")[0]["name"].as_str().unwrap())
    );
    folder.write("copy.surf", folder.ok("gallery klein"));
    assert!(folder.ok("check copy.surf").starts_with("ok: 1 plot"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let outcome = outcome(Folder::new().command("gallery").stdout(writer));
    assert_eq!((outcome.status, outcome.err.as_str()), (0, ""));
}
