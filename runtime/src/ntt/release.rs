//! The end of all that is kept from one computation for the next.

use std::any::Any;
use std::sync::Arc;

use crate::memory::Lock;
use crate::{memory, threads};

/// The tables that print long numbers, whose type belongs to a later layer.
pub(crate) static DECIMAL_TABLES: Lock<Option<Arc<dyn Any + Send + Sync>>> = Lock::new(None);

/// Frees the work space that is kept from one computation for the next, and the tables that rings share.
///
/// A ring keeps the tables that it has used until it is dropped.
pub fn release_memory() {
    drop(DECIMAL_TABLES.with(Option::take));
    super::auxiliary::forget();
    memory::free_idle();
    threads::on_each_worker(memory::free_idle);
}
