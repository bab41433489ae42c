//! PNG and JPEG.

use std::fmt::Display;
use std::io::Cursor;

use versine_geometry::data::{Raster, Samples};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::ifd::orientation;
use crate::Problem;
use crate::limits::{self, DEFLATE_RATIO, MOST_BYTES, MOST_PIXELS};

/// A block of 64 pixels takes at least one bit.
const JPEG_PIXELS_PER_BYTE: usize = 512;

fn damaged(format: &str, error: impl Display) -> Problem {
    let reason = error.to_string();
    Problem::new(format!(
        "the {format} data cannot be read: {}",
        reason.trim()
    ))
}

pub(super) fn read_png(bytes: &[u8]) -> Result<Raster, Problem> {
    let damaged = |error| damaged("PNG", error);
    let limits = png::Limits { bytes: MOST_BYTES };
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), limits);
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let (width, height) = (header.width as usize, header.height as usize);
    limits::product(&[width, height], MOST_PIXELS, "pixels")?;
    limits::check_present(header.raw_bytes(), bytes.len(), DEFLATE_RATIO)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let length = reader.output_buffer_size().unwrap_or(0);
    // Wide samples are copied, and so is an image that is turned.
    limits::check_memory(2 * length)?;
    let mut data = vec![0; length];
    let frame = reader.next_frame(&mut data).map_err(damaged)?;
    data.truncate(frame.buffer_size());
    let raster = Raster {
        width: frame.width as usize,
        height: frame.height as usize,
        channels: frame.color_type.samples(),
        samples: if frame.bit_depth == png::BitDepth::Sixteen {
            let pairs = data.as_chunks().0.iter();
            Samples::Sixteen(pairs.map(|&pair| u16::from_be_bytes(pair)).collect())
        } else {
            Samples::Eight(data)
        },
    };
    let exif = reader.info().exif_metadata.as_deref();
    Ok(raster.upright(exif.and_then(orientation).unwrap_or(1)))
}

pub(super) fn read_jpeg(bytes: &[u8]) -> Result<Raster, Problem> {
    let damaged = |error| damaged("JPEG", error);
    let options = DecoderOptions::default()
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let info = decoder.info().unwrap_or_default();
    let (width, height) = (usize::from(info.width), usize::from(info.height));
    let pixels = limits::product(&[width, height], MOST_PIXELS, "pixels")?;
    limits::check_present(pixels, bytes.len(), JPEG_PIXELS_PER_BYTE)?;
    // The decoder would fill the missing part with grey.
    if !has_end(bytes) {
        return Err(Problem::new("the file is cut short: the image has no end"));
    }
    let colours = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => ColorSpace::Luma,
        _ => ColorSpace::RGB,
    };
    let channels = colours.num_components();
    // A progressive image keeps two more bytes for each sample.
    limits::check_memory(3 * pixels * channels)?;
    let options = options.jpeg_set_out_colorspace(colours);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    let data = decoder.decode().map_err(damaged)?;
    limits::check_present(pixels * channels, data.len(), 1)?;
    let raster = Raster {
        width,
        height,
        channels,
        samples: Samples::Eight(data),
    };
    Ok(raster.upright(decoder.exif().and_then(|e| orientation(e)).unwrap_or(1)))
}

/// Whether an end marker follows the leading segments, in which a thumbnail has its own.
fn has_end(jpeg: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = jpeg.get(2..).unwrap_or_default();
    while let &[0xff, marker @ ..=0xfe, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        let length = usize::from(u16::from_be_bytes([high, low]));
        rest = rest.get(2 + length..).unwrap_or_default();
    }
    memchr::memmem::find(rest, &[0xff, 0xd9]).is_some()
}
