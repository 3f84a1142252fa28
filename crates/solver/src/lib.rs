//! Good schedules.
