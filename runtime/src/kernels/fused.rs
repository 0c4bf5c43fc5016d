//! Running float code with fused multiply-adds and wide vectors, where the CPU has them.

use super::Path;
use crate::Error;

/// Code that is compiled both ways. Its `run` must be inlined, with all that it calls.
pub trait Work {
    /// What it gives.
    type Output;

    /// With `FUSED`, `f64::mul_add` is one instruction.
    fn run<const FUSED: bool>(self) -> Self::Output;
}

/// Whether fused code is run. Only [`Fusion::chosen`] can say that it is.
#[derive(Clone, Copy, Debug)]
pub struct Fusion(bool);

impl Fusion {
    /// What every CPU can do.
    pub const PORTABLE: Fusion = Fusion(false);

    /// That of the path in use.
    pub fn chosen() -> Result<Fusion, Error> {
        let is_wide = !matches!(Path::chosen()?.name, "scalar" | "portable");
        #[cfg(target_arch = "x86_64")]
        let is_wide = is_wide && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        Ok(Fusion(is_wide))
    }

    /// Runs the work.
    #[inline]
    pub fn run<W: Work>(self, work: W) -> W::Output {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx2,fma")]
            fn fused<W: Work>(work: W) -> W::Output {
                work.run::<true>()
            }
            // SAFETY: the flag is set only where both features were detected.
            if self.0 { unsafe { fused(work) } } else { work.run::<false>() }
        }
        #[cfg(not(target_arch = "x86_64"))]
        if self.0 { work.run::<true>() } else { work.run::<false>() }
    }
}
