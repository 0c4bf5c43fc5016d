//! The end of all that is kept from one computation for the next.

use crate::{memory, threads};

/// Frees the work space that is kept from one computation for the next, and the tables that rings share.
///
/// A ring keeps the tables that it has used until it is dropped.
pub fn release_memory() {
    super::auxiliary::forget();
    memory::free_idle();
    threads::on_each_worker(memory::free_idle);
}
