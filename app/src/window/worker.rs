//! A thread that answers only the newest of its requests.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

/// Makes the event loop run the UI, from any thread.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// A steady stream of requests postpones the work by at most this many delays.
const MOST_DELAYS: u32 = 8;
/// How often overlapping work is asked whether it is done, while no request comes.
const POLL: Duration = Duration::from_millis(1);

/// Dropping it waits for the answer to the last request.
pub struct Worker<In, Out> {
    requests: Option<Sender<(In, Duration)>>,
    answers: Receiver<(In, Result<Out>)>,
    thread: Option<JoinHandle<()>>,
}

/// Work that goes on elsewhere once it is started, so that the next request can be started meanwhile.
pub trait Overlapping<In, Out> {
    /// Also returns the answer to the request before, if that was still due.
    fn start(&mut self, request: &In) -> Result<Option<Out>>;

    /// Waits for the answer to the last request that was started.
    fn finish(&mut self) -> Result<Out>;

    /// Whether `finish` would return at once.
    fn is_idle(&self) -> bool;
}

impl<In: Send + 'static, Out: Send + 'static> Worker<In, Out> {
    pub fn spawn(
        name: &'static str,
        wake: &Wake,
        mut job: impl FnMut(&In) -> Result<Out> + Send + 'static,
    ) -> Result<Self> {
        Self::run(name, wake, move |inbox, answer| {
            while let Some(request) = inbox.recv().ok().map(|first| newest(inbox, first)) {
                let result = guarded(name, || job(&request));
                answer(request, result);
            }
        })
    }

    /// It also wakes the UI once a request is started, which in a motion brings the next.
    pub fn spawn_overlapping(
        name: &'static str,
        wake: &Wake,
        mut job: impl Overlapping<In, Out> + Send + 'static,
    ) -> Result<Self> {
        let started = Arc::clone(wake);
        Self::run(name, wake, move |inbox, answer| {
            let mut due: Option<In> = None;
            loop {
                let first = match due {
                    None => inbox.recv().map_err(RecvTimeoutError::from),
                    Some(_) => inbox.recv_timeout(POLL),
                };
                let is_closed = matches!(first, Err(RecvTimeoutError::Disconnected));
                // An answer must not wait for a request that waits itself.
                let goes_on = matches!(first, Ok((_, Duration::ZERO)));
                let is_ripe = !goes_on && (first.is_ok() || is_closed || job.is_idle());
                if let Some(request) = due.take_if(|_| is_ripe) {
                    answer(request, guarded(name, || job.finish()));
                }
                let Ok(request) = first.map(|first| newest(inbox, first)) else {
                    if is_closed {
                        return;
                    }
                    continue;
                };
                match guarded(name, || job.start(&request)) {
                    Ok(earlier) => match due.replace(request).zip(earlier) {
                        Some((request, earlier)) => answer(request, Ok(earlier)),
                        None => started(),
                    },
                    Err(error) => {
                        if let Some(request) = due.take() {
                            answer(request, guarded(name, || job.finish()));
                        }
                        answer(request, Err(error));
                    }
                }
            }
        })
    }

    fn run(
        name: &'static str,
        wake: &Wake,
        work: impl FnOnce(&Receiver<(In, Duration)>, &dyn Fn(In, Result<Out>)) + Send + 'static,
    ) -> Result<Self> {
        let ((requests, inbox), (outbox, answers)) = (channel(), channel());
        let wake = Arc::clone(wake);
        let answer = move |request, result| {
            if outbox.send((request, result)).is_ok() {
                wake();
            }
        };
        let thread = std::thread::Builder::new()
            .name(name.to_owned())
            .spawn(move || work(&inbox, &answer));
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

/// A bug in one job must not take the user's text down with it.
fn guarded<T>(name: &str, job: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(job))
        .unwrap_or_else(|_| Err(anyhow!("the {name} failed; this is a bug in Versine")))
}

fn newest<In>(inbox: &Receiver<(In, Duration)>, (mut request, mut delay): (In, Duration)) -> In {
    let start = Instant::now();
    while let Ok(newer) =
        inbox.recv_timeout(delay.min((delay * MOST_DELAYS).saturating_sub(start.elapsed())))
    {
        (request, delay) = newer;
    }
    request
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
    fn a_request_starts_before_the_last_is_answered_and_each_gets_its_own_answer() {
        struct Doubler(Option<u32>);

        impl Overlapping<u32, u32> for Doubler {
            fn start(&mut self, &number: &u32) -> Result<Option<u32>> {
                anyhow::ensure!(number != 3, "refused");
                Ok(self.0.replace(2 * number))
            }

            fn finish(&mut self) -> Result<u32> {
                self.0.take().context("nothing is due")
            }

            fn is_idle(&self) -> bool {
                self.0 == Some(8)
            }
        }

        let (woken, wakes) = channel();
        let wake: Wake = Arc::new(move || woken.send(()).unwrap());
        let worker = Worker::spawn_overlapping("test", &wake, Doubler(None)).unwrap();
        let after = |number, wakings| {
            worker.ask(number);
            (0..wakings).for_each(|_| wakes.recv().unwrap());
            let answers = worker.answers.try_iter();
            answers
                .map(|(asked, answer)| (asked, answer.ok()))
                .collect::<Vec<_>>()
        };
        assert_eq!(after(1, 1), []);
        assert_eq!(after(2, 1), [(1, Some(2))]);
        assert_eq!(after(3, 2), [(2, Some(4)), (3, None)]);
        assert_eq!(after(4, 2), [(4, Some(8))]);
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
