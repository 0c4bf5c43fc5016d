//! The values of the elementary functions. Their derivatives are the compiler's rules.

macro_rules! functions {
    ($($variant:ident $name:literal $float:ident: $argument:literal => $value:literal, $one_to_one:literal;)*) => {
        /// An elementary function, whose value at a constant a `Ring` may supply.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl Function {
            #[doc(hidden)]
            pub fn named(name: &str) -> Option<Function> {
                match name {
                    $($name => Some(Function::$variant),)*
                    _ => None,
                }
            }

            /// Its name in equations.
            pub fn name(self) -> &'static str {
                match self {
                    $(Function::$variant => $name,)*
                }
            }

            #[doc(hidden)]
            pub fn of_float(self, argument: f64) -> f64 {
                match self {
                    $(Function::$variant => argument.$float(),)*
                }
            }

            /// The one rational argument with a rational value, and that value.
            #[doc(hidden)]
            pub fn exact_point(self) -> (i64, i64) {
                match self {
                    $(Function::$variant => ($argument, $value),)*
                }
            }

            /// Whether no two real arguments give the same value.
            #[doc(hidden)]
            pub fn is_one_to_one(self) -> bool {
                match self {
                    $(Function::$variant => $one_to_one,)*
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
}
