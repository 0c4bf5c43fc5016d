//! Whoever waits for a result.

use odeseries::internals::Progress;

/// What the progress of a stage counts.
#[derive(Clone, Copy)]
pub enum Stage {
    /// Terms, in the stage of this name.
    Named(&'static str),
    /// The part of the way.
    Integrating,
}

impl From<&'static str> for Stage {
    fn from(name: &'static str) -> Stage {
        Stage::Named(name)
    }
}

pub trait Audience {
    /// Takes a remark on the result. Several attempts may lead to the same one.
    fn note(&self, remark: String);

    /// Calls `work` once, and may show its `progress` meanwhile.
    fn watch(&self, _: Stage, _: Option<&Progress>, work: &mut dyn FnMut()) {
        work();
    }
}

impl dyn Audience + '_ {
    /// Runs one stage of the work.
    pub fn during<T>(&self, stage: impl Into<Stage>, progress: Option<&Progress>, work: impl FnOnce() -> T) -> T {
        let (mut work, mut result) = (Some(work), None);
        self.watch(stage.into(), progress, &mut || result = work.take().map(|work| work()));
        result.expect("the work has run once")
    }
}

/// For work of our own, of which the user knows nothing.
pub struct Silence;

impl Audience for Silence {
    fn note(&self, _: String) {}
}
