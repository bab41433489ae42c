//! Draws a formula in a window of the program's own. Dragging turns it.
//!
//! `cargo run -p versine-engine --example window -- "z = sin(x) cos(y)"`

use std::error::Error;
use std::sync::Arc;

use versine_engine::{Camera, DeviceOptions, FrameKind, Scene, Settings, WindowRenderer};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalPosition;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

const RADIANS_PER_PIXEL: f64 = 0.01;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Viewer {
    scene: Scene,
    settings: Settings,
    surface: Option<(Arc<Window>, WindowRenderer)>,
    /// That of the last frame.
    camera: Option<Camera>,
    pointer: PhysicalPosition<f64>,
    is_dragging: bool,
    outcome: Result<()>,
}

impl Viewer {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let window = Arc::new(event_loop.create_window(Window::default_attributes())?);
        // With VALIDATE set, `close` reports any misuse of Vulkan.
        let mut options = DeviceOptions::default();
        options.validate = std::env::var_os("VALIDATE").is_some();
        let renderer = WindowRenderer::new(Arc::clone(&window), &options)?;
        self.surface = Some((window, renderer));
        Ok(())
    }

    fn handle(&mut self, event: &WindowEvent) -> Result<()> {
        let Some((window, renderer)) = &mut self.surface else {
            return Ok(());
        };
        match *event {
            WindowEvent::RedrawRequested => {
                let kind = if self.is_dragging {
                    FrameKind::Moving
                } else {
                    FrameKind::Resting
                };
                let size = window.inner_size().into();
                if let Some(frame) = renderer.draw(size, &self.scene, &self.settings, kind)? {
                    window.set_title(&format!("{} triangles", frame.stats.triangles));
                    self.camera = Some(frame.camera);
                }
            }
            WindowEvent::MouseInput { state, .. } => {
                self.is_dragging = state.is_pressed();
                window.request_redraw();
            }
            WindowEvent::CursorMoved { position, .. } => {
                let last = std::mem::replace(&mut self.pointer, position);
                if let Some(camera) = self.camera.as_mut().filter(|_| self.is_dragging) {
                    let (around, over) = (last.x - position.x, position.y - last.y);
                    *camera = camera.orbited(around * RADIANS_PER_PIXEL, over * RADIANS_PER_PIXEL);
                    self.settings.set_camera(*camera);
                    window.request_redraw();
                }
            }
            WindowEvent::Resized(_) => window.request_redraw(),
            _ => {}
        }
        Ok(())
    }

    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for Viewer {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let outcome = self.open(event_loop);
        self.stop_on_error(event_loop, outcome);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if event == WindowEvent::CloseRequested {
            event_loop.exit();
        }
        let outcome = self.handle(&event);
        self.stop_on_error(event_loop, outcome);
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        if let Some((_, renderer)) = self.surface.take() {
            self.stop_on_error(event_loop, renderer.close().map_err(Into::into));
        }
    }
}

fn main() -> Result<()> {
    let formula = std::env::args().nth(1);
    let scene = Scene::from_formula(formula.as_deref().unwrap_or("z = sin(x) cos(y)"))?;
    let mut settings = scene.settings();
    settings.msaa = Some(4);
    let mut viewer = Viewer {
        scene,
        settings,
        surface: None,
        camera: None,
        pointer: PhysicalPosition::default(),
        is_dragging: false,
        outcome: Ok(()),
    };
    EventLoop::new()?.run_app(&mut viewer)?;
    viewer.outcome
}
