//! The JSON of NURBS-Python (geomdl). Points are not multiplied by their weights, and v runs fastest.
//!
//! A trim removes what it encloses, unless it is `reversed` (`sense` in older files): then it is an
//! outer loop. Holes apply to all outer loops.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use versine_geometry::spline::{
    Controls, Curve, Face, Knots, Loop, MAX_TRIM_PARTS, Region, SplineError, SplineModel, Surface,
    Trim, Wire,
};
use versine_geometry::{Rect, Vector};

use super::{OPEN_LOOP, Warnings, is_open, transposed};
use crate::Problem;
use crate::json::{Node, Object};

const DEEPEST_CONTAINER: usize = 8;
const MISCOUNT: &str = "\"count\" is not the number of items in \"data\", all of which were read";

pub(super) fn recognise(text: &str) -> bool {
    let has = |key: &str| {
        text.as_bytes()
            .windows(key.len())
            .any(|part| part.eq_ignore_ascii_case(key.as_bytes()))
    };
    text.trim_start().starts_with('{') && has("\"shape\"") && has("\"control_points\"")
}

pub(super) fn read(text: &str, warnings: &mut Warnings) -> Result<SplineModel, Problem> {
    let shape = Node::root(text)?.object()?.need("shape")?.object()?;
    let kind = shape.need("type")?;
    let subject = kind.string()?.to_ascii_lowercase();
    if subject != "surface" && subject != "curve" {
        return Err(kind.expected("a shape of type \"curve\" or \"surface\""));
    }
    let (mut faces, mut wires) = (Vec::new(), Vec::new());
    for (index, item) in data(&shape, warnings)?.into_iter().enumerate() {
        let item = item
            .object()
            .map_err(|problem| problem.about(&subject, index, ""))?;
        let name = item
            .get("name")
            .and_then(|name| name.string().ok())
            .unwrap_or_default();
        let about = |problem: Problem| problem.about(&subject, index, &name);
        if subject == "surface" {
            let surface = surface(&item).map_err(about)?;
            let trim = trim(&item, surface.domain(), warnings, about).map_err(about)?;
            faces.push(Face {
                name,
                surface,
                trim: trim.map(Arc::new),
            });
        } else {
            for curve in curves(&item, |point| point, 0, warnings).map_err(about)? {
                wires.push(Wire {
                    name: name.clone(),
                    curve,
                });
            }
        }
    }
    Ok(SplineModel::new(faces, wires))
}

fn data<'a>(container: &Object<'a>, warnings: &mut Warnings) -> Result<Vec<Node<'a>>, Problem> {
    let items = container.need("data")?.items()?;
    if let Some(count) = container.get("count")
        && count.count()? != items.len()
    {
        warnings.add(MISCOUNT, |message| count.problem(message));
    }
    Ok(items)
}

fn surface(item: &Object) -> Result<Surface, Problem> {
    let given = controls(item, |point| point)?;
    let sizes = item.need("size_u")?;
    let (columns, rows) = (sizes.count()?, item.need("size_v")?.count()?);
    let found = given.points().len();
    if columns.checked_mul(rows) != Some(found) {
        return Err(sizes.problem(format!(
            "size_u and size_v call for {columns} x {rows} control points, but there are {found}"
        )));
    }
    let knots = [knots(item, "_u", columns)?, knots(item, "_v", rows)?];
    let weights: Vec<f64> = (0..found).map(|k| given.weight(k)).collect();
    Controls::rational(transposed(given.points(), rows), transposed(&weights, rows))
        .and_then(|controls| Surface::new(knots, controls))
        .map_err(|error| item.node.problem(error))
}

fn knots(item: &Object, suffix: &str, points: usize) -> Result<Knots, Problem> {
    let key = format!("knotvector{suffix}");
    let (degree, values) = (item.need(&format!("degree{suffix}"))?, item.need(&key)?);
    Knots::new(degree.count()?, points, values.numbers()?).map_err(|error| match error {
        SplineError::Degree(_) | SplineError::TooFewPoints { .. } => degree.problem(error),
        SplineError::KnotOrder { index, .. } | SplineError::Knot { index } => {
            values.nearest(index).problem(format!("{key}: {error}"))
        }
        _ => values.problem(format!("{key}: {error}")),
    })
}

fn controls<P: Vector>(item: &Object, convert: fn(DVec3) -> P) -> Result<Controls<P>, Problem> {
    let net = item.need("control_points")?.object()?;
    let (list, weights) = (net.need("points")?, net.get("weights"));
    let points = points(list, convert)?;
    let controls = match weights {
        Some(weights) => Controls::rational(points, weights.numbers()?),
        None => Controls::new(points),
    };
    controls.map_err(|error| match error {
        SplineError::Point { index } => list.nearest(index).problem(error),
        SplineError::Weight { index, .. } => weights.unwrap_or(list).nearest(index).problem(error),
        _ => weights.unwrap_or(list).problem(error),
    })
}

fn points<P>(list: Node, convert: fn(DVec3) -> P) -> Result<Vec<P>, Problem> {
    let point = |node: Node| match node.numbers()?[..] {
        [x, y] => Ok(convert(DVec3::new(x, y, 0.0))),
        [x, y, z] => Ok(convert(DVec3::new(x, y, z))),
        _ => Err(node.expected("a point with two or three coordinates")),
    };
    list.items()?.into_iter().map(point).collect()
}

/// A spline, a polyline (`freeform`), or all those of a container.
fn curves<P: Vector>(
    item: &Object,
    convert: fn(DVec3) -> P,
    depth: usize,
    warnings: &mut Warnings,
) -> Result<Vec<Curve<P>>, Problem> {
    let kind = item.get("type").map(Node::string).transpose()?;
    let curve = match kind.map(|kind| kind.to_ascii_lowercase()).as_deref() {
        None | Some("spline") => {
            let controls = controls(item, convert)?;
            Curve::new(knots(item, "", controls.points().len())?, controls)
        }
        Some("freeform" | "analytic") => Curve::polyline(points(item.need("points")?, convert)?),
        Some("container") if depth == DEEPEST_CONTAINER => {
            return Err(item
                .node
                .problem(format!("containers are nested more than {depth} deep")));
        }
        Some("container") => {
            let mut all = Vec::new();
            for part in data(item, warnings)? {
                all.extend(curves(&part.object()?, convert, depth + 1, warnings)?);
            }
            return Ok(all);
        }
        Some(_) => {
            return Err(item
                .need("type")?
                .expected("\"spline\", \"freeform\" or \"container\""));
        }
    };
    Ok(vec![curve.map_err(|error| item.node.problem(error))?])
}

fn trim(
    item: &Object,
    domain: Rect,
    warnings: &mut Warnings,
    about: impl Fn(Problem) -> Problem,
) -> Result<Option<Trim>, Problem> {
    let Some(trims) = item.get("trims") else {
        return Ok(None);
    };
    let (mut outers, mut holes) = (Vec::new(), Vec::new());
    for (index, node) in data(&trims.object()?, warnings)?.into_iter().enumerate() {
        let (path, is_outer) =
            trim_loop(node, warnings).map_err(|problem| problem.about("trim", index, ""))?;
        if is_open(&path) {
            warnings.add(OPEN_LOOP, |message| about(node.problem(message)));
        }
        if is_outer { &mut outers } else { &mut holes }.push(path);
    }
    if outers.is_empty() && holes.is_empty() {
        return Ok(None);
    }
    Trim::new(domain, regions(outers, holes))
        .map(Some)
        .map_err(|error| trims.problem(error))
}

fn trim_loop(node: Node, warnings: &mut Warnings) -> Result<(Loop, bool), Problem> {
    let item = node.object()?;
    let pieces: Vec<Curve<DVec2>> = curves(&item, DVec3::truncate, 0, warnings)?;
    let is_outer = match (
        item.get("reversed").or(item.get("sense")),
        item.get("loop_type"),
    ) {
        (Some(flag), _) => flag.flag()?,
        // Converters from Rhino pass on its kinds of loop, of which 1 is the outer one.
        (None, Some(kind)) => kind.count()? == 1,
        (None, None) => false,
    };
    Ok((
        Loop::new(pieces).map_err(|error| node.problem(error))?,
        is_outer,
    ))
}

/// Gives each outer loop the holes that come near it.
fn regions(outers: Vec<Loop>, holes: Vec<Loop>) -> Vec<Region> {
    if outers.is_empty() {
        return vec![Region { outer: None, holes }];
    }
    let (mut regions, mut loops) = (Vec::new(), 0);
    for outer in outers {
        let near = holes
            .iter()
            .filter(|hole| hole.bounds().touches(outer.bounds()));
        let region = Region {
            holes: near.cloned().collect(),
            outer: Some(outer),
        };
        loops += region.loops().count();
        regions.push(region);
        if loops > MAX_TRIM_PARTS {
            // Enough for the trim to be refused.
            break;
        }
    }
    regions
}
