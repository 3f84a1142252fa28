//! Reads job-shop problem files and writes schedules.
