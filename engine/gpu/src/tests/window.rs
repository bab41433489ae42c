//! The parts of presentation that need no display.

use ash::vk;

use super::*;
use crate::{pass::begin_rendering, pipeline::Output, present::copy_pipeline, swapchain::extent};

#[test]
fn the_extent_follows_the_surface_or_else_the_window() {
    let square = |side| vk::Extent2D {
        width: side,
        height: side,
    };
    let surface = |current| vk::SurfaceCapabilitiesKHR {
        current_extent: square(current),
        min_image_extent: square(1),
        max_image_extent: square(4096),
        ..Default::default()
    };
    assert_eq!(extent(&surface(300), [200; 2]), Some(square(300)));
    assert_eq!(extent(&surface(u32::MAX), [200; 2]), Some(square(200)));
    assert_eq!(extent(&surface(u32::MAX), [9000; 2]), Some(square(4096)));
    assert_eq!(extent(&surface(u32::MAX), [200, 0]), None);
    assert_eq!(extent(&surface(0), [200; 2]), None);
}

#[test]
fn the_copy_keeps_colours_in_unorm_and_srgb_windows() {
    const BYTES: [u8; 4] = [5, 100, 220, 255];
    with_gpu(|gpu, frames| {
        let scene = target(gpu, 1)?;
        for format in [vk::Format::R8G8B8A8_UNORM, vk::Format::R8G8B8A8_SRGB] {
            let window = crate::image::ImageDesc {
                name: "window",
                kind: vk::ImageType::TYPE_2D,
                size: [1; 3],
                format,
                samples: vk::SampleCountFlags::TYPE_1,
                usage: vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC,
            };
            let window = crate::image::Image::new(&gpu.device, &window)?;
            let layout = crate::target::COLOR_LAYOUT;
            let color = crate::target::attachment(window.view.raw, layout, BLACK);

            let mut frame = frames.begin()?;
            let fill = Load::Clear(BYTES.map(|byte| f32::from(byte) / 255.0));
            frame.begin_pass("scene", &scene, fill)?.end();
            window.transition(&frame.slot().commands, vk::ImageLayout::UNDEFINED, layout);
            let mut pass = frame.open_pass("window", Output::Window(format), [1; 2], None);
            begin_rendering(&pass.frame.slot().commands, pass.area, &[color], None);
            pass.set_viewport(Rect::from_size([1; 2]))?;
            let inputs = Inputs::new().texture(0, &scene.0.color);
            pass.draw(&copy_pipeline(&gpu.device, format)?, &inputs, 0..3, 0..1)?;
            pass.end();
            frame.submit()?;

            let shown = window.read_rgba(layout)?;
            let is_close = shown.iter().zip(BYTES).all(|(a, b)| a.abs_diff(b) <= 1);
            assert!(is_close, "{format:?} shows {shown:?}");
        }
        Ok(())
    });
}
