//! Heller and Logemann's algorithm for building and sampling feasible job-shop schedules.
