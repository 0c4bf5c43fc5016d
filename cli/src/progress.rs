//! A progress bar, for whoever waits at a terminal.

use std::io::{self, IsTerminal};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use odeseries::internals::Progress;
use odeseries_front::Stage;

/// Nothing is shown until the stages together have taken this long.
const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static IS_SHOWN: AtomicBool = AtomicBool::new(false);

/// Whether the last line of the terminal holds a bar.
pub fn is_shown() -> bool {
    IS_SHOWN.load(Relaxed)
}

/// Runs one stage of the work, which must print nothing on the terminal. With no `progress`, only its time is shown.
pub fn during<T>(stage: impl Into<Stage>, progress: Option<&Progress>, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (stage, start) = (stage.into(), *START);
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel();
        // If the system has no thread to spare, the work goes on unseen.
        let _ = thread::Builder::new().spawn_scoped(scope, move || show(stage, progress, start, &finished));
        work()
    })
}

fn show(stage: Stage, progress: Option<&Progress>, start: Instant, finished: &Receiver<()>) {
    let goes_on = |time| finished.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !goes_on(PATIENCE.saturating_sub(start.elapsed()).max(FRAME)) {
        return;
    }
    let (stage, template) = match (stage, progress) {
        (Stage::Integrating, _) => ("integrating", "{spinner} {prefix} {elapsed_precise} [{wide_bar}] {percent}%"),
        (Stage::Named(name), Some(_)) => {
            (name, "{spinner} {prefix} {elapsed_precise} [{wide_bar}] {human_pos}/{human_len} terms{msg}")
        }
        (Stage::Named(name), None) => (name, "{spinner} {prefix} {elapsed_precise}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are well formed");
    let style = style.tick_chars("|/-\\ ").progress_chars("=> ");
    let bar = ProgressBar::no_length().with_style(style).with_prefix(stage).with_elapsed(start.elapsed());
    IS_SHOWN.store(true, Relaxed);
    loop {
        if let Some(progress) = progress {
            let [known, wanted] = progress.terms().map(|terms| terms as u64);
            bar.update(|state| {
                state.set_len(wanted);
                state.set_pos(known);
            });
            bar.set_message(progress.memory().map_or_else(String::new, |bytes| format!(", about {bytes}")));
        }
        bar.tick();
        if !goes_on(FRAME) {
            break;
        }
    }
    bar.finish_and_clear();
    IS_SHOWN.store(false, Relaxed);
}
