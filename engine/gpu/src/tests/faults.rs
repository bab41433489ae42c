//! Failed allocations and submissions, and a lost device.

use super::*;

/// Allocates, uploads, draws and reads back.
fn work(gpu: &Gpu, frames: &mut Frames, cover: &GraphicsPipeline) -> Result<[u8; 4]> {
    let target = target(gpu, 4)?;
    let color = Buffer::from_data(gpu, "colour", &[1f32, 0.0, 1.0, 1.0, 0.5])?;
    let mut frame = frames.begin()?;
    let mut pass = frame.begin_pass("cover", &target, BLACK)?;
    pass.draw(cover, &Inputs::new().buffer(0, &color), 0..3, 0..1)?;
    pass.end();
    frame.submit()?;
    Ok(picture(&target)?[0][0])
}

fn multisampled_cover(gpu: &Gpu) -> Result<GraphicsPipeline> {
    let desc = GraphicsDesc {
        samples: 4,
        ..Default::default()
    };
    cover_pipeline(gpu, desc)
}

#[test]
fn a_device_works_on_after_any_allocation_or_submission_has_failed() {
    with_gpu(|gpu, frames| {
        let cover = multisampled_cover(gpu)?;
        for (fault, chances) in [("memory", 6), ("submit", 4)] {
            for turn in 1..=chances {
                gpu.device.faults.plan(&format!("{fault}:{turn}"))?;
                assert_fails(work(gpu, frames, &cover), "out of memory");
                assert_eq!(work(gpu, frames, &cover)?, [255, 0, 255, 255]);
            }
        }
        assert_fails(gpu.device.faults.plan("memory:x"), "memory:x");
        Ok(())
    });
}

#[test]
fn a_device_that_is_lost_at_any_submission_stays_lost_and_leaks_nothing() {
    for turn in 1..=5 {
        with_gpu(|gpu, frames| {
            let cover = multisampled_cover(gpu)?;
            gpu.device.faults.plan(&format!("loss:{turn}"))?;
            assert!(!gpu.is_lost());
            assert_fails(work(gpu, frames, &cover), "was reset");
            assert_fails(work(gpu, frames, &cover), "was reset");
            assert!(gpu.is_lost());
            Ok(())
        });
    }
}
