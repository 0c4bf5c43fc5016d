//! Numbers on their way in and out. Long integers cross as bytes, since Python refuses to read long digits.

use dashu_int::{IBig, Sign, UBig};
use odeseries::general::Symbolic;
use odeseries::{BigFloats, BigZp, Floats, Rational, Rationals, Ring, Zp};
use odeseries_front::rings::Offered;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList};

pub type Object<'py> = Bound<'py, PyAny>;

pub fn integer(value: &Object) -> PyResult<IBig> {
    if let Ok(word) = value.cast::<PyInt>()?.extract::<i64>() {
        return Ok(word.into());
    }
    let len = value.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    let bytes = value.abs()?.call_method1("to_bytes", (len, "little"))?;
    let sign = if value.lt(0)? { Sign::Negative } else { Sign::Positive };
    Ok(IBig::from_parts(sign, UBig::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes())))
}

fn export_integer<'py>(py: Python<'py>, value: &IBig) -> PyResult<Object<'py>> {
    if let Ok(word) = i64::try_from(value) {
        return word.into_bound_py_any(py);
    }
    let (sign, size) = value.clone().into_parts();
    let size = py.get_type::<PyInt>().call_method1("from_bytes", (bytes(py, &size.to_le_bytes())?, "little"))?;
    if sign == Sign::Negative { size.neg() } else { Ok(size) }
}

/// Unlike `PyBytes::new`, it raises `MemoryError`.
pub fn bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len(), |space| {
        space.copy_from_slice(bytes);
        Ok(())
    })
}

/// A ring whose elements become an `int`, a pair of them, a `float`, or else their text.
pub trait Exported: Offered {
    /// What Python calls the ring.
    const NAME: &str;

    fn export<'py>(py: Python<'py>, number: &Self::Element) -> PyResult<Object<'py>>;

    fn export_all<'py>(py: Python<'py>, numbers: &[Self::Element]) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        for number in numbers {
            list.append(Self::export(py, number)?)?;
            if list.len() % 256 == 0 {
                py.check_signals()?;
            }
        }
        Ok(list)
    }
}

macro_rules! exported {
    ($($ring:ty, $name:literal, |$py:ident, $number:ident| $body:expr;)*) => {
        $(impl Exported for $ring {
            const NAME: &str = $name;

            fn export<'py>($py: Python<'py>, $number: &<$ring as Ring>::Element) -> PyResult<Object<'py>> {
                $body
            }
        })*
    };
}

fn rational<'py>(py: Python<'py>, number: &Rational) -> PyResult<Object<'py>> {
    let (numerator, denominator) = number.parts();
    let numerator = export_integer(py, numerator)?;
    if number.is_integer() {
        Ok(numerator)
    } else {
        (numerator, export_integer(py, denominator.as_ibig())?).into_bound_py_any(py)
    }
}

exported! {
    Rationals, "rationals", |py, number| rational(py, number);
    Zp, "words", |py, number| number.into_bound_py_any(py);
    BigZp, "residues", |py, number| rational(py, &number.to_rational());
    Floats, "floats", |py, number| number.into_bound_py_any(py);
    BigFloats, "digits", |py, number| number.to_string().into_bound_py_any(py);
    Symbolic, "symbolic", |py, number| match number.as_rational() {
        Some(fraction) => rational(py, fraction),
        None => number.to_string().into_bound_py_any(py),
    };
}

/// [`Exported::export`], for a ring that has no name at hand.
pub fn export<'py, R: Exported>(py: Python<'py>, _: &R, number: &R::Element) -> PyResult<Object<'py>> {
    R::export(py, number)
}
