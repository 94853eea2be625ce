//! The least squares behind hardlab's fits of growth. They are nearly all the work of a report, so they
//! stand apart from the rest of the lab, which is built without optimisation.
//!
//! This crate is a part of `hardlab` and has no stable interface of its own. Programs use the
//! items that the `hardlab` crate exports.

#[doc(hidden)]
pub mod curve;
#[doc(hidden)]
pub mod model;
