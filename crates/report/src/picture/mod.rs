//! The pictures, a module each, and what they are drawn with.

mod axis;
mod bars;
pub(crate) mod biases;
pub(crate) mod convergence;
pub(crate) mod cycles;
pub(crate) mod deliveries;
pub(crate) mod distribution;
pub(crate) mod gantt;
pub(crate) mod graph;
pub(crate) mod loads;
mod nodes;
pub(crate) mod progress;
mod svg;

pub(crate) use svg::{Picture, STYLE};
