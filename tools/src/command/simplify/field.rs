//! `versine simplify` for vector fields.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use versine_geometry::collapse::Stop;
use versine_geometry::tetra::{
    ErrorWeights, FieldMethod, FieldOptions, NodeErrors, TetField, critical_points, difference,
    simplify_field, simplify_field_within,
};

use super::{Args, number};
use crate::command::diff_fields::NODES;
use crate::field_file;
use crate::output::{note, print, print_json, with_progress};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Fields")]
#[group(id = "fields")]
pub struct FieldArgs {
    /// The vectors to preserve [default: the first]
    #[arg(long, value_name = "NAME")]
    array: Option<String>,
    /// How the position and the cost of a collapse are computed [default: integral]
    #[arg(long, value_parser = method())]
    method: Option<FieldMethod>,
    /// For half-edge and optimised: the weights of angle, length, boundary, compactness and valence
    /// [default: 1,10,10,0.5,0.5]
    #[arg(long, value_name = "A,L,B,C,V", value_parser = weights, allow_hyphen_values = true)]
    weights: Option<ErrorWeights>,
    /// How far a face of the boundary may turn; 0 keeps its shape exactly [default: 15]
    #[arg(long, value_name = "DEG", value_parser = number::within(0.0..=90.0, "degrees from 0 to 90"))]
    boundary_angle: Option<f64>,
}

fn method() -> impl TypedValueParser<Value = FieldMethod> {
    PossibleValuesParser::new(FieldMethod::ALL.map(FieldMethod::name)).map(|name| {
        let mut methods = FieldMethod::ALL.into_iter();
        (methods.find(|method| method.name() == name)).unwrap_or_default()
    })
}

fn weights(text: &str) -> Result<ErrorWeights, &'static str> {
    let weight = |part: &str| (part.trim().parse().ok()).filter(|x| (0.0..1e300).contains(x));
    let list: Option<Vec<f64>> = text.split(',').map(weight).collect();
    let five = list.and_then(|list| <[f64; 5]>::try_from(list).ok());
    (five.filter(|five| five.iter().any(|&weight| weight > 0.0)))
        .map(ErrorWeights::from_array)
        .ok_or("expected five numbers of 0 or more, not all 0, such as 1,10,10,0.5,0.5")
}

fn options(args: &Args) -> Result<FieldOptions> {
    let (fields, default) = (&args.fields, FieldOptions::default());
    let method = fields.method.unwrap_or(default.method);
    ensure!(
        fields.weights.is_none() || method.is_weighted(),
        "--weights needs --method half-edge or --method optimised"
    );
    Ok(FieldOptions {
        method,
        weights: fields.weights.unwrap_or(default.weights),
        boundary_angle: fields.boundary_angle.unwrap_or(default.boundary_angle),
        lock_boundary: args.lock_boundary,
    })
}

pub fn run(args: &Args) -> Result<()> {
    let options = options(args)?;
    let format = field_file::output_format(&args.output, &args.input)?;
    let input = field_file::read_vectors(&args.input, args.fields.array.as_deref())?;
    let target = args.target(input.mesh.cells.len());
    let cells = target.unwrap_or(0);
    let (output, stop) = with_progress("simplifying", |progress| match args.error {
        Some(error) => simplify_field_within(&input, error, [NODES; 3], cells, &options, progress),
        None => simplify_field(&input, cells, &options, progress),
    });
    field_file::write(&args.output, format, &output)?;

    let left = output.mesh.cells.len();
    let stopped = target.filter(|&target| left > target).map(|_| match stop {
        Stop::Reached => "fewer would exceed the error".to_owned(),
        stop => stop.to_string(),
    });
    if let Some(reason) = &stopped {
        note(&[format!("stopped at {left} tetrahedra, as {reason}")]);
    }
    report(args, options.method, [&input, &output], stopped)
}

fn report(
    args: &Args,
    method: FieldMethod,
    [input, output]: [&TetField; 2],
    stopped: Option<String>,
) -> Result<()> {
    let errors = with_progress("measuring", |progress| {
        difference(input, output, [NODES; 3], progress).ok()
    });
    let angle = (errors.as_ref())
        .filter(|errors| errors.zero_vectors < errors.samples)
        .map(|errors| &errors.angle);
    let vector = errors.as_ref().map(|errors| &errors.vector);
    let [points_before, points] = [input, output].map(|field| {
        (field.vectors()).map_or(0, |array| critical_points(&field.mesh, array).len())
    });
    let [cells_before, cells] = [input, output].map(|field| field.mesh.cells.len());
    if args.json {
        let both = |errors: &NodeErrors| json!({"max": errors.max, "mean": errors.mean});
        return print_json(&json!({
            "input_tetrahedra": cells_before,
            "tetrahedra": cells,
            "vertices": output.mesh.positions.len(),
            "array": input.vectors().map(|array| &array.name),
            "method": method.name(),
            "angle_degrees": angle.map(both),
            "difference_percent": vector.map(both),
            "input_critical_points": points_before,
            "critical_points": points,
            "stopped": stopped,
        }));
    }
    let line = |name: &str, unit: &str, errors: Option<&NodeErrors>| match errors {
        Some(NodeErrors { mean, max, .. }) => {
            format!("{name}: mean {mean:.4}{unit}, maximum {max:.4}{unit}")
        }
        None => format!("{name}: none to measure"),
    };
    print(format_args!(
        "wrote {}: {cells} of {cells_before} tetrahedra, {points} of {points_before} critical points\n{}\n{}",
        args.output.display(),
        line("angle", " degrees", angle),
        line("difference", "%", vector)
    ))
}
