//! TIFF as terrain with its place on the map, or as an image.

use std::io::Cursor;
use std::path::Path;

use glam::DVec2;
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use versine_geometry::data::{Raster, Samples};

use super::{Data, Kind, ifd, terrain};
use crate::Problem;
use crate::decimal::number;
use crate::limits::{self, MOST_BYTES, MOST_PIXELS};

/// More than LZW, the strongest of the compressions, can reach.
const BEST_RATIO: usize = 4096;
/// GeoTIFF keys, each with the value that matters here.
const MODEL_IS_GEOGRAPHIC: (u16, u16) = (1024, 2);
const PIXEL_IS_POINT: (u16, u16) = (1025, 2);

const MAP_TAGS: [Tag; 5] = [
    Tag::GeoKeyDirectoryTag,
    Tag::ModelPixelScaleTag,
    Tag::ModelTiepointTag,
    Tag::ModelTransformationTag,
    Tag::GdalNodata,
];

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

fn damaged(error: tiff::TiffError) -> Problem {
    Problem::new(format!("the TIFF data cannot be read: {error}"))
}

pub(super) fn read(
    bytes: &[u8],
    path: &Path,
    wanted: Option<Kind>,
    warnings: &mut Vec<Problem>,
) -> Result<Data, Problem> {
    if ifd::has_false_count(bytes) {
        let message = "the file is cut short: a tag announces more values than it holds";
        return Err(Problem::new(message));
    }
    let mut tiff = Decoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (width, height) = tiff.dimensions().map_err(damaged)?;
    let (width, height) = (width as usize, height as usize);
    let pixels = limits::product(&[width, height], MOST_PIXELS, "pixels")?;
    let colour = tiff.colortype().map_err(damaged)?;
    let length = tiff.image_buffer_layout().map_err(damaged)?.len;
    limits::product(&[length], MOST_BYTES, "bytes")?;
    limits::check_present(length, bytes.len(), BEST_RATIO)?;
    limits::check_memory(length + pixels * size_of::<f32>())?;
    let (channels, depth) = match colour {
        ColorType::Gray(depth @ 8..) => (1, depth),
        ColorType::Multiband { bit_depth, .. } if bit_depth >= 8 => (1, bit_depth),
        ColorType::RGB(depth @ (8 | 16)) => (3, depth),
        ColorType::RGBA(depth @ (8 | 16)) => (4, depth),
        _ => {
            let message = format!("expected a grey or RGB TIFF of 8 bits or more, not {colour:?}");
            return Err(Problem::new(message));
        }
    };
    // A tag that cannot be read must not pass for one that is absent.
    for tag in MAP_TAGS {
        tiff.find_tag(tag).map_err(damaged)?;
    }
    let place = Georeference::read(&mut tiff, warnings);
    if place.is_none() && tiff.more_images() {
        warnings.push(Problem::new("only the first page was read"));
    }
    let no_data = tiff.get_tag_ascii_string(Tag::GdalNodata).ok();
    let no_data = no_data.and_then(|text| number(text.trim_matches(['\0', ' '])));
    let orientation = ifd::orientation(bytes).unwrap_or(1);
    let samples = decode(bytes).map_err(damaged)?;
    let stride = length / (pixels * usize::from(depth / 8)).max(1);
    let is_picture = match wanted {
        _ if channels > 1 => true,
        Some(kind) => kind == Kind::Image,
        None => place.is_none() && matches!(samples, DecodingResult::U8(_)),
    };
    if is_picture {
        let samples = match samples {
            DecodingResult::U8(all) if stride == channels => Samples::Eight(all),
            DecodingResult::U16(all) if stride == channels => Samples::Sixteen(all),
            _ => {
                let message = "expected an image of interleaved unsigned 8- or 16-bit channels";
                return Err(Problem::new(message));
            }
        };
        let raster = Raster {
            width,
            height,
            channels,
            samples,
        };
        return Ok(Data::Image(raster.upright(orientation)));
    }
    if matches!(colour, ColorType::Multiband { .. }) {
        warnings.push(Problem::new("the first band was taken as height"));
    }
    let heights = heights(&samples, stride.max(1), no_data);
    let Some(place) = place else {
        return terrain::unplaced(width, heights).map(Data::Terrain);
    };
    let mut grid = terrain::placed(width, heights, place.first, place.step)?;
    terrain::settle_units(&mut grid, place.is_in_degrees, path, warnings);
    Ok(Data::Terrain(grid))
}

fn decode(bytes: &[u8]) -> tiff::TiffResult<DecodingResult> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = MOST_BYTES;
    limits.intermediate_buffer_size = MOST_BYTES;
    let padded = ifd::with_padded_lzw(bytes);
    let tiff = Decoder::new(Cursor::new(&*padded))?;
    tiff.with_limits(limits).read_image()
}

fn heights(samples: &DecodingResult, stride: usize, no_data: Option<f64>) -> Vec<f32> {
    macro_rules! convert {
        ($all:expr, $widen:expr) => {{
            let band = $all.iter().step_by(stride).copied().map($widen);
            band.map(|value| terrain::height(value, no_data)).collect()
        }};
    }
    match samples {
        DecodingResult::U8(all) => convert!(all, f64::from),
        DecodingResult::U16(all) => convert!(all, f64::from),
        DecodingResult::U32(all) => convert!(all, f64::from),
        DecodingResult::U64(all) => convert!(all, |value| value as f64),
        DecodingResult::I8(all) => convert!(all, f64::from),
        DecodingResult::I16(all) => convert!(all, f64::from),
        DecodingResult::I32(all) => convert!(all, f64::from),
        DecodingResult::I64(all) => convert!(all, |value| value as f64),
        DecodingResult::F16(all) => convert!(all, f64::from),
        DecodingResult::F32(all) => convert!(all, f64::from),
        DecodingResult::F64(all) => convert!(all, f64::from),
    }
}

struct Georeference {
    /// The centre of the first pixel.
    first: DVec2,
    step: DVec2,
    is_in_degrees: Option<bool>,
}

impl Georeference {
    fn read(tiff: &mut Tiff, warnings: &mut Vec<Problem>) -> Option<Self> {
        let directory = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag);
        let directory = directory.unwrap_or_default();
        let holds = |(key, value)| {
            let mut entries = directory.chunks_exact(4).skip(1);
            Some(entries.find(|entry| entry[0] == key)?[3] == value)
        };
        let mut numbers = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
        let (corner, step) = if let [x, y, ..] = numbers(Tag::ModelPixelScaleTag)[..] {
            let step = DVec2::new(x, -y);
            match numbers(Tag::ModelTiepointTag)[..] {
                [i, j, _, x, y, ..] => (DVec2::new(x, y) - DVec2::new(i, j) * step, step),
                _ => (DVec2::ZERO, step),
            }
        } else if let [a, b, _, x, c, d, _, y, ..] = numbers(Tag::ModelTransformationTag)[..] {
            if b != 0.0 || c != 0.0 {
                let message = "the grid is rotated on the map, and is shown without that rotation";
                warnings.push(Problem::new(message));
            }
            let step = DVec2::new(a.hypot(c).copysign(a), b.hypot(d).copysign(d));
            (DVec2::new(x, y), step)
        } else {
            return None;
        };
        let is_point = holds(PIXEL_IS_POINT) == Some(true);
        Some(Self {
            first: if is_point {
                corner
            } else {
                corner + step / 2.0
            },
            step,
            is_in_degrees: holds(MODEL_IS_GEOGRAPHIC),
        })
    }
}
