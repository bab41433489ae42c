//! The open window. It runs the UI only when something has happened.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use egui::{ViewportId, ViewportInfo};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::commands::Command;
use super::graphics::{Devices, Graphics};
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
    /// Absent only while it is being made anew.
    graphics: Option<Graphics>,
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
        devices: &mut Devices,
    ) -> Result<Self> {
        puffin::profile_function!();
        let window = Arc::new(new_window(event_loop)?);
        let (graphics, painter) = devices.open(&window)?;

        let egui = egui::Context::default();
        theme::apply(&egui);
        let (scale, largest) = (window.scale_factor() as f32, graphics.largest_texture());
        let mut sized = versine_engine::Settings::default();
        let size = launch.overrides.iter().rfind(|(name, _)| name == "size");
        let wanted_view = size
            .map(|(name, value)| sized.set(name, value).map(|()| sized.size))
            .transpose()?;
        let width = window.inner_size().width as f32 / scale;
        let mut viewer = Viewer::new(launch, painter, width, wake)?;
        viewer.offer_present_modes(graphics.presenter.modes());
        Ok(Self {
            viewer,
            graphics: Some(graphics),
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

    pub fn handle(&mut self, event: &WindowEvent, devices: &mut Devices) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => {
                return self.redraw().or_else(|error| self.renew(error, devices));
            }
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
    pub fn catch_up(&mut self, devices: &mut Devices) -> Result<Option<Instant>> {
        if self.graphics.as_ref().is_some_and(Graphics::is_lost) {
            self.renew(versine_gpu::Error::DeviceLost.into(), devices)?;
        }
        if self.is_due() && self.run_ui() {
            self.window.request_redraw();
        }
        Ok(self.next_run)
    }

    /// Replaces the devices after `failure`. The documents and the view stay as they are.
    fn renew(&mut self, failure: anyhow::Error, devices: &mut Devices) -> Result<()> {
        let failure = format!("{failure:#}");
        self.graphics = None;
        self.viewer.release_device();
        let is_repeat = devices.count_failure().context(failure.clone())?;
        let (mut graphics, painter) = devices.open(&self.window).context(failure.clone())?;
        graphics.presenter.load_fonts(self.input.egui_ctx());
        self.graphics = Some(graphics);
        self.viewer.resume(painter, &failure, is_repeat)?;
        trace::event(format_args!("device renewed"));
        self.run_ui();
        self.window.request_redraw();
        Ok(())
    }

    pub fn run_after(&mut self, delay: Duration) {
        let shortest = if self.viewer.is_continuous() {
            Duration::ZERO
        } else {
            SHORTEST_INTERVAL
        };
        let wanted = Instant::now()
            .checked_add(delay)
            .map(|time| time.max(self.last_run + shortest));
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
        let Some(Graphics { presenter, .. }) = &mut self.graphics else {
            return false;
        };
        presenter.update(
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

    /// The input up to the first press or release of a button; the rest waits for the next run. egui
    /// would miss a tap on a slider that fell between two runs. Enter, Tab and Esc get a run of their
    /// own, since what is typed before or after them would be dropped or go to the wrong field.
    fn take_input(&mut self) -> egui::RawInput {
        let mut input = self.input.take_egui_input(&self.window);
        input
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .fullscreen = Some(self.window.fullscreen().is_some());
        let cut = |(index, event): (usize, &egui::Event)| match event {
            egui::Event::PointerButton { .. } => Some(index + 1),
            egui::Event::Key {
                key: egui::Key::Enter | egui::Key::Tab | egui::Key::Escape,
                pressed: true,
                ..
            } => Some(index.max(1)),
            _ => None,
        };
        if let Some(end) = input.events.iter().enumerate().find_map(cut) {
            self.input.egui_input_mut().events = input.events.split_off(end);
            self.run_after(Duration::ZERO);
        }
        input
    }

    fn redraw(&mut self) -> Result<()> {
        // The UI may have news that this frame can show.
        if self.is_due() {
            self.run_ui();
        }
        let Some(Graphics { presenter, .. }) = &mut self.graphics else {
            return Ok(());
        };
        let shown = presenter.present(self.input.egui_ctx())?;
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
    // Desktops find versine.desktop by this name. It is Wayland's app id as well as X11's class.
    #[cfg(target_os = "linux")]
    let attributes =
        winit::platform::x11::WindowAttributesExtX11::with_name(attributes, "versine", "versine");
    event_loop
        .create_window(attributes)
        .context("cannot open a window")
}
