//! Writes frames as a GIF that loops.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use versine_engine::{Image, Settings};

use super::palette::{CLEAR, Palette};

pub(super) fn write(
    out: &mut dyn Write,
    settings: &Settings,
    fps: u16,
    mut palette: Palette,
    images: impl Iterator<Item = io::Result<Image>>,
) -> io::Result<()> {
    let side = |k: usize| u16::try_from(settings.size[k]).map_err(io::Error::other);
    let (width, height) = (side(0)?, side(1)?);
    let mut encoder = Encoder::new(out, width, height, &palette.table()).map_err(to_io)?;
    encoder.set_repeat(Repeat::Infinite).map_err(to_io)?;
    let is_opaque = settings.background.0[3] == u8::MAX;
    for (number, image) in images.enumerate() {
        let (indices, table) = palette.dither(&image?.rgba, width.into());
        let frame = Frame {
            delay: delay(number, fps),
            // Otherwise the frame before would show through clear pixels.
            dispose: if is_opaque {
                DisposalMethod::Keep
            } else {
                DisposalMethod::Background
            },
            transparent: (!is_opaque).then_some(CLEAR),
            width,
            height,
            palette: table,
            buffer: indices.into(),
            ..Frame::default()
        };
        encoder.write_frame(&frame).map_err(to_io)?;
    }
    encoder.into_inner().map_err(to_io)?;
    Ok(())
}

/// In the format's hundredths of a second. Rounding the times, not the delays, keeps the rate.
fn delay(number: usize, fps: u16) -> u16 {
    let start = |number: usize| (100.0 * number as f64 / f64::from(fps)).round();
    (start(number + 1) - start(number)) as u16
}

fn to_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        _ => io::Error::other(error),
    }
}
