//! Reading a file, and seeing what was made of it and said of it.

use std::cell::RefCell;

use heller::{Alternative, Problem};
use sched704_formats::{InputFormat, Options, read};

thread_local! {
    static SAID: RefCell<String> = const { RefCell::new(String::new()) };
}

struct Recorder;

impl log::Log for Recorder {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        SAID.with_borrow_mut(|said| *said += &format!("{}: {}\n", record.level(), record.args()));
    }

    fn flush(&self) {}
}

/// The notes and warnings that reading a file draws.
#[track_caller]
pub(crate) fn remarks(file: impl AsRef<[u8]>) -> String {
    if log::set_logger(&Recorder).is_ok() || log::max_level() == log::LevelFilter::Off {
        log::set_max_level(log::LevelFilter::Info);
    }
    SAID.take();
    problem(file);
    SAID.take()
}

pub(crate) fn options(set: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    set(&mut options);
    options
}

pub(crate) fn as_format(format: InputFormat) -> Options {
    options(|options| options.format = Some(format))
}

/// Asserts the nodes that a file is read as.
#[track_caller]
pub(crate) fn reads(file: impl AsRef<[u8]>, expected: &str) {
    let file = file.as_ref();
    assert_eq!(nodes(&problem(file)), expected, "{}", String::from_utf8_lossy(file));
}

/// Asserts that a file is read with a warning, and remarks that hold each phrase.
#[track_caller]
pub(crate) fn doubted(file: impl AsRef<[u8]>, phrases: &[&str]) {
    assert_says(&remarks(file), &[&["WARN"], phrases].concat());
}

#[track_caller]
pub(crate) fn problem(file: impl AsRef<[u8]>) -> Problem {
    problem_with(file, &Options::default())
}

#[track_caller]
pub(crate) fn problem_with(file: impl AsRef<[u8]>, options: &Options) -> Problem {
    match read(file.as_ref(), "shop", options) {
        Ok(instance) => instance.problem,
        Err(error) => panic!("{error}\nin {:?}", String::from_utf8_lossy(file.as_ref())),
    }
}

/// Each node as `job/machine/time`, with any further choices as `|machine/time`.
pub(crate) fn nodes(problem: &Problem) -> String {
    let describe = |node| {
        let choices = problem.alternatives(node).map(|Alternative { machine, time }| {
            format!("{}/{}", problem.machine_name(machine), problem.scale().show(time))
        });
        let job = problem.job_name(problem.node(node).job);
        format!("{job}/{}", choices.collect::<Vec<_>>().join("|"))
    };
    problem.ids().map(describe).collect::<Vec<_>>().join(" ")
}

/// Each ordering as `earlier<later`, by position from 0.
pub(crate) fn arcs(problem: &Problem) -> String {
    let arcs =
        problem.arcs().map(|(earlier, later)| format!("{}<{}", earlier.index(), later.index()));
    arcs.collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub(crate) fn assert_says(message: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(message.contains(phrase), "no {phrase:?} in: {message}");
    }
}

/// Asserts that a file is refused with a message that holds each phrase.
#[track_caller]
pub(crate) fn refused(file: impl AsRef<[u8]>, phrases: &[&str]) {
    refused_with(file, &Options::default(), phrases);
}

#[track_caller]
pub(crate) fn refused_with(file: impl AsRef<[u8]>, options: &Options, phrases: &[&str]) {
    match read(file.as_ref(), "shop", options) {
        Ok(instance) => panic!("read as {}", nodes(&instance.problem)),
        Err(error) => assert_says(&error.to_string(), phrases),
    }
}

/// The worked example of the paper.
pub(crate) const FIGURE_3: &str = "\
node,machine,job,time,next
111,1,1,1.0,211
112,1,1,1.0,
121,1,2,3.0,323
211,2,1,1.0,112
221,2,2,3.0,121 322
311,3,1,2.0,211
321,3,2,1.0,322
322,3,2,1.0,323
323,3,2,1.0,
";
