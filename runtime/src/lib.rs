//! The rings, products and iterations behind `odeseries`.
