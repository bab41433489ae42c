//! A thread that answers only the newest of its requests.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

/// Makes the event loop run the UI, from any thread.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// A steady stream of requests postpones the work by at most this many delays.
const MOST_DELAYS: u32 = 8;

/// Dropping it waits for the answer to the last request.
pub struct Worker<In, Out> {
    requests: Option<Sender<(In, Duration)>>,
    answers: Receiver<(In, Result<Out>)>,
    thread: Option<JoinHandle<()>>,
}

impl<In: Send + 'static, Out: Send + 'static> Worker<In, Out> {
    pub fn spawn(
        name: &'static str,
        wake: &Wake,
        mut job: impl FnMut(&In) -> Result<Out> + Send + 'static,
    ) -> Result<Self> {
        let ((requests, inbox), (outbox, answers)) = (channel(), channel());
        let wake = Arc::clone(wake);
        let work = move || {
            while let Some(request) = newest(&inbox) {
                // A bug in one job must not take the user's text down with it.
                let answer =
                    catch_unwind(AssertUnwindSafe(|| job(&request))).unwrap_or_else(|_| {
                        Err(anyhow!("the {name} failed; this is a bug in Versine"))
                    });
                if outbox.send((request, answer)).is_ok() {
                    wake();
                }
            }
        };
        let thread = std::thread::Builder::new()
            .name(name.to_owned())
            .spawn(work);
        let thread = thread.with_context(|| format!("cannot start the {name}"))?;
        Ok(Self {
            requests: Some(requests),
            answers,
            thread: Some(thread),
        })
    }

    /// For work that nothing depends on: dropping it does not wait.
    pub fn detached(mut self) -> Self {
        self.thread = None;
        self
    }

    pub fn ask(&self, request: In) {
        self.ask_after(Duration::ZERO, request);
    }

    /// The work starts once no newer request has come for `delay`.
    pub fn ask_after(&self, delay: Duration, request: In) {
        if let Some(requests) = &self.requests {
            // The thread lives as long as the sender.
            let _ = requests.send((request, delay));
        }
    }

    /// The newest answer since the last call, with its request.
    pub fn answer(&self) -> Option<(In, Result<Out>)> {
        self.answers.try_iter().last()
    }
}

impl<In, Out> Drop for Worker<In, Out> {
    fn drop(&mut self) {
        self.requests = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn newest<In>(inbox: &Receiver<(In, Duration)>) -> Option<In> {
    let (mut request, mut delay) = inbox.recv().ok()?;
    let start = Instant::now();
    while let Ok(newer) =
        inbox.recv_timeout(delay.min((delay * MOST_DELAYS).saturating_sub(start.elapsed())))
    {
        (request, delay) = newer;
    }
    Some(request)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_newest_request_is_worked_on_and_dropping_finishes_it() {
        let (seen, log) = channel();
        let wake: Wake = Arc::new(|| ());
        let worker = Worker::spawn("test", &wake, move |&n: &u32| Ok(seen.send(n)?)).unwrap();
        (1..=5).for_each(|n| worker.ask_after(Duration::from_secs(3600), n));
        drop(worker);
        assert_eq!(log.iter().collect::<Vec<_>>(), [5]);
    }

    #[test]
    fn a_panic_becomes_an_error_and_the_worker_goes_on() {
        let (woken, wakes) = channel();
        let wake: Wake = Arc::new(move || woken.send(()).unwrap());
        let worker = Worker::spawn("test", &wake, |&n: &u32| Ok(6 / n)).unwrap();
        let answer = |n| {
            worker.ask(n);
            wakes.recv().unwrap();
            worker.answer().unwrap().1.ok()
        };
        assert_eq!([answer(0), answer(2)], [None, Some(3)]);
    }
}
