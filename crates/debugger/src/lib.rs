//! A symbolic debugger, tracer and profiler for the IBM 704.
