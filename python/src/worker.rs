//! Work runs on a thread of its own, so that the caller can answer Ctrl-C however long one step of it takes.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, process, thread};

use odeseries::ErrorKind;
use odeseries::internals::Watch;
use odeseries_front::{Audience, Failure};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::allocator::Ceiling;
use crate::refusal::{raise, warn};

/// How long a thread looks for a message before it sleeps. To wake it takes longer than a short solve.
const SPIN: Duration = Duration::from_micros(100);
/// How often the caller looks at signals and memory.
const POLL: Duration = Duration::from_millis(20);
/// How long an exception waits for the stopped work to free its memory.
const GRACE: Duration = Duration::from_millis(200);
/// That of a main thread, on which the limits on nesting are based.
const STACK: usize = 8 << 20;

type Job = Box<dyn FnOnce() + Send>;

struct Worker {
    jobs: Sender<Job>,
    watch: &'static Watch,
    /// A child of that process has no such thread.
    process: u32,
}

/// The workers that wait for a job. The lock is only taken with the GIL, so a fork never finds it held.
fn idle(_: Python) -> MutexGuard<'static, Vec<Worker>> {
    static IDLE: Mutex<Vec<Worker>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn spin<T>(receiver: &Receiver<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < SPIN {
        if let Ok(message) = receiver.try_recv() {
            return Some(message);
        }
        thread::yield_now();
    }
    None
}

impl Worker {
    fn hire(py: Python) -> Result<Worker, Failure> {
        let process = process::id();
        while let Some(worker) = idle(py).pop() {
            if worker.process == process {
                return Ok(worker);
            }
            // To drop its channel would be to wake a thread that is not there.
            mem::forget(worker);
        }
        let (jobs, inbox) = mpsc::channel::<Job>();
        let serve = move || {
            while let Some(job) = spin(&inbox).or_else(|| inbox.recv().ok()) {
                job();
            }
        };
        thread::Builder::new().name("odeseries".into()).stack_size(STACK).spawn(serve).map_err(|error| {
            Failure::new(format!("cannot start a thread: {error}"), "make more memory or more threads available")
                .of_kind(ErrorKind::Limit)
        })?;
        Ok(Worker { jobs, watch: Box::leak(Box::default()), process })
    }
}

#[derive(Default)]
struct Notes(RefCell<Vec<String>>);

impl Audience for Notes {
    fn note(&self, remark: String) {
        let mut notes = self.0.borrow_mut();
        if !notes.contains(&remark) {
            notes.push(remark);
        }
    }
}

fn out_of_memory(py: Python) -> PyErr {
    let help = "ask for less; if there is more memory, set ODESERIES_MEMORY to its size";
    raise(py, &Failure::new("out of memory", help).of_kind(ErrorKind::Limit))
}

/// Runs `work` without the GIL. Its notes become warnings, and its failure an exception.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&dyn Audience) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let (worker, (sender, mut results)) =
        (Worker::hire(py).map_err(|failure| raise(py, &failure))?, mpsc::sync_channel(1));
    let watch = worker.watch;
    Watch::provide();
    _ = worker.jobs.send(Box::new(move || {
        let notes = Notes::default();
        let outcome = watch.run(|| work(&notes));
        _ = sender.send((outcome, notes.0.take()));
    }));
    let mut wait = |time| {
        let results = &mut results;
        py.detach(move || spin(results).map_or_else(|| results.recv_timeout(time), Ok))
    };
    let mut ceiling = None;
    let (outcome, notes) = loop {
        match wait(POLL) {
            Ok(result) => break result,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("this is a bug in odeseries: please report the call"));
            }
        }
        let signal = py.check_signals().err();
        if signal.is_some() || watch.is_starved() || ceiling.get_or_insert_with(Ceiling::now).is_passed() {
            watch.stop();
            _ = wait(GRACE);
            return Err(signal.unwrap_or_else(|| out_of_memory(py)));
        }
    };
    let Some(outcome) = outcome.filter(|_| !watch.is_starved()) else { return Err(out_of_memory(py)) };
    idle(py).push(worker);
    notes.iter().try_for_each(|note| warn(py, note))?;
    outcome.map_err(Failure::from).flatten().map_err(|failure| raise(py, &failure))
}
