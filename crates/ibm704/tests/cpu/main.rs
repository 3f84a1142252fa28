//! Tests of the processor, through the crate's public interface.

mod vectors;
