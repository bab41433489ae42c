//! Device choice, masked features and the validation log.

use super::*;
use crate::{buffer::RawBuffer, commands::Commands};

#[test]
fn the_best_matching_device_is_chosen() {
    let real = list_devices().unwrap().remove(0);
    let device = |index, name: &str, kind, features: usize| DeviceInfo {
        index,
        name: name.into(),
        kind,
        features: Feature::ALL[..features].to_vec(),
        unusable: (features == 0).then(|| "it is too old".into()),
        ..real.clone()
    };
    let devices = [
        device(0, "Soft", DeviceKind::Software, 8),
        device(1, "Card 100", DeviceKind::Discrete, 0),
        device(2, "Card 200", DeviceKind::Discrete, 3),
        device(3, "Card 300", DeviceKind::Discrete, 5),
        device(4, "Chip", DeviceKind::Integrated, 8),
    ];
    let pick = |text: &str| text.parse::<DeviceChoice>().unwrap().pick(&devices);
    assert_eq!(DeviceChoice::Best.pick(&devices).unwrap(), 3);
    assert_eq!(
        ["SOFT", "4", "200"].map(|text| pick(text).unwrap()),
        [0, 4, 2]
    );
    assert_fails(pick("1"), "too old");
    assert_fails(pick("9"), "0: Soft; 1: Card 100");
}

#[test]
fn masked_features_are_refused_or_silent() {
    with_masked(&Feature::ALL, |gpu, frames| {
        assert_eq!(gpu.info().features, []);
        assert_fails(quad_pipeline(gpu, PolygonMode::Fill), "tessellation");
        assert_fails(CaptureBuffer::new(gpu, "export", 64), "transform-feedback");
        let lines = GraphicsDesc {
            polygon_mode: PolygonMode::Line,
            ..Default::default()
        };
        assert_fails(cover_pipeline(gpu, lines), "line-mode");
        let geometry = "layout(triangles) in; layout(points, max_vertices = 1) out; void main() {}";
        let stages = [(Stage::Vertex, NOTHING), (Stage::Geometry, geometry)];
        assert_fails(pipeline(gpu, &stages, Default::default()), "geometry");

        let results = draw_counted(gpu, frames)?;
        assert!(results.statistics.is_empty() && results.scopes.is_empty());
        Ok(())
    });
}

#[test]
fn counters_of_a_masked_stage_are_absent_and_the_rest_keep_their_places() {
    with_masked(&[Feature::Geometry], |gpu, frames| {
        let statistics = draw_counted(gpu, frames)?.statistics("all").unwrap();
        assert_eq!(statistics.get(Counter::GeometryPrimitives), None);
        assert_eq!(statistics.get(Counter::InputVertices), Some(3));
        assert_eq!(statistics.get(Counter::ClippingInvocations), Some(1));
        Ok(())
    });
}

fn draw_counted(gpu: &Gpu, frames: &mut Frames) -> Result<FrameResults> {
    let (target, cover) = (target(gpu, 1)?, cover_pipeline(gpu, Default::default())?);
    let mut frame = frames.begin()?;
    let mut pass = frame.begin_pass("cover", &target, BLACK)?;
    pass.begin_statistics("all")?;
    pass.draw(&cover, &cover_inputs(gpu, [1.0; 4], 0.5), 0..3, 0..1)?;
    pass.end();
    let id = frame.submit()?;
    assert_eq!(picture(&target)?[0][0], [255; 4]);
    frames.wait(id)
}

#[test]
fn the_log_catches_a_missing_barrier_and_a_leak() {
    let gpu = open(&[]);
    let log = gpu.validation_log();
    let buffer = RawBuffer::staging(&gpu.device, "written twice", &[0; 16]).unwrap();
    Commands::run_once(&gpu.device, "hazard", |commands| {
        buffer.record_zero(commands);
        buffer.record_zero(commands);
    })
    .unwrap();
    let forgotten = Buffer::zeroed(&gpu, "forgotten buffer", 64).unwrap();
    drop((buffer, gpu));

    let messages = log.finish();
    drop(forgotten);
    let has = |a, b| messages.iter().any(|m| m.contains(a) && m.contains(b));
    assert!(has("WRITE_AFTER_WRITE", "written twice"), "{messages:?}");
    assert!(has("leak", "forgotten buffer"), "{messages:?}");
}
