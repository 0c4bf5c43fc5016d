//! The choice of instruction set.

use super::{LinearKernels, TransformKernels, scalar::Scalar};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512, sse2::Sse2};
use crate::memory::Once;
use crate::{Error, ErrorKind};

/// The environment variable that forces a path.
const VARIABLE: &str = "ODESERIES_SIMD";

/// The kernels of one instruction set.
pub struct Path {
    /// The value of `ODESERIES_SIMD` that selects it.
    pub name: &'static str,
    pub(crate) linear: &'static dyn LinearKernels,
    /// The transform kernels, each with its relative cost for one prime. NEON's is not from a clock, but from
    /// the instruction counts that `.ci/arm` prints.
    pub(crate) transforms: Vec<(&'static dyn TransformKernels, u32)>,
}

impl Path {
    /// Every path that this CPU can run, from the fastest to the scalar one, which the others are tested against.
    pub fn available() -> &'static [Path] {
        static PATHS: Once<Vec<Path>> = Once::new();
        PATHS.get_or_init(|| {
            let scalar = |name| Path { name, linear: &Scalar, transforms: vec![(&Scalar, 60)] };
            let mut paths = vec![scalar("scalar")];
            #[cfg(not(target_arch = "x86_64"))]
            paths.push(scalar("portable"));
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            {
                use super::neon::Neon;
                paths.push(Path { name: "neon", linear: &Neon, transforms: vec![(&Neon, 20), (&Scalar, 60)] });
            }
            #[cfg(target_arch = "x86_64")]
            {
                paths.push(Path { name: "portable", linear: &Sse2, transforms: vec![(&Sse2, 28), (&Scalar, 60)] });
                if let Some(avx2) = Avx2::detect() {
                    paths.push(Path { name: "avx2", linear: avx2, transforms: vec![(avx2, 11), (&Scalar, 60)] });
                }
                if let (Some(narrow), Some(wide)) = (Avx512::<32>::detect(), Avx512::<52>::detect()) {
                    paths.push(Path { name: "avx512", linear: wide, transforms: vec![(narrow, 10), (wide, 15)] });
                }
            }
            paths.reverse();
            paths
        })
    }

    /// The path that the environment forces, or else the fastest.
    pub(crate) fn chosen() -> Result<&'static Path, Error> {
        static CHOSEN: Once<Result<&Path, Error>> = Once::new();
        let choose = || {
            let paths = Path::available();
            let Some(name) = std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) else {
                return Ok(&paths[0]);
            };
            paths.iter().find(|path| name == path.name).ok_or_else(|| {
                let names: Vec<_> = paths.iter().map(|path| path.name).collect();
                Error::new(ErrorKind::Method, format!("{VARIABLE} is {name:?}, which this CPU cannot run"))
                    .with_help(format!("unset it, or set it to one of: {}", names.join(", ")))
            })
        };
        CHOSEN.get_or_init(choose).clone()
    }
}
