//! Instances, file formats and certificate checkers of hardlab.
//!
//! This crate is a part of `hardlab` and has no stable interface of its own. Programs use the
//! items that the `hardlab` crate exports.

#[doc(hidden)]
pub mod automata;
#[doc(hidden)]
pub mod constraints;
#[doc(hidden)]
pub mod expr;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod graphs;
#[doc(hidden)]
pub mod lcs;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod logic;
#[doc(hidden)]
pub mod machines;
#[doc(hidden)]
pub mod proof;
#[doc(hidden)]
pub mod queries;
#[doc(hidden)]
pub mod sat;
#[doc(hidden)]
pub mod words;

mod adjacency;
mod certificate;
mod convert;
mod error;
mod instance;
mod names;
mod problem;
mod settings;

pub use certificate::Certificate;
pub use error::{Error, Result};
pub use instance::Instance;
pub use problem::{Kind, Problem};
#[doc(hidden)]
pub use {
    adjacency::{Adjacency, grouped, targets_among},
    certificate::{CertificateExt, Evidence},
    convert::convert,
    error::ErrorExt,
    instance::InstanceExt,
    names::{Alphabet, Name, Names},
    problem::{Asked, KindExt, ProblemExt, Question},
    settings::Settings,
};
