//! Tells the locks and the thread pool of each `fork`.

use crate::memory::locks;
use crate::threads;

/// Runs when the program or the shared library is loaded. Any later, and a fork could pass unseen while another
/// thread is registering the handlers.
// SAFETY: the loader calls each entry of this section as a C function, and `register` needs nothing of Rust's runtime.
#[used]
#[cfg_attr(target_os = "linux", unsafe(link_section = ".init_array"))]
#[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func"))]
static REGISTER: extern "C" fn() = register;

extern "C" fn register() {
    // SAFETY: the handlers do not unwind, and that of the child takes only locks that are known to be free.
    unsafe { libc::pthread_atfork(Some(prepare), Some(parent), Some(child)) };
}

extern "C" fn prepare() {
    locks::before_fork();
}

extern "C" fn parent() {
    locks::after_fork_in_parent();
}

extern "C" fn child() {
    locks::after_fork_in_child();
    threads::after_fork();
}
