//! Each error gives the file, the line, the offending text and a remedy.

use sched704_formats::{ErrorKind, Options, Setting, limits, read, read_all};

use crate::util::*;

#[test]
fn a_loop_is_given_with_its_nodes_and_lines() {
    let file = "node,job,machine,time,next\nw,a,m,1,x\nx,a,m,1,y\ny,a,m,1,z\nz,a,m,1,x\n";
    refused(file, &["shop, line 3: ", "loop, x -> y -> z -> x", "remove one", "lines 3, 4, 5"]);
    refused("node,job,machine,time,next\nx,a,m,1,x\n", &["line 2", "x -> x"]);
}

#[test]
fn an_unknown_node() {
    let file = "node,job,machine,time,next\nsand,a,m,1,\npaint,a,m,1,sand pant\n";
    refused(
        file,
        &[
            "shop, line 3: ",
            "unknown node `pant`",
            "did you mean `paint`",
            "list nodes of this table",
        ],
    );
    assert_eq!(read(file.as_bytes(), "shop", &Options::default()).unwrap_err().line(), Some(3));
}

#[test]
fn an_error_has_a_kind_and_its_settings_are_in_the_callers_words() {
    let error = |file: &[u8], options| read(file, "shop", &options).unwrap_err();
    for (file, kind) in [
        (&b"%PDF-1.4"[..], ErrorKind::Undecodable),
        (b"hello", ErrorKind::UnknownLayout),
        (b"2 2\n31 12\n18 55\n", ErrorKind::Ambiguous),
        (b"instance a\n1 1\n0 1\ninstance b\n1 1\n0 1\n", ErrorKind::InstanceNeeded),
        (b"PRECEDENCE RELATIONS:\n", ErrorKind::Unsupported),
        (b"4000000000 1\n0 1\n", ErrorKind::TooLarge),
        (b"job,machine,time\na,m,-1\n", ErrorKind::Invalid),
    ] {
        let error = error(file, Options::default());
        assert_eq!((error.kind(), error.to_string().contains("--")), (kind, false), "{error}");
    }
    let in_a_menu = options(|options| options.wording = Some(|_| "Tools > Round".into()));
    let error = error(b"job,machine,time\na,m,1e-19\n", in_a_menu);
    assert_eq!(error.settings(), [Setting::Round(6)]);
    assert!(error.to_string().ends_with("decimal places; pass Tools > Round, say"), "{error}");
}

#[test]
fn a_repeated_node() {
    for header in ["node,job,machine,time", "node,job,machine,time,next"] {
        refused(
            format!("{header}\nx,a,m,1\n\nx,b,m,1\n"),
            &["shop, line 4: ", "`x` is repeated from line 2", "a name of its own"],
        );
    }
    refused("job,machine,time\nb-c,a,1\nc,a-b,1\n", &["line 3", "`a-b-c-1`", "`node` column"]);
}

#[test]
fn a_negative_time() {
    refused("job,machine,time\na,m,-3\n", &["shop, line 2: ", "`-3` is negative", "zero or more"]);
    refused("job,machine,time,release\na,m,3,−1\n", &["line 2", "release `−1` is negative"]);
    refused("1 2\n0 5 1 -1\n", &["line 2", "`-1` is negative"]);
}

#[test]
fn a_missing_time_job_or_machine() {
    refused(
        "job,machine,time\na,m,1\nb,n,\n",
        &["shop, line 3: ", "time of job `b` on machine `n` is missing", "give a number"],
    );
    refused("job,machine,time\na,m,1\nb,n", &["line 3", "missing"]);
    refused("job,machine,time\na,m,n/a\n", &["line 2", "`n/a` is not a number"]);
    refused("job,machine,time\na,m,1\n,n,1\n", &["line 3", "job is missing"]);
    refused("job,machine,time\na,,1\n", &["line 2", "machine is missing"]);
    refused("1 2\n0 5 1\n", &["line 2", "a time is missing from `0 5 1`"]);
}

#[test]
fn a_missing_column() {
    refused(
        "Plan\njob,machine\na,m\n",
        &[
            "shop, line 2: ",
            "missing the column `time`",
            "it has `job`, `machine`",
            "add or rename",
        ],
    );
    refused(
        "job;mashine;time\n1;1;1\n",
        &["missing the column `machine` (did you mean `mashine`?)"],
    );
    refused("machine\ttime\n1\t1\n0\t1\n", &["missing the column `job`"]);
    refused("job,a,b\n1,x,3\n", &["`machine` and the column `time`"]);
    refused(
        "a,m,1\nb,m,2\n",
        &["line 1", "`a,m,1`", "header with the columns job, machine and time"],
    );
}

#[test]
fn fewer_or_more_jobs_than_declared() {
    refused(
        "# x\n3 1\n0 1\n0 2\n",
        &[
            "shop, line 2: ",
            "fewer jobs",
            "`3 1` declares 3 jobs, but there are 2",
            "correct the number",
        ],
    );
    refused("1 1\n0 1\n0 2\n", &["shop, line 3: ", "more jobs", "`0 2` is the first too many"]);
    refused("2 2\n0 1 1 1\nO l l l\n", &["fewer jobs"]);
    refused(
        r#"{"jobs": 2, "data": [{"job": 0, "machine": 0, "duration": 1}]}"#,
        &["fewer jobs", "`jobs` is 2"],
    );
}

#[test]
fn an_empty_file() {
    for file in ["", " \r\n\n", "\u{feff}"] {
        refused(file, &["shop: the file is empty", "check that"]);
    }
    refused("# nothing yet\n", &["only comments"]);
    refused("job,machine,time\n,,\n", &["line 1", "empty below its header"]);
    refused("[]", &["no nodes"]);
    refused("0 0\n", &["at least 1"]);
}

#[test]
fn files_that_are_not_text_are_named() {
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", &[".xls", "save it as xlsx or CSV"]);
    refused(b"\x1f\x8b\x08", &["unpack"]);
    refused(b"job,machine,time\na,m,1\n\0\0\0\0", &["line 3", "zero byte"]);
}

#[test]
fn control_characters_reach_no_terminal() {
    refused("job,machine,time\n\x1b[2J,m,1\n", &["line 2", "`\\u{1b}[2J`", "control character"]);
}

#[test]
fn a_header_that_claims_billions_is_refused_as_it_stands() {
    for size in ["4000000000 10", "1 4000000000", "99999999999999999999999 1"] {
        refused(format!("{size}\n0 1\n"), &["line 1", size, "limit of 4000000 nodes"]);
    }
    refused("3000000 3000000\nTimes\n1\n", &["limit of 4000000 nodes"]);
}

#[test]
fn names_rows_titles_and_instances_are_limited() {
    let name = "x".repeat(limits::NAME_LENGTH);
    assert_eq!(problem(format!("job,machine,time\n{name},m,1\n")).job_count(), 1);
    refused(
        format!("job,machine,time\n{name}x,m,1\n"),
        &["line 2", "x...`", "limit of 1000 bytes"],
    );
    refused(
        format!("job,machine,time\na,m,1{}\n", ",".repeat(limits::COLUMNS)),
        &["line 2", "limit of 16384 cells"],
    );

    let titled = |rows| format!("{}job,machine,time\na,m,1\n", "title\n".repeat(rows));
    assert_eq!(problem(titled(limits::TITLE_ROWS)).job_count(), 1);
    refused(titled(limits::TITLE_ROWS + 1), &["no known format"]);

    let many = "instance x\n1 1\n0 1\n".repeat(limits::INSTANCES + 1);
    assert_says(
        &read_all(many.as_bytes(), "shop", &Options::default()).unwrap_err().to_string(),
        &["limit of 10000 instances"],
    );
}

#[test]
fn a_small_file_cannot_ask_for_endless_names() {
    let file = format!(
        "job,family,route\n{0},{0},{1}\n",
        "x".repeat(limits::NAME_LENGTH),
        "m[1]".repeat(150_000)
    );
    refused(file, &["line 2", "limit of 256 MiB"]);
}

#[test]
fn the_size_of_a_file_is_limited() {
    refused(vec![b'\n'; limits::LINES + 1], &["limit of 16777216 lines"]);
    refused(vec![0; limits::FILE_SIZE + 1], &["larger than the limit of 256 MiB"]);
}
