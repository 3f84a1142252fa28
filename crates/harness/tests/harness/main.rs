//! Both engines against the paper, against reasoning, and against each other.

mod agreement;
mod cycles;
mod job;
mod limits;
mod paper;
mod side_conditions;
mod simh;
mod user;
mod util;
