//! Sets `cfg(optimised)`. The kernels need forced inlining to be fast, but without optimisation it only makes them
//! several times larger and slower to compile. `debug_assertions` cannot tell, since a debug build may optimise.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised)");
    if std::env::var("OPT_LEVEL").as_deref() != Ok("0") {
        println!("cargo::rustc-cfg=optimised");
    }
}
