//! Large problems under a cap on memory, and outputs that cannot be written.

#![cfg(target_os = "linux")]

use crate::util::Scratch;

const TWO_GB: &str = "ulimit -v 2000000";

#[test]
fn a_header_that_claims_four_billion_jobs_allocates_nothing() {
    let script = "ulimit -v 100000; echo 4000000000 4000000000 | sched704 schedule -";
    Scratch::new().shell(script).fails(2, &["line 1", "4000000000 jobs", "limit"]);
}

#[test]
fn a_huge_file_and_an_endless_one_are_refused() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.csv")).unwrap().set_len(8 << 30).unwrap();
    for file in ["huge.csv", "/dev/zero"] {
        scratch
            .shell(&format!("{TWO_GB}; sched704 schedule {file}"))
            .fails(2, &["limit of 256 MiB"]);
    }
}

#[test]
#[ignore = "needs several seconds"]
fn too_many_nodes_or_arcs_are_refused() {
    let scratch = Scratch::new();
    scratch.write("nodes.txt", format!("1 1\n{}\n", "0 1 ".repeat(4_000_001)));
    scratch.write("nodes.csv", format!("job,machine,time\n{}", "a,m,1\n".repeat(4_000_001)));
    let rows: String =
        (0..21).map(|row| format!("{row},j,m,1,{}\n", "z ".repeat(1_000_000))).collect();
    scratch.write("arcs.csv", format!("node,job,machine,time,next\nz,j,m,1,\n{rows}"));
    for (file, limit) in [
        ("nodes.txt", "4000000 nodes"),
        ("nodes.csv", "4000000 nodes"),
        ("arcs.csv", "20000000 arcs"),
    ] {
        scratch.shell(&format!("{TWO_GB}; sched704 schedule {file}")).fails(2, &["line", limit]);
    }
}

#[test]
#[ignore = "needs half a minute"]
fn a_million_nodes_are_read_scheduled_and_printed_in_500_mb() {
    let scratch = Scratch::new();
    for (file, format, row) in
        [("big.txt", "text", " -1 "), ("big.txt", "json", "\"q3\":-1"), ("big.csv", "csv", ",-1,")]
    {
        let script = format!(
            "test -e {file} || sched704 generate --jobs 1000 --machines 1000 -o {file}
             ulimit -v 488000; sched704 schedule {file} --format {format} | grep -c -e '{row}'"
        );
        assert_eq!(scratch.shell(&script).text(), "1000000\n", "{file} as {format}");
    }
}

#[test]
#[ignore = "needs half a minute"]
fn a_hundred_million_samples_of_fine_times_stop_at_the_limit_in_2_gb() {
    let row = |node: u64| {
        let millionths = (node + 1).pow(5) * 7919 % 1_000_000_007;
        format!("j{},m{},{:.6}\n", node / 7, (node * 3 + node / 7) % 7, millionths as f64 / 1e6)
    };
    let scratch = Scratch::new();
    scratch.write("fine.csv", format!("job,machine,time\n{}", String::from_iter((0..49).map(row))));
    let run = scratch.shell(&format!("{TWO_GB}; sched704 sample fine.csv --samples 1e8"));
    run.fails(0, &["limit of 10000000 different schedule times", "--round", "partial"]);
    assert!(run.stdout.contains("Best schedule"), "{run:?}");
}

#[test]
fn a_thousand_threads_fit_in_2_gb() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "-o", "shop.txt"]).text();
    for command in ["sample shop.txt --samples 20000", "solve shop.txt --moves 500"] {
        let on =
            |threads| scratch.shell(&format!("{TWO_GB}; sched704 {command} --threads {threads}"));
        let many = on(1024);
        assert_eq!(many.stderr, "");
        assert_eq!(many.text(), on(1).text());
    }
}

#[test]
#[ignore = "needs several seconds"]
fn merge_holds_no_file_in_memory_and_refuses_an_endless_one() {
    let scratch = Scratch::new();
    let whole =
        scratch.shell("sched704 generate | sched704 sample - --samples 9 --format json").text();
    scratch.write("1.json", &whole);
    // Forty megabytes under a key that no release knows.
    let padded =
        "echo '{\"notes\": ['; yes \"\\\"$(seq -s '' 999)\\\",\" | head -c 40000000 | sed '$d'
                  echo '0],'; sed 1d 1.json";
    let merged =
        scratch.shell(&format!("({padded}) | (ulimit -d 20000; sched704 merge - --format json)"));
    assert!(merged.text() == whole);
    scratch.shell("sched704 merge /dev/zero").fails(2, &["is not the results of one run"]);
    scratch.shell("sched704 merge <(yes ' ')").fails(2, &["limit of 64 MiB"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "--jobs", "200", "--machines", "50", "-o", "shop.txt"]).text();
    for command in ["schedule shop.txt --engine native", "generate --jobs 1000 --machines 50"] {
        for format in ["text", "json", "csv"] {
            let run = scratch.shell(&format!("sched704 {command} --format {format} | head -c 1"));
            assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{command} {format}");
        }
    }
}

#[test]
fn a_full_disk_is_an_error_that_leaves_the_earlier_file() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "-o", "shop.txt"]).text();
    for format in ["text", "json", "csv"] {
        scratch
            .shell(&format!("sched704 schedule shop.txt --format {format} > /dev/full"))
            .fails(2, &["No space left"]);
    }
    // A cap on the size of files fails a write part way, as a full disk does.
    for command in ["generate --format csv -o", "schedule shop.txt --force --gantt"] {
        scratch.write("kept", "earlier");
        scratch
            .shell(&format!("trap '' XFSZ; ulimit -f 1; sched704 {command} kept"))
            .fails(2, &["cannot write kept", "too large"]);
        assert_eq!(scratch.read("kept"), "earlier");
        assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
    }
}
