//! Statistics, timestamps and the ways to get them.

use std::time::{Duration, Instant};

use super::*;

#[test]
fn statistics_count_tessellated_triangles() {
    with_gpu(|gpu, frames| {
        let quads = quad_pipeline(gpu, PolygonMode::Fill)?;
        let cover = cover_pipeline(gpu, Default::default())?;
        let target = target(gpu, 1)?;
        let mut frame = frames.begin()?;
        let mut pass = frame.begin_pass("scene", &target, BLACK)?;
        pass.begin_statistics("quads")?;
        assert_fails(pass.begin_statistics("nested"), "inside another");
        pass.draw(&quads, &Inputs::new(), 0..1, 0..3)?;
        pass.end_statistics();
        pass.begin_statistics("cover")?;
        pass.draw(&cover, &cover_inputs([1.0; 4], 0.5), 0..3, 0..1)?;
        pass.end();
        frame.begin_statistics("cover")?;
        let mut pass = frame.begin_pass("again", &target, Load::Keep)?;
        pass.draw(&cover, &cover_inputs([1.0; 4], 0.5), 0..3, 0..1)?;
        pass.end();
        let id = frame.submit()?;

        let results = frames.wait(id)?;
        let quads = results.statistics("quads").unwrap();
        assert_eq!(quads.iter().count(), 11);
        assert_eq!(quads.get(Counter::TessControlPatches), Some(3));
        assert_eq!(quads.get(Counter::ClippingInvocations), Some(96));
        assert!(quads.get(Counter::TessEvaluationInvocations) >= Some(75));
        let cover = results.statistics("cover").unwrap();
        assert_eq!(cover.get(Counter::InputVertices), Some(6));
        assert_eq!(cover.get(Counter::TessControlPatches), Some(0));
        Ok(())
    });
}

#[test]
fn scopes_nest_and_can_be_polled_without_another_frame() {
    with_gpu(|gpu, frames| {
        let target = target(gpu, 1)?;
        let cover = cover_pipeline(gpu, Default::default())?;
        let started = Instant::now();
        let mut frame = frames.begin()?;
        frame.end_scope();
        frame.begin_scope("outer");
        let mut pass = frame.begin_pass("pass", &target, BLACK)?;
        pass.end_scope();
        pass.begin_scope("inner");
        pass.draw(&cover, &cover_inputs([1.0; 4], 0.5), 0..3, 0..1)?;
        pass.end();
        let id = frame.submit()?;

        let results = loop {
            if let Some(results) = frames.poll(id)? {
                break results;
            }
            assert!(started.elapsed() < Duration::from_secs(120));
            std::thread::sleep(Duration::from_millis(1));
        };
        let outline: Vec<_> = results.scopes.iter().map(|s| (&*s.name, s.depth)).collect();
        assert_eq!(outline, [("outer", 0), ("pass", 1), ("inner", 2)]);
        let (inner, whole) = (results.scope_ns("inner").unwrap(), results.gpu_ns.unwrap());
        assert!(0 < inner && inner <= whole && u128::from(whole) < started.elapsed().as_nanos());
        assert!(!frames.is_pending());
        assert_fails(frames.poll(FrameId(1)), "frame 1");
        Ok(())
    });
}

#[test]
fn each_finished_frame_is_taken_once_in_order() {
    with_gpu(|gpu, frames| {
        let mut taken = Vec::new();
        for _ in 0..5 {
            let mut frame = frames.begin()?;
            // More scopes than can be timed.
            (0..200).for_each(|_| frame.begin_scope("deep"));
            frame.submit()?;
            taken.extend(frames.take_finished()?);
        }
        gpu.wait_idle()?;
        taken.extend(frames.take_finished()?);
        let ids: Vec<_> = taken.iter().map(|results| results.id.0).collect();
        assert_eq!(ids, [0, 1, 2, 3, 4]);
        assert_eq!(taken[4].scopes.len(), 127);
        Ok(())
    });
}

#[test]
fn timestamps_wrap_at_their_valid_bits() {
    use crate::query::elapsed_ns;
    assert_eq!(elapsed_ns((1 << 36) - 2, 3, 36, 80.0), 400);
    assert_eq!(elapsed_ns(u64::MAX, 1, 64, 1.0), 2);
    assert_eq!(elapsed_ns(10, 9, 36, 1.0), 0);
}
