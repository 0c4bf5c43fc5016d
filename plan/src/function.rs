//! The values of the elementary functions. Their derivatives are the compiler's rules.

macro_rules! functions {
    (
        $($variant:ident $name:literal $float:ident: $argument:literal => $value:literal, $one_to_one:literal;)*
        [$($derived:ident $derived_name:literal: $formula:expr;)*]
    ) => {
        /// An elementary function, whose value at a constant a `Ring` may supply.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
            $(#[doc(hidden)] $derived,)*
        }

        impl Function {
            #[doc(hidden)]
            pub fn named(name: &str) -> Option<Function> {
                match name {
                    $($name => Some(Function::$variant),)*
                    $($derived_name => Some(Function::$derived),)*
                    _ => None,
                }
            }

            /// Its name in equations.
            pub fn name(self) -> &'static str {
                match self {
                    $(Function::$variant => $name,)*
                    $(Function::$derived => $derived_name,)*
                }
            }

            #[doc(hidden)]
            pub fn of_float(self, argument: f64) -> f64 {
                match self {
                    $(Function::$variant => argument.$float(),)*
                    $(Function::$derived => ($formula as fn(f64) -> f64)(argument),)*
                }
            }

            /// Whether its value is derived from those that a ring supplies.
            #[doc(hidden)]
            pub fn is_derived(self) -> bool {
                matches!(self, $(Function::$derived)|*)
            }

            /// The one rational argument with a rational value, and that value. It is not asked of a derived function.
            #[doc(hidden)]
            pub fn exact_point(self) -> (i64, i64) {
                match self {
                    $(Function::$variant => ($argument, $value),)*
                    $(Function::$derived => (0, 1),)*
                }
            }

            /// Whether no two real arguments give the same value.
            #[doc(hidden)]
            pub fn is_one_to_one(self) -> bool {
                match self {
                    $(Function::$variant => $one_to_one,)*
                    $(Function::$derived => false,)*
                }
            }
        }
    };
}

functions! {
    Exp "exp" exp: 0 => 1, true;
    Log "log" ln: 1 => 0, true;
    Sin "sin" sin: 0 => 0, false;
    Cos "cos" cos: 0 => 1, false;
    Tan "tan" tan: 0 => 0, false;
    Sinh "sinh" sinh: 0 => 0, true;
    Cosh "cosh" cosh: 0 => 1, false;
    Tanh "tanh" tanh: 0 => 0, true;
    Asin "asin" asin: 0 => 0, true;
    Acos "acos" acos: 1 => 0, true;
    Atan "atan" atan: 0 => 0, true;
    Asinh "asinh" asinh: 0 => 0, true;
    Atanh "atanh" atanh: 0 => 0, true;
    [
        Sech "sech": |a| a.cosh().recip();
        Csch "csch": |a| a.sinh().recip();
        Coth "coth": |a| a.tanh().recip();
        Scale "scale": |_| 1.0;
    ]
}
