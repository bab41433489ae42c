//! The simplification of fields, in CPU time: the paper's table for each method, the blunt fin
//! beside VTK, and growth to two million tetrahedra.
//!
//! ```text
//! VERSINE_CORPUS=DIR VERSINE_VTK_PYTHON=PYTHON cargo bench -p versine-formats --bench field_simplification
//! ```
//!
//! data.rs says how to get VTK. Name `table`, `vtk` or `growth` after `--` to run only those.

mod clock;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use glam::DVec3;
use versine_formats::data::{Options, read_cells};
use versine_geometry::Aabb;
use versine_geometry::collapse::unwatched;
use versine_geometry::tetra::{
    Attribute, FieldMethod, FieldOptions, TetField, TetMesh, difference, simplify_field,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const RUNS: usize = 5;

fn main() -> Outcome {
    let parts = ["table", "vtk", "growth"].map(|part| std::env::args().any(|word| word == part));
    let [wants_table, wants_vtk, wants_growth] = parts.map(|named| named || parts == [false; 3]);
    if wants_table {
        table(&blunt_fin()?.1)?;
    }
    if wants_vtk {
        let (path, fin) = blunt_fin()?;
        beside_vtk(&path, &fin)?;
    }
    if wants_growth {
        growth();
    }
    Ok(())
}

fn blunt_fin() -> Outcome<(PathBuf, TetField)> {
    let corpus = std::env::var_os("VERSINE_CORPUS").ok_or("set VERSINE_CORPUS")?;
    let path = Path::new(&corpus).join("fields/bluntfin_tets.vtu");
    let options = Options {
        array: Some("velocity".into()),
        ..Options::default()
    };
    let field = read_cells(&path, &options, &mut versine_formats::unwatched)?
        .cells
        .field;
    Ok((path, field))
}

/// The result and its CPU seconds, with the paper's boundary angle.
fn timed(field: &TetField, share: f64, method: FieldMethod) -> (TetField, f64) {
    let options = FieldOptions {
        method,
        boundary_angle: 45.0,
        ..FieldOptions::default()
    };
    let cells = (share * field.mesh.cells.len() as f64) as usize;
    let start = clock::cpu_seconds();
    let (result, _) = simplify_field(field, cells, &options, &mut unwatched);
    (result, clock::cpu_seconds() - start)
}

fn median(mut seconds: [f64; RUNS]) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[RUNS / 2]
}

fn table(fin: &TetField) -> Outcome {
    println!("method     share   cells  seconds  angle: mean    max  difference: mean    max");
    for method in FieldMethod::ALL {
        for share in [0.5, 0.25, 0.1] {
            let (result, seconds) = timed(fin, share, method);
            let errors = difference(fin, &result, [100; 3], &mut unwatched)?;
            println!(
                "{:<10} {share:>5} {:>7} {seconds:>8.2} {:>12.4} {:>6.1} {:>17.4} {:>6.1}",
                method.name(),
                result.mesh.cells.len(),
                errors.angle.mean,
                errors.angle.max,
                errors.vector.mean,
                errors.vector.max
            );
        }
    }
    Ok(())
}

fn beside_vtk(path: &Path, fin: &TetField) -> Outcome {
    let python = std::env::var_os("VERSINE_VTK_PYTHON").ok_or("set VERSINE_VTK_PYTHON")?;
    let script =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benches/field_simplification_vtk.py");
    let (mut ours, mut theirs, mut cells) = ([0.0; RUNS], [0.0; RUNS], [0; 2]);
    for run in 0..RUNS {
        let (result, seconds) = timed(fin, 0.1, FieldMethod::default());
        let mut command = Command::new(&python);
        let output = (command.arg(&script).arg(path).args(["density", "0.1"])).output()?;
        let printed = String::from_utf8(output.stdout)?;
        let (time, left) = (printed.trim().split_once(' '))
            .ok_or_else(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
        (ours[run], theirs[run]) = (seconds, time.parse()?);
        cells = [result.mesh.cells.len(), left.parse()?];
    }
    let (ours, theirs) = (median(ours), median(theirs));
    println!(
        "blunt fin to 10%: {ours:.2} s for {} cells; VTK {theirs:.2} s for {}; {:.2} times as fast",
        cells[0],
        cells[1],
        theirs / ours
    );
    Ok(())
}

/// An Arnold-Beltrami-Childress flow, to a tenth of its cells.
fn growth() {
    println!("    cells  seconds  microseconds a cell");
    for count in [16, 27, 43, 59, 74] {
        let mesh = TetMesh::block(Aabb::between(DVec3::ZERO, DVec3::splat(6.0)), [count; 3]);
        let flow = mesh.positions.iter().map(|p| {
            let (sin, cos) = (p.map(f64::sin), p.map(f64::cos));
            DVec3::new(
                sin.z + 0.6 * cos.y,
                0.8 * sin.x + cos.z,
                0.6 * sin.y + 0.8 * cos.x,
            )
        });
        let field = TetField {
            point_arrays: vec![Attribute::of_vectors("flow", flow)],
            cell_arrays: Vec::new(),
            mesh,
        };
        let seconds = median([(); RUNS].map(|()| timed(&field, 0.1, FieldMethod::default()).1));
        let cells = field.mesh.cells.len();
        println!(
            "{cells:>9} {seconds:>8.2} {:>20.2}",
            1e6 * seconds / cells as f64
        );
    }
}
