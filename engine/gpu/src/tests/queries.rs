//! Statistics and timestamps.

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
        pass.draw(&cover, &cover_inputs(gpu, [1.0; 4], 0.5), 0..3, 0..1)?;
        pass.end();
        let mut pass = frame.begin_pass("again", &target, Load::Keep)?;
        pass.begin_statistics("cover")?;
        pass.draw(&cover, &cover_inputs(gpu, [1.0; 4], 0.5), 0..3, 0..1)?;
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
fn scopes_nest_and_lie_within_the_frame() {
    with_gpu(|gpu, frames| {
        let target = target(gpu, 1)?;
        let cover = cover_pipeline(gpu, Default::default())?;
        let mut frame = frames.begin()?;
        frame.end_scope();
        frame.begin_scope("outer");
        let mut pass = frame.begin_pass("pass", &target, BLACK)?;
        pass.end_scope();
        pass.begin_scope("inner");
        pass.draw(&cover, &cover_inputs(gpu, [1.0; 4], 0.5), 0..3, 0..1)?;
        pass.end();
        let id = frame.submit()?;

        let results = frames.wait(id)?;
        let outline: Vec<_> = results.scopes.iter().map(|s| (&*s.name, s.depth)).collect();
        assert_eq!(outline, [("outer", 0), ("pass", 1), ("inner", 2)]);
        let [inner, outer] = ["inner", "outer"].map(|name| results.scope_ns(name).unwrap());
        assert!(0 < inner && inner <= outer);
        assert_fails(frames.wait(FrameId(1)), "frame 1");
        Ok(())
    });
}

#[test]
fn frames_keep_their_results_while_later_ones_run() {
    with_gpu(|_, frames| {
        let mut ids = Vec::new();
        // The last has more scopes than can be timed.
        for scopes in [1, 2, 3, 200] {
            let mut frame = frames.begin()?;
            (0..scopes).for_each(|_| frame.begin_scope("deep"));
            ids.push(frame.submit()?);
        }
        for (id, timed) in ids.into_iter().zip([1, 2, 3, 127]) {
            assert_eq!(frames.wait(id)?.scopes.len(), timed);
        }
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
