//! Surfaces, graphs and curves from formulas. Other kinds with charts draw them through this one.

pub(super) mod curves;
mod export;
mod figure;
mod group;
mod joints;
mod keys;
mod pick;
mod revolution;
mod shaders;
pub(super) mod surfaces;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use versine_geometry::Jet;
use versine_lang::{Node, PlotKind as Declared, TooLarge};

use self::curves::Curves;
use self::figure::{Formulas, PosedChart};
use self::shaders::FormulaShaders;
use self::surfaces::Surfaces;
use super::kind::Kind;
use crate::base::memo::Memo;
use crate::render::code::generate;
use crate::scene::texture::Mipmap;
use crate::scene::{Checked, Content, Figure, Function, PlotOptions, Quantity, Scaling};
use crate::settings::common::PIXELS;
use crate::settings::format::Format;
use crate::surface::chart::{Binding, Formula};
use crate::{Axis, DrawAs, Error, Plot, PlotKind, Result, Settings};

pub(crate) use export::welded_mesh;
pub(crate) use group::Group;
pub(crate) use pick::pick_charts;

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    read_formula: Some(read_formula),
    techniques: || {
        vec![
            Box::<Surfaces<FormulaShaders>>::default(),
            Box::<Curves>::default(),
        ]
    },
    ..Kind::NONE
};

/// The width of a curve in pixels, unless its plot says otherwise.
const CURVE_WIDTH: f64 = 5.0;

/// A function from one or two parameters to space.
struct Parametric {
    kind: PlotKind,
    function: Arc<Function>,
    formulas: Arc<Formulas>,
    width: f64,
    texture: Option<Arc<Mipmap>>,
    /// The coordinates in a texture, and their derivatives by u and by v.
    texture_map: Option<Vec<Node>>,
    last: Memo<Binding, PosedChart>,
    /// The surface that a curve becomes under `--as revolution`.
    revolved: OnceLock<std::result::Result<Arc<Plot>, String>>,
}

fn read_formula(
    function: &Arc<Function>,
    options: &mut PlotOptions<'_>,
) -> Checked<Option<Arc<dyn Content>>> {
    let kind = match function.declared.kind {
        Declared::Surface | Declared::Revolution => PlotKind::Surface,
        Declared::Graph => PlotKind::Graph,
        Declared::Curve | Declared::PlaneCurve => PlotKind::Curve,
        _ => return Ok(None),
    };
    let (graph, too_large) = (&mut function.program().graph, |error: TooLarge| {
        function.fault(error)
    });
    let formula = Formula::new(graph, &function.declared.outputs).map_err(too_large)?;
    let mut texture_map = function.declared.texture_map.clone();
    if let Some(nodes) = &mut texture_map {
        for (axis, k) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            nodes.push(graph.derivative(nodes[k], axis).map_err(too_large)?);
        }
    }
    let (folder, mut width, mut texture) = (options.folder, None, None);
    if kind == PlotKind::Curve {
        width = options.take("width", |text| {
            let width = text
                .parse()
                .ok()
                .filter(|width| PIXELS.check(width).is_ok());
            width.ok_or_else(|| Error::expected("a width of 0.1 to 200 pixels", text))
        })?;
    } else {
        texture = options.take("texture", |file| Mipmap::open(&folder.join(file)))?;
    }
    Ok(Some(Arc::new(Parametric {
        kind,
        function: Arc::clone(function),
        formulas: Arc::new(Formulas::new(function, formula)),
        width: width.unwrap_or(CURVE_WIDTH),
        texture,
        texture_map,
        last: Memo::default(),
        revolved: OnceLock::new(),
    })))
}

impl Parametric {
    fn is_revolved(&self) -> bool {
        self.function.declared.kind == Declared::Revolution
    }
}

impl Content for Parametric {
    fn kind(&self) -> PlotKind {
        self.kind
    }

    fn pose(self: Arc<Self>, sliders: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        let angle = settings.angle.filter(|_| self.is_revolved());
        let binding = self.function.bind(sliders, settings, angle)?;
        Ok(self
            .last
            .try_get(binding.clone(), || PosedChart::new(&self.formulas, binding))?)
    }

    fn scaling(&self) -> Scaling {
        match self.kind {
            PlotKind::Graph => Scaling::Automatic,
            PlotKind::Curve => Scaling::Indifferent,
            _ => Scaling::OnRequest,
        }
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Revolution && (self.kind == PlotKind::Curve || self.is_revolved())
    }

    fn replacement(&self, settings: &Settings) -> Result<Option<Arc<Plot>>> {
        if self.kind != PlotKind::Curve || settings.draw_as != Some(DrawAs::Revolution) {
            return Ok(None);
        }
        let build = || {
            let place = self.function.program().add_revolved(self.function.place);
            let place = place.map_err(|error| error.to_string())?;
            // It names no files.
            Plot::of_function(
                &self.function.compiled,
                place,
                Path::new(""),
                &[read_formula],
            )
            .map_err(|error| error.message)
        };
        let surface = self.revolved.get_or_init(build).clone();
        surface.map(Some).map_err(Error::Invalid)
    }

    fn up(&self, _: &Settings) -> Axis {
        if self.kind == PlotKind::Graph {
            Axis::Z
        } else {
            Axis::Y
        }
    }

    fn image_files(&self) -> Vec<PathBuf> {
        self.texture
            .iter()
            .map(|image| image.file.clone())
            .collect()
    }

    fn shape_quantity(&self, quantity: &Quantity) -> Result<Option<Node>> {
        let part = match quantity {
            Quantity::Height(axis) => return Ok(Some(self.formulas.plain.jet_nodes[axis.index()])),
            _ if self.kind == PlotKind::Curve => return Ok(None),
            Quantity::Area => 0,
            Quantity::Gaussian => 1,
            Quantity::Mean => 2,
            _ => return Ok(None),
        };
        Ok(Some(
            self.formulas
                .plain
                .shape_nodes(&mut self.function.program().graph)[part],
        ))
    }

    fn jet(&self, sliders: &[f64], _: &Settings, _: usize, at: [f64; 2]) -> Result<Option<Jet>> {
        Ok((self.kind != PlotKind::Curve).then(|| {
            let mut out = [0.0; Jet::LEN];
            self.formulas.plain.jets.bind(sliders).point(&at, &mut out);
            Jet::from_fn(|k| out[k])
        }))
    }

    fn glsl(&self) -> Result<Option<String>> {
        let code = || {
            generate(
                &self.function,
                &self.drawing_functions(&self.formulas.plain, false),
            )
            .code
        };
        Ok((self.kind != PlotKind::Curve).then(code))
    }
}
