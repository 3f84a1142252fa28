//! Tests of the processor, through the crate's public interface.

mod common;
mod engine;
mod files;
mod machine;
mod properties;
mod table;
mod timing;
mod util;
mod vectors;
