//! Runs the 1960 scheduler on an emulated IBM 704 and compares it with the native reference.
