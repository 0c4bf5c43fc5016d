//! The integers modulo a prime of any size.
