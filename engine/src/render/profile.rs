//! Times that a plain clock cannot give: a device's, shown in puffin as a thread of their own, and a thread's.

use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use puffin::{GlobalProfiler, NanoSecond, ScopeDetails, ScopeId, Stream, StreamInfo, ThreadInfo};
use rustc_hash::FxHashMap;
use versine_gpu::FrameResults;

/// The name of the track.
const TRACK: &str = "GPU";

static SCOPE_IDS: LazyLock<Mutex<FxHashMap<String, ScopeId>>> = LazyLock::new(Mutex::default);

/// Adds a finished frame's passes to the current puffin frame. The device's clock is not the
/// CPU's, so they are laid out from `submitted`, a reading of [`puffin::now_ns`].
pub fn report_gpu_scopes(results: &FrameResults, submitted: NanoSecond) {
    if !puffin::are_scopes_on() || results.scopes.is_empty() {
        return;
    }
    let mut stream = Stream::default();
    let mut open: Vec<(usize, NanoSecond)> = Vec::new();
    for scope in &results.scopes {
        for (offset, end) in open.drain(scope.depth.min(open.len())..).rev() {
            stream.end_scope(offset, end);
        }
        let start = submitted + scope.start_ns as NanoSecond;
        if let Some(id) = scope_id(&scope.name) {
            open.push((
                stream.begin_scope(|| start, id, "").0,
                start + scope.duration_ns as NanoSecond,
            ));
        }
    }
    for (offset, end) in open.into_iter().rev() {
        stream.end_scope(offset, end);
    }
    if let Ok(info) = StreamInfo::parse(stream) {
        let thread = ThreadInfo {
            start_time_ns: None,
            name: TRACK.to_owned(),
        };
        GlobalProfiler::lock().report_user_scopes(thread, &info.as_stream_into_ref());
    }
}

fn scope_id(name: &str) -> Option<ScopeId> {
    let mut ids = SCOPE_IDS.lock().unwrap_or_else(PoisonError::into_inner);
    if !ids.contains_key(name) {
        let registered = GlobalProfiler::lock()
            .register_user_scopes(&[ScopeDetails::from_scope_name(name.to_owned())]);
        ids.insert(name.to_owned(), *registered.first()?);
    }
    ids.get(name).copied()
}

/// The CPU time that this thread has used.
#[cfg(target_os = "linux")]
pub(crate) fn thread_time() -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    Duration::try_from(time).unwrap_or_default()
}

/// Elsewhere the time that has passed stands in for it.
#[cfg(not(target_os = "linux"))]
pub(crate) fn thread_time() -> Duration {
    Duration::from_nanos(puffin::now_ns().unsigned_abs())
}
