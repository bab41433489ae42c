//! The open window. It runs the UI only when something has happened.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use egui::{ViewportId, ViewportInfo};
use versine_gpu::{Gpu, GpuDesc, ValidationLog};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::Window;

use super::commands::Command;
use super::painter::{Painter, second_device};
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

pub struct Shell {
    pub viewer: Viewer,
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

impl Shell {
    pub fn new(
        event_loop: &ActiveEventLoop,
        launch: Launch,
        wake: &Wake,
        logs: &mut Vec<ValidationLog>,
    ) -> Result<Self> {
        puffin::profile_function!();
        let window = Arc::new(new_window(event_loop)?);
        let desc = launch.device.gpu_desc()?;
        let gpu = Gpu::new(&GpuDesc {
            display: Some(window.display_handle()?.as_raw()),
            ..desc.clone()
        })?;
        let second = second_device(&gpu, desc)?;
        logs.extend([&gpu].into_iter().chain(&second).map(Gpu::validation_log));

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
        Ok(Self {
            viewer: Viewer::new(launch, Painter::new(&gpu, second)?, width, wake)?,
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

    pub fn handle(&mut self, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => return self.redraw(),
            WindowEvent::Destroyed => bail!("another program destroyed the window"),
            WindowEvent::CloseRequested => self.viewer.queue(Command::Quit),
            WindowEvent::Resized(_) => self.window.request_redraw(),
            WindowEvent::Occluded(covered) => self.is_covered = *covered,
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                trace::event(format_args!("key"))
            }
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.run_after(Duration::ZERO);
        }
        Ok(())
    }

    /// Runs the UI if that is due, and says when it next is.
    pub fn catch_up(&mut self) -> Option<Instant> {
        if self.is_due() && self.run_ui() {
            self.window.request_redraw();
        }
        self.next_run
    }

    pub fn run_after(&mut self, delay: Duration) {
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
        let input = self.take_input();
        let is_seen = !self.is_covered && size.width > 0 && size.height > 0;
        let mut output = egui.run_ui(input, |ui| self.viewer.run(ui, is_seen));
        let typing = if egui.text_edit_focused() {
            "typing"
        } else {
            "viewing"
        };
        trace::event(format_args!("ui {typing}"));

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
        self.fit_wanted_view();
        self.presenter.update(
            self.viewer.backdrop(),
            output.shapes,
            output.textures_delta,
            output.pixels_per_point,
        )
    }

    fn fit_wanted_view(&mut self) {
        let Some([width, height]) = self.wanted_view else {
            return;
        };
        self.run_after(Duration::ZERO);
        // The bars know their heights only once they have been laid out.
        if self.input.egui_ctx().cumulative_frame_nr() > 1 {
            let (window, [view_width, view_height]) =
                (self.window.inner_size(), self.viewer.view_size());
            let around = [
                window.width.saturating_sub(view_width),
                window.height.saturating_sub(view_height),
            ];
            let _ = self
                .window
                .request_inner_size(PhysicalSize::new(width + around[0], height + around[1]));
            self.wanted_view = None;
        }
    }

    /// The input up to the first press or release of a button. egui would miss a tap on a slider
    /// that fell between two runs, so the rest waits for the next.
    fn take_input(&mut self) -> egui::RawInput {
        let mut input = self.input.take_egui_input(&self.window);
        input
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .fullscreen = Some(self.window.fullscreen().is_some());
        if let Some(button) = input
            .events
            .iter()
            .position(|event| matches!(event, egui::Event::PointerButton { .. }))
        {
            self.input.egui_input_mut().events = input.events.split_off(button + 1);
            self.run_after(Duration::ZERO);
        }
        input
    }

    fn redraw(&mut self) -> Result<()> {
        // The UI may have news that this frame can show.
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
