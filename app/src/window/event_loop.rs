//! Opens the window, and runs the UI only when something has happened.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use egui::{ViewportId, ViewportInfo};
use versine_gpu::{DeviceChoice, Gpu, GpuDesc, ValidationLog};
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{Window, WindowId};

use super::commands::Command;
use super::painter::Painter;
use super::presenter::Presenter;
use super::viewer::Viewer;
use super::worker::Wake;
use super::{Launch, theme, trace};

const USUAL_SIZE: LogicalSize<f64> = LogicalSize::new(1440.0, 860.0);
const SMALLEST_SIZE: LogicalSize<f64> = LogicalSize::new(480.0, 320.0);
/// The most of the screen that a new window takes.
const SCREEN_SHARE: f64 = 0.92;
/// Keeps the UI from spinning where no display paces it.
const SHORTEST_INTERVAL: Duration = Duration::from_millis(6);
/// How often a frame that the window did not get is tried again.
const RETRIES: u32 = 3;

/// Shows the window until it is closed.
pub fn run(launch: Launch) -> Result<()> {
    let event_loop = EventLoop::new()
        .context("cannot open a window; `versine render` draws without a display")?;
    let proxy = event_loop.create_proxy();
    // Sending fails only once the loop has ended.
    let wake: Wake = Arc::new(move || _ = proxy.send_event(()));
    let mut app = App {
        launch: Some(launch),
        wake,
        open: None,
        logs: Vec::new(),
        failure: None,
    };
    event_loop.run_app(&mut app).context("the window failed")?;
    app.open = None;
    app.failure.map_or(Ok(()), Err)?;
    let problems: Vec<String> = app
        .logs
        .into_iter()
        .flat_map(ValidationLog::finish)
        .collect();
    ensure!(
        problems.is_empty(),
        "Vulkan validation reported {} problems, first: {}",
        problems.len(),
        problems[0]
    );
    Ok(())
}

struct App {
    launch: Option<Launch>,
    wake: Wake,
    open: Option<Open>,
    logs: Vec<ValidationLog>,
    failure: Option<anyhow::Error>,
}

struct Open {
    viewer: Viewer,
    presenter: Presenter,
    input: egui_winit::State,
    viewport: ViewportInfo,
    window: Arc<Window>,
    /// The size that the command line gave the view, until the window has been made to fit it.
    wanted_view: Option<[u32; 2]>,
    title: String,
    last_run: Instant,
    next_run: Option<Instant>,
    retries: u32,
    is_covered: bool,
}

impl App {
    fn open(&mut self, event_loop: &ActiveEventLoop, launch: Launch) -> Result<Open> {
        puffin::profile_function!();
        let window = Arc::new(new_window(event_loop)?);
        let desc = launch.device.gpu_desc()?;
        let gpu = Gpu::new(&GpuDesc {
            display: Some(window.display_handle()?.as_raw()),
            ..desc.clone()
        })?;
        // A software device compiles a pipeline at its first draw, and may take long over a frame.
        // On the window's own queue either would hold up typing.
        let same_device = GpuDesc {
            device: DeviceChoice::Index(gpu.info().index),
            ..desc
        };
        let second = gpu
            .info()
            .is_software()
            .then(|| Gpu::new(&same_device))
            .transpose()?;
        self.logs
            .extend([&gpu].into_iter().chain(&second).map(Gpu::validation_log));

        let egui = egui::Context::default();
        theme::apply(&egui);
        let (scale, largest) = (
            window.scale_factor() as f32,
            gpu.info().limits.max_image_size as usize,
        );
        let mut sized = versine_engine::Settings::default();
        let size = launch.overrides.iter().rfind(|(name, _)| name == "size");
        let wanted_view = size
            .map(|(name, value)| sized.set(name, value).map(|()| sized.size))
            .transpose()?;
        let width = window.inner_size().width as f32 / scale;
        Ok(Open {
            viewer: Viewer::new(launch, Painter::new(&gpu, second)?, width, &self.wake)?,
            presenter: Presenter::new(&gpu, &window)?,
            input: egui_winit::State::new(
                egui,
                ViewportId::ROOT,
                &window,
                Some(scale),
                None,
                Some(largest),
            ),
            viewport: ViewportInfo::default(),
            window,
            wanted_view,
            title: String::new(),
            last_run: Instant::now(),
            next_run: Some(Instant::now()),
            retries: 0,
            is_covered: false,
        })
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        let unsaved = self
            .open
            .take()
            .is_some_and(|open| open.viewer.has_unsaved_text());
        let kept = "the window had to close, and will offer your unsaved text when it next opens";
        self.failure = Some(if unsaved { error.context(kept) } else { error });
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self
            .launch
            .take()
            .map(|launch| self.open(event_loop, launch))
        {
            Some(Ok(open)) => self.open = Some(open),
            Some(Err(error)) => self.fail(event_loop, error),
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        if let Some(open) = &mut self.open {
            open.run_after(Duration::ZERO);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match &event {
            WindowEvent::RedrawRequested => {
                if let Err(error) = open.redraw() {
                    self.fail(event_loop, error);
                }
                return;
            }
            WindowEvent::Destroyed => {
                return self.fail(
                    event_loop,
                    anyhow::anyhow!("another program destroyed the window"),
                );
            }
            WindowEvent::CloseRequested => open.viewer.queue(Command::Quit),
            WindowEvent::Resized(_) => open.window.request_redraw(),
            WindowEvent::Occluded(covered) => open.is_covered = *covered,
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                trace::event(format_args!("key"))
            }
            _ => {}
        }
        if open.input.on_window_event(&open.window, &event).repaint {
            open.run_after(Duration::ZERO);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(open) = &mut self.open else { return };
        if open.is_due() && open.run_ui() {
            open.window.request_redraw();
        }
        if open.viewer.is_finished() {
            self.open = None;
            return event_loop.exit();
        }
        event_loop.set_control_flow(
            open.next_run
                .map_or(ControlFlow::Wait, ControlFlow::WaitUntil),
        );
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The swapchain and the clipboard have to go while the display is still there.
        self.open = None;
    }
}

impl Open {
    fn run_after(&mut self, delay: Duration) {
        let wanted = Instant::now()
            .checked_add(delay)
            .map(|time| time.max(self.last_run + SHORTEST_INTERVAL));
        self.next_run = self.next_run.into_iter().chain(wanted).min();
    }

    fn is_due(&self) -> bool {
        self.next_run.is_some_and(|time| time <= Instant::now())
    }

    /// Says whether the window needs a new frame.
    fn run_ui(&mut self) -> bool {
        puffin::profile_function!();
        (self.last_run, self.next_run) = (Instant::now(), None);
        let (egui, size) = (self.input.egui_ctx().clone(), self.window.inner_size());
        let mut input = self.input.take_egui_input(&self.window);
        input
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .fullscreen = Some(self.window.fullscreen().is_some());
        let is_seen = !self.is_covered && size.width > 0 && size.height > 0;
        let mut output = egui.run_ui(input, |ui| self.viewer.run(ui, is_seen));

        self.input
            .handle_platform_output(&self.window, output.platform_output);
        if let Some(root) = output.viewport_output.remove(&ViewportId::ROOT) {
            egui_winit::process_viewport_commands(
                &egui,
                &mut self.viewport,
                root.commands,
                &self.window,
                &mut Vec::new(),
            );
            self.run_after(root.repaint_delay);
        }
        let title = self.viewer.title();
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        if let Some([width, height]) = self.wanted_view.take() {
            let view = self.viewer.view_size();
            let around = |window: u32, view: u32| window.saturating_sub(view);
            let fitting = PhysicalSize::new(
                width + around(size.width, view[0]),
                height + around(size.height, view[1]),
            );
            // Where the size changes at once, no event tells of it.
            let _ = self.window.request_inner_size(fitting);
            self.run_after(Duration::ZERO);
        }
        self.presenter.update(
            self.viewer.backdrop(),
            output.shapes,
            output.textures_delta,
            output.pixels_per_point,
        )
    }

    fn redraw(&mut self) -> Result<()> {
        // The UI has not been laid out yet, or has news that this frame may as well show.
        if self.is_due() {
            self.run_ui();
        }
        let shown = self.presenter.present(self.input.egui_ctx())?;
        puffin::GlobalProfiler::lock().new_frame();
        self.retries = if shown {
            0
        } else {
            self.retries.saturating_add(1)
        };
        if (1..=RETRIES).contains(&self.retries) {
            self.window.request_redraw();
        }
        Ok(())
    }
}

fn new_window(event_loop: &ActiveEventLoop) -> Result<Window> {
    let monitor = event_loop
        .primary_monitor()
        .or_else(|| event_loop.available_monitors().next());
    let screen = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
    let size = screen
        .filter(|screen| screen.width >= SMALLEST_SIZE.width)
        .map_or(USUAL_SIZE, |screen| {
            LogicalSize::new(
                USUAL_SIZE.width.min(SCREEN_SHARE * screen.width),
                USUAL_SIZE.height.min(SCREEN_SHARE * screen.height),
            )
        });
    let attributes = Window::default_attributes()
        .with_title("Versine")
        .with_inner_size(size)
        .with_min_inner_size(SMALLEST_SIZE);
    event_loop
        .create_window(attributes)
        .context("cannot open a window")
}
