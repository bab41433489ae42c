//! Serves puffin's frames to puffin_viewer, and saves them to a file.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use puffin::{GlobalFrameView, GlobalProfiler};

use crate::output::{resolve, say};
use crate::write_atomically;

/// Loopback only, at puffin_viewer's own default port.
pub(crate) const DEFAULT_ADDRESS: &str = "127.0.0.1:8585";
/// The latest frames that a file keeps, besides the slowest.
const KEPT_FRAMES: usize = 10_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Profiling")]
pub(crate) struct ProfileArgs {
    /// Serve puffin_viewer at this address or loopback port [default: 127.0.0.1:8585]
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = DEFAULT_ADDRESS)]
    profile: Option<String>,
    /// Start only when a viewer has connected
    #[arg(long, requires = "profile")]
    profile_wait: bool,
    /// Write the profile to a .puffin file
    #[arg(long, value_name = "FILE")]
    pub profile_out: Option<PathBuf>,
}

/// Profiles from its start until [`Profiler::finish`], if the flags ask for that.
pub struct Profiler {
    _server: Option<puffin_http::Server>,
    file: Option<(PathBuf, GlobalFrameView)>,
}

impl Profiler {
    pub(crate) fn start(args: &ProfileArgs) -> Result<Self> {
        puffin::set_scopes_on(args.profile.is_some() || args.profile_out.is_some());
        let server = args
            .profile
            .as_deref()
            .map(|address| serve(address, args.profile_wait))
            .transpose()?;
        let record = |path: &PathBuf| -> Result<_> {
            let frames = GlobalFrameView::default();
            frames.lock().set_max_recent(KEPT_FRAMES);
            Ok((resolve(path)?, frames))
        };
        Ok(Self {
            _server: server,
            file: args.profile_out.as_ref().map(record).transpose()?,
        })
    }

    /// Runs `work` under the profiler, and saves the profile even if it fails.
    pub(crate) fn around(args: &ProfileArgs, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let profiler = Self::start(args)?;
        let result = work();
        result.and(profiler.finish())
    }

    /// Writes the file, and sends a viewer what is left.
    pub fn finish(self) -> Result<()> {
        // The names of scopes travel with the frame that first had them, which may have been dropped.
        GlobalProfiler::lock().emit_scope_snapshot();
        mark_frame("finish");
        self.file.as_ref().map_or(Ok(()), |(path, frames)| {
            puffin::set_scopes_on(false);
            write_atomically(path, |mut out| {
                frames.lock().write(&mut out).map_err(std::io::Error::other)
            })
        })
    }
}

/// Closes a puffin frame.
pub(crate) fn end_frame() {
    if puffin::are_scopes_on() {
        GlobalProfiler::lock().new_frame();
    }
}

/// Runs some work as a puffin frame of its own, in a scope that says what it is and which run it is for.
macro_rules! in_frame {
    ($scope:literal, $run:expr, $work:expr) => {{
        let done = {
            puffin::profile_scope!($scope, $run);
            $work
        };
        $crate::profiler::end_frame();
        done
    }};
}
pub(crate) use in_frame;

/// puffin drops a frame without scopes.
fn mark_frame(reason: &str) {
    {
        puffin::profile_scope!("profiler", reason);
    }
    end_frame();
}

fn serve(address: &str, wait: bool) -> Result<puffin_http::Server> {
    let port = address.trim_start_matches(':').parse::<u16>();
    let address = port.map_or_else(|_| address.to_owned(), |port| format!("127.0.0.1:{port}"));
    let server = puffin_http::Server::new(&address)
        .with_context(|| format!("cannot serve the profile at {address}"))?;
    say(format_args!(
        "profiling: run `puffin_viewer --url {address}`"
    ));
    // The server only accepts a viewer when a frame ends.
    while wait && server.num_clients() == 0 {
        mark_frame("waiting for a viewer");
        std::thread::sleep(Duration::from_millis(50));
    }
    Ok(server)
}
