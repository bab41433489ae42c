use std::io::Cursor;

use glam::{dvec2, dvec3};
use png::{BitDepth, ColorType};
use tiff::encoder::compression::{CompressionAlgorithm, Lzw};
use tiff::encoder::{Compression, TiffEncoder, colortype};
use tiff::tags::Tag;

use super::*;

/// Two pixels square.
pub(super) fn png(colour: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 2);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(data)
        .unwrap();
    bytes
}

pub(super) fn geotiff() -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = (TiffEncoder::new(&mut bytes).unwrap()).with_compression(Compression::Lzw);
    let mut image = tiff.new_image::<colortype::GrayI16>(2, 2).unwrap();
    let tags = image.encoder();
    let (scale, tie) = ([2.0, 1.0, 0.0], [0.0, 0.0, 0.0, -1.0, 61.0, 0.0]);
    let keys: [u16; 8] = [1, 1, 0, 1, 1024, 0, 1, 2];
    tags.write_tag(Tag::ModelPixelScaleTag, &scale[..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &tie[..]).unwrap();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &keys[..]).unwrap();
    tags.write_tag(Tag::GdalNodata, "-32768").unwrap();
    image.write_data(&[-5, 7, 9, i16::MIN]).unwrap();
    bytes.into_inner()
}

/// One flat grey block, of which 8 x 4 pixels are used. EXIF turns it by a quarter.
pub(super) fn jpeg() -> Vec<u8> {
    let segment = |marker, body: &[u8]| [&[0xff, marker, 0, body.len() as u8 + 2], body].concat();
    let one_code = |class: u8| segment(0xc4, &[&[class, 1][..], &[0; 16]].concat());
    let exif = b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let parts = [
        vec![0xff, 0xd8],
        segment(0xe1, exif),
        segment(0xdb, &[&[0][..], &[1; 64]].concat()),
        segment(0xc0, &[8, 0, 4, 0, 8, 1, 1, 0x11, 0]),
        one_code(0),
        one_code(0x10),
        segment(0xda, &[1, 1, 0, 0, 63, 0]),
        vec![0x3f, 0xff, 0xd9],
    ];
    parts.concat()
}

#[test]
fn a_jpeg_is_turned_upright() {
    let facts = open("a.JPG", jpeg()).facts;
    assert_eq!(
        (facts.dimensions, facts.range),
        (Some(vec![4, 8]), Some([128.0; 2]))
    );
}

#[test]
fn a_png_is_an_image_unless_asked_for_as_terrain() {
    let bytes = png(
        ColorType::Grayscale,
        BitDepth::Sixteen,
        &[1, 2, 0, 0, 255, 255, 0, 3],
    );
    let Data::Image(image) = open("wrong.jpg", &bytes).data else {
        panic!("it is no image");
    };
    assert_eq!(image.rgba8()[..4], [1, 1, 1, 255]);
    let file = open_as("a.png", &bytes, Some(Kind::Terrain));
    assert_eq!(file.terrain().heights, [65535.0, 3.0, 258.0, 0.0]);
    assert!(!file.terrain().is_to_scale);
}

#[test]
fn a_flow_image_takes_its_range_from_beside_it_or_from_the_options() {
    let pixels = [[255, 0, 0, 255], [0; 4], [51, 255, 0, 255], [0; 4]].concat();
    let bytes = png(ColorType::Rgba, BitDepth::Eight, &pixels);
    let json = br#"{"uMin": -5, "uMax": 5, "vMin": 0, "vMax": 2}"#;
    let mut options = Options::default();
    let beside = open_with(&[("a.json", json), ("a.png", &bytes)], &options);
    options.as_kind = Some(Kind::Flow);
    let unknown = open_with(&[("a.png", &bytes)], &options).unwrap_err();
    assert!(unknown.message.contains("--flow-range"));
    options.flow_range = "5,0:2".parse().ok();
    for file in [beside, open_with(&[("a.png", &bytes)], &options)] {
        let file = file.unwrap().unwrap();
        let at = |x, y| file.grid().sampler(0).vector(dvec3(x, y, 0.0));
        assert_eq!(at(0.0, 0.0), Some(dvec3(-3.0, 2.0, 0.0)));
        assert_eq!(
            (at(0.0, 1.0), at(1.0, 1.0)),
            (Some(dvec3(5.0, 0.0, 0.0)), None)
        );
    }
}

#[test]
fn a_geotiff_in_degrees_gets_metres_and_holes() {
    let file = open("a.tif", geotiff());
    let terrain = file.terrain();
    assert_eq!(terrain.degrees.unwrap().lo, dvec2(0.0, 59.5));
    assert!(terrain.cell.abs_diff_eq(dvec2(111_195.1, 111_195.1), 0.1));
    assert_eq!(
        (terrain.height(0, 1), file.facts.range),
        (-5.0, Some([-5.0, 9.0]))
    );
    assert!(terrain.height(1, 0).is_nan() && file.warnings.is_empty());
}

#[test]
fn an_lzw_tile_may_be_wider_than_its_image() {
    let mut random = fastrand::Rng::with_seed(5);
    for width in (1..16).cycle().take(150) {
        let level = |k: u32| if k % 16 < width { random.u8(..4) } else { 0 };
        let tile: Vec<u8> = (0..256).map(level).collect();
        let (mut packed, mut bytes) = (Vec::new(), Cursor::new(Vec::new()));
        Lzw.write_to(&mut packed, &tile).unwrap();
        let mut tiff = TiffEncoder::new(&mut bytes).unwrap();
        let mut directory = tiff.image_directory().unwrap();
        let offset = directory.write_data(&packed[..]).unwrap();
        for (tag, value) in [
            (Tag::ImageWidth, width as u16),
            (Tag::ImageLength, 16),
            (Tag::BitsPerSample, 8),
            (Tag::Compression, 5),
            (Tag::PhotometricInterpretation, 1),
            (Tag::TileWidth, 16),
            (Tag::TileLength, 16),
            (Tag::TileOffsets, offset as u16),
            (Tag::TileByteCounts, packed.len() as u16),
        ] {
            directory.write_tag(tag, value).unwrap();
        }
        directory.finish().unwrap();
        let file = open_as("a.tif", bytes.into_inner(), Some(Kind::Terrain));
        let rows = tile.rchunks(16).flat_map(|row| &row[..width as usize]);
        let expected: Vec<f32> = rows.map(|&level| level.into()).collect();
        assert_eq!(file.terrain().heights, expected);
    }
}
