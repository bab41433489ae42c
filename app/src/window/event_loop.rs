//! The event loop, from opening the window to the verdict of the validation layer.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

use super::Launch;
use super::graphics::Devices;
use super::shell::Shell;
use super::worker::Wake;

/// Shows the window until it is closed.
pub fn run(launch: Launch) -> Result<()> {
    let event_loop = EventLoop::new()
        .context("cannot open a window; `versine render` draws without a display")?;
    let proxy = event_loop.create_proxy();
    // Sending fails only once the loop has ended.
    let wake: Wake = Arc::new(move || _ = proxy.send_event(()));
    let mut app = App {
        devices: Devices::new(&launch.device)?,
        launch: Some(launch),
        wake,
        shell: None,
        failure: None,
    };
    event_loop.run_app(&mut app).context("the window failed")?;
    app.shell = None;
    app.failure.map_or(Ok(()), Err)?;
    app.devices.close()
}

struct App {
    launch: Option<Launch>,
    wake: Wake,
    shell: Option<Shell>,
    devices: Devices,
    failure: Option<anyhow::Error>,
}

impl App {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        let unsaved = self
            .shell
            .take()
            .is_some_and(|shell| shell.viewer.has_unsaved_text());
        let kept =
            "the window had to close, and will offer your unsaved changes when it next opens";
        self.failure = Some(if unsaved { error.context(kept) } else { error });
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self
            .launch
            .take()
            .map(|launch| Shell::new(event_loop, launch, &self.wake, &mut self.devices))
        {
            Some(Ok(shell)) => self.shell = Some(shell),
            Some(Err(error)) => self.fail(event_loop, error),
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        if let Some(shell) = &mut self.shell {
            shell.run_after(Duration::ZERO);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(shell) = &mut self.shell else { return };
        if let Err(error) = shell.handle(&event, &mut self.devices) {
            self.fail(event_loop, error);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(shell) = &mut self.shell else { return };
        let next_run = match shell.catch_up(&mut self.devices) {
            Ok(next_run) => next_run,
            Err(error) => return self.fail(event_loop, error),
        };
        if shell.viewer.is_finished() {
            self.shell = None;
            return event_loop.exit();
        }
        event_loop.set_control_flow(next_run.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The swapchain and the clipboard have to go while the display is still there.
        self.shell = None;
    }
}
