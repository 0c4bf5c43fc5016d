//! Initial values and parameters, before a ring is chosen.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::ring::{Inspect, Literal};
use crate::{Error, ErrorKind, Ring, Series};

/// A number, a polynomial or a series, to be read in whichever ring solves the equation.
///
/// It converts from any primitive number, from a [`Series`] or a reference to one, and from any other
/// `num_traits::Num` type, which then serves the rings whose elements are of that type. A float stands
/// for its shortest decimal, so `0.01` is 1/100 in an exact ring. Text such as `-7/3` or a number of any
/// length converts by [`str::parse`]. A `Rational` or a series over `Rationals` serves every ring.
///
/// A series must be about the equation's own [point](Series::point), or name none.
#[derive(Clone)]
pub struct Value(Repr);

#[derive(Clone)]
enum Repr {
    Literal(Literal),
    Element(Arc<dyn Any + Send + Sync>),
    /// Coefficients, and whether all later ones are zero.
    List(Arc<[Value]>, bool),
    /// A `Series<R>`.
    Series(Arc<dyn Any + Send + Sync>),
}

/// The coefficients of a value in one ring.
#[derive(Clone)]
pub struct Known<E> {
    /// From the constant term up.
    pub coefficients: Vec<E>,
    /// Whether all later coefficients are zero, and not just unknown.
    pub complete: bool,
}

impl Value {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn polynomial(coefficients: impl IntoIterator<Item = impl Into<Value>>) -> Value {
        Value(Repr::List(coefficients.into_iter().map(Into::into).collect(), true))
    }

    /// The series that begins with these coefficients. Solving for terms that depend on later ones is an error.
    pub fn series(coefficients: impl IntoIterator<Item = impl Into<Value>>) -> Value {
        Value(Repr::List(coefficients.into_iter().map(Into::into).collect(), false))
    }

    /// An element of a ring, for use with rings that have that type of element.
    pub fn element(element: impl Any + Send + Sync) -> Value {
        Value(Repr::Element(Arc::new(element)))
    }

    /// The value as a constant of `ring`; `name` is for messages.
    #[doc(hidden)]
    pub fn scalar<R: Ring>(&self, ring: &R, name: &dyn Fn() -> String) -> Result<R::Element, Error> {
        let unusable =
            |why: &str, help: &str| Error::new(ErrorKind::Parameter, format!("{} {why}", name())).with_help(help);
        match &self.0 {
            Repr::Literal(literal) => literal.value(ring, name),
            Repr::Element(element) => {
                #[cfg(feature = "big")]
                if let Some(number) = element.downcast_ref::<crate::Rational>() {
                    return rational(ring, number, name);
                }
                let mut element = [element.downcast_ref::<R::Element>().cloned().ok_or_else(|| {
                    unusable(
                        "is not a finite number of this ring",
                        "give an integer, a fraction as text, or an element of the ring",
                    )
                })?];
                ring.normalise(&mut element);
                let [element] = element;
                Ok(element)
            }
            Repr::List(..) | Repr::Series(_) => Err(unusable("is a series", "give a number")),
        }
    }

    /// Refuses a series that is about another point than `wanted`.
    #[doc(hidden)]
    pub fn check_point<R: Ring>(&self, ring: &R, wanted: &R::Element, name: &str) -> Result<(), Error> {
        let Repr::Series(series) = &self.0 else { return Ok(()) };
        let point = series.downcast_ref::<Series<R>>().and_then(Series::point);
        #[cfg(feature = "big")]
        let point = match series.downcast_ref::<Series<crate::Rationals>>().and_then(Series::point) {
            Some(exact) => Some(rational(ring, &exact, &|| format!("the point of `{name}`"))?),
            None => point,
        };
        let Some(point) = point.filter(|point| super::centre::differ(ring, point, wanted)) else { return Ok(()) };
        let [point, wanted] = [&point, wanted].map(|point| ring.describe(point));
        let message = format!("`{name}` is a series about {point}, and the equation is solved about {wanted}");
        Err(Error::new(ErrorKind::Parameter, message)
            .with_help(format!("expand `{name}` about {wanted}; a bare list of coefficients is taken at any point")))
    }

    /// The value as a series over `ring`.
    #[doc(hidden)]
    pub fn known<R: Ring>(&self, ring: &R, name: &dyn Fn() -> String) -> Result<Known<R::Element>, Error> {
        match &self.0 {
            Repr::List(values, complete) => {
                let coefficients = values.iter().map(|value| value.scalar(ring, name)).collect::<Result<_, _>>()?;
                Ok(Known { coefficients, complete: *complete })
            }
            Repr::Series(series) => {
                if let Some(series) = series.downcast_ref::<Series<R>>().filter(|series| series.ring() == ring) {
                    return Ok(Known { coefficients: series.coefficients().to_vec(), complete: false });
                }
                #[cfg(feature = "big")]
                if let Some(series) = series.downcast_ref::<Series<crate::Rationals>>() {
                    let coefficients = series.coefficients().iter().map(|number| rational(ring, number, name));
                    return Ok(Known { coefficients: coefficients.collect::<Result<_, _>>()?, complete: false });
                }
                Err(Error::new(ErrorKind::Parameter, format!("{} is a series over another ring", name()))
                    .with_help("solve both equations over the same ring, or the first over the rationals"))
            }
            _ => Ok(Known { coefficients: vec![self.scalar(ring, name)?], complete: true }),
        }
    }
}

#[cfg(feature = "big")]
fn rational<R: Ring>(ring: &R, number: &crate::Rational, name: &dyn Fn() -> String) -> Result<R::Element, Error> {
    number.image(ring).ok_or_else(|| crate::ring::refusals::vanishes(ring, &format!("a denominator of {}", name())))
}

/// Reads an integer, a decimal such as `2.5e-3`, or a quotient of two, exactly.
impl std::str::FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Value, Error> {
        Literal::parse(text).map(|literal| Value(Repr::Literal(literal)))
    }
}

impl<T: num_traits::Num + Any + Send + Sync> From<T> for Value {
    fn from(number: T) -> Value {
        let any: &dyn Any = &number;
        macro_rules! primitives {
            ($($type:ty)*, |$value:ident| $conversion:expr) => {
                $(if let Some(value) = any.downcast_ref::<$type>().and_then(|&$value| $conversion) {
                    return value;
                })*
            };
        }
        primitives!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize, |value| Some(Value(Repr::Literal(Literal::Integer(value as i128)))));
        primitives!(i128 u128, |value| value.to_string().parse().ok());
        primitives!(f32 f64, |value| format!("{value:e}").parse().ok());
        Value::element(number)
    }
}

impl<R: Ring> From<Series<R>> for Value {
    fn from(series: Series<R>) -> Value {
        Value(Repr::Series(Arc::new(series)))
    }
}

impl<R: Ring> From<&Series<R>> for Value {
    fn from(series: &Series<R>) -> Value {
        series.clone().into()
    }
}

#[cfg(feature = "big")]
impl From<crate::Rational> for Value {
    fn from(number: crate::Rational) -> Value {
        Value::element(number)
    }
}

#[cfg(feature = "big")]
impl From<&crate::Rational> for Value {
    fn from(number: &crate::Rational) -> Value {
        number.clone().into()
    }
}

#[cfg(feature = "big")]
impl From<&crate::Residue> for Value {
    fn from(residue: &crate::Residue) -> Value {
        residue.to_string().parse().expect("digits are a number")
    }
}

#[cfg(feature = "big")]
impl From<crate::Residue> for Value {
    fn from(residue: crate::Residue) -> Value {
        Value::from(&residue)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Literal(literal) => literal.fmt(f),
            Repr::Element(_) => f.write_str("<element>"),
            Repr::List(values, _) => values.fmt(f),
            Repr::Series(_) => f.write_str("<series>"),
        }
    }
}
