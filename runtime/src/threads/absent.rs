//! What stands in for the pool without the feature `threads`.

/// How many threads may share work.
pub fn count() -> usize {
    1
}

pub fn has_helpers() -> bool {
    false
}

pub fn enter<T>(_: usize, work: impl FnOnce() -> T) -> T {
    work()
}

pub fn map<T, U>(items: Vec<T>, task: impl Fn(T) -> U) -> Vec<U> {
    items.into_iter().map(task).collect()
}

pub fn for_each<T>(items: Vec<T>, task: impl Fn(T)) {
    items.into_iter().for_each(task);
}

pub fn on_each_worker(_: fn()) {}

pub fn after_fork() {}
