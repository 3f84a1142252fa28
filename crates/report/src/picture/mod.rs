//! The pictures, a module each, and what they are drawn with.

mod axis;
pub(crate) mod biases;
pub(crate) mod convergence;
pub(crate) mod cycles;
pub(crate) mod distribution;
pub(crate) mod gantt;
pub(crate) mod graph;
mod nodes;
mod svg;

pub(crate) use svg::{Picture, STYLE};
