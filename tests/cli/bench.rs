//! `versine bench`. Its page is in browser.rs.

use serde_json::Value;

use crate::support::*;

#[test]
fn a_stage_that_makes_cracks_fails_the_benchmark() {
    let folder = Folder::new();
    // Far too little to show as an error, and another amount in each patch.
    let shifted = "#define main intact\nSOURCE\n#undef main\nvoid main() { intact(); offset.x += 1e-5 * float(gl_PrimitiveID % 3); }\n";
    let source = shader("parametric/piece.tese");
    let (version, rest) = source.split_once('\n').unwrap();
    folder.write(
        "piece.tese",
        format!("{version}\n{}", shifted.replace("SOURCE", rest)),
    );
    let said = folder.run("bench --quick --json --shader-dir . --without geometry");
    let failures = said.out.parse::<Value>().expect(&said.err)["failures"].take();
    let is_crack = |own: &Value| {
        own.as_str().is_some_and(|text| {
            text.contains("tessellation, pixel") && text.ends_with("edges are open")
        })
    };
    let failures = failures.as_array().unwrap();
    assert!(
        said.status == 1 && failures.len() == 5 && failures.iter().all(is_crack),
        "{failures:?}"
    );
}
