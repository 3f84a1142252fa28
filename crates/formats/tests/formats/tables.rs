//! Tables as people save them. Each form must give the problem of the clean file.

use sched704_formats::{Column, InputFormat};

use crate::util::*;

const CLEAN: &str = "job,machine,time\nTür,Säge,1.5\nTür,Presse,2\nBox 2,Säge,3\n";

#[track_caller]
fn same(file: impl AsRef<[u8]>) {
    assert_eq!(problem(file), problem(CLEAN));
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn latin(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[test]
fn the_clean_file_is_chains_in_row_order_and_draws_no_remark() {
    let clean = problem(CLEAN);
    assert_eq!(nodes(&clean), "Tür/Säge/1.5 Tür/Presse/2 Box 2/Säge/3");
    assert_eq!(arcs(&clean), "0<1");
    assert_eq!(clean.nodes()[1].name, "Presse-Tür-1");
    assert_eq!(remarks(CLEAN), "");
}

#[test]
fn byte_order_marks() {
    same(format!("\u{feff}{CLEAN}"));
    same(format!("\u{feff}\u{feff}\"job\"{}", &CLEAN[3..]));
}

#[test]
fn utf16_with_a_mark_or_without() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        same(utf16(&format!("\u{feff}{CLEAN}"), order));
        same(utf16(CLEAN, order));
    }
}

#[test]
fn windows_1252_is_read_and_said_to_be() {
    same(latin(CLEAN));
    assert_says(&remarks(latin(CLEAN)), &["line 2", "Windows-1252", "option encoding"]);
    assert_eq!(nodes(&problem(b"job,machine,time\n\x80,\x8cuvre,1")), "€/Œuvre/1");
}

#[test]
fn another_code_page_can_be_named() {
    let cyrillic = options(|options| options.encoding = Some("windows-1251".into()));
    assert_eq!(
        nodes(&problem_with(b"job,machine,time\n\xc0,\xef\xe8\xeb\xe0,1", &cyrillic)),
        "А/пила/1"
    );
    refused_with(
        CLEAN,
        &options(|options| options.encoding = Some("klingon".into())),
        &["`klingon` is unknown"],
    );
}

#[test]
fn a_file_of_two_encodings_is_refused_lest_one_machine_become_two() {
    refused(
        [CLEAN.as_bytes(), &latin("Box 2,Säge,1\n")].concat(),
        &["line 5", "not UTF-8", "option encoding"],
    );
}

#[test]
fn any_line_ends_and_the_same_line_numbers() {
    for end in ["\r\n", "\r", "\r\r\n"] {
        same(CLEAN.replace('\n', end));
        refused(format!("{CLEAN}\nx,y,z\n").replace('\n', end), &["line 6"]);
    }
    same(CLEAN.trim_end());
    same(format!("```csv\n{CLEAN}```\n"));
    same(format!("{CLEAN}\x1a"));
}

#[test]
fn tabs_bars_and_aligned_columns() {
    same(CLEAN.replace(',', "\t"));
    same(
        "| job | machine | time |\n|---|:--|--:|\n| Tür | Säge | 1.5 |\n| Tür | Presse | 2 |\n| Box 2 | Säge | 3 |\n",
    );
    same(
        "job     machine  time\nTür     Säge     1.5 \nTür     Presse   2\n\"Box 2\" Säge     3\n",
    );
    refused("job machine time\nBox 2 Säge 3\n", &["line 2", "4 cells", "commas or tabs"]);
}

#[test]
fn semicolons_with_decimal_commas() {
    same(CLEAN.replace(',', ";").replace('.', ","));
}

#[test]
fn a_sep_line() {
    same(format!("sep=;\n{}", CLEAN.replace(',', ";")));
    same(format!("\"SEP=^\"\r\n{}", CLEAN.replace(',', "^")));
    same(format!("sep=\t\n{}", CLEAN.replace(',', "\t")));
}

#[test]
fn a_title_above_the_header() {
    for title in [
        "Week 12",
        "Plan; week 12,,\n,,\nBy job,\"on 5\" pipe",
        "[Plan]",
        "2024 12",
        "# job, machine, time",
        "Job machine time sheet for May",
    ] {
        same(format!("{title}\n{CLEAN}"));
    }
    same(format!("Plan, May, 2024, v2\n{}", CLEAN.replace(',', ";")));
}

#[test]
fn empty_rows_and_columns() {
    same(CLEAN.replace('\n', "\n\n,,\n  \n"));
    same(CLEAN.lines().map(|line| format!(",{line},,\n")).collect::<String>());
    same("job,machine,time\nTür,Säge,1.5,\nTür,Presse,2,\nBox 2,Säge,3,\n");
}

#[test]
fn stray_and_non_breaking_spaces() {
    same(CLEAN.replace(',', " , "));
    same(CLEAN.replace(',', "\u{a0},\u{200b}").replace("Box 2", "Box\u{a0} 2"));
}

#[test]
fn decomposed_accents_name_the_same_machine() {
    same(CLEAN.replacen('ä', "a\u{308}", 1));
}

#[test]
fn quoted_cells() {
    same(
        "\"job\", \"machine\",\"time\n(h)\"\n\"Tür\",\"Säge\" ,\"1.5\"\nTür,Presse,2\n\"Box\n2\",Säge,3\n",
    );
    let odd = problem("job,machine,time\n\"a, \"\"b\"\"\",5\" saw,1\n\"Big\" one,m,2\n");
    assert_eq!(nodes(&odd), "a, \"b\"/5\" saw/1 \"Big\" one/m/2");
    refused("job,machine,time\n\"a\nb\",m,1\nc,m,x\n", &["line 4"]);
}

#[test]
fn a_stray_quote_does_not_swallow_rows() {
    refused("job,machine,time,note\na,m,1,\"rush\nb,m,2,\n", &["line 2", "not closed"]);
    refused("job,machine,time,note\na,m,1,\"rush\nb,m,2,\"late\"\n", &["line 2", "not closed"]);
}

#[test]
fn extra_columns_in_any_order_are_named_and_ignored() {
    let file = ",Notes,TIME,Order,Machine,Unit,Job,Start time\n0,\"a, b\",1.5,7,Säge,kg,Tür,8:00\n1,,2,7,Presse,pcs,Tür,\n2,,3,9,Säge,,Box 2\n";
    same(file);
    assert_says(&remarks(file), &["ignoring the columns `Notes`, `Start time`"]);
}

#[test]
fn synonyms_and_units_in_a_header() {
    for header in [
        "Job,Machine,Time (h)",
        "Routing_ID,work center,Processing Time",
        "Job No.,Machine ID,duration [min]",
        "jobId,Work-Centre,time_in_minutes",
        "Order #,Resource,Hours",
        "Auftrag,Maschine,Dauer",
    ] {
        same(CLEAN.replace("job,machine,time", header));
    }
}

#[test]
fn names_in_any_script() {
    let file = "job,machine,time\n工件一,旋盤,1\nعمل,станок,2\n🚲,旋盤,3\n";
    assert_eq!(nodes(&problem(file)), "工件一/旋盤/1 عمل/станок/2 🚲/旋盤/3");
}

#[test]
fn repeated_headers_comments_and_totals_are_passed_over() {
    same(format!("# {CLEAN}"));
    same(CLEAN.replace("Box 2", "# the boxes, at last, are here\n\u{feff}Job,Machine,Time\nBox 2"));
    for total in ["Total,,6.5", ",Grand total:,6.5", "SUM,-,6.5"] {
        same(format!("{CLEAN}{total}\n"));
        assert_says(&remarks(format!("{CLEAN}{total}\n")), &["line 5", "total"]);
    }
    refused(format!("{CLEAN},,6.5\n"), &["line 5", "`6.5`", "if it is a total"]);
    assert_eq!(nodes(&problem("job,machine,time\nTotal,m,1\n#2,m,2\n")), "Total/m/1 #2/m/2");
}

#[test]
fn a_total_of_every_column_is_known_by_its_label_and_its_sum() {
    let rows = "job,machine,time\n1,1,0.1\n1,2,0.2\n";
    let totalled = format!("{rows}Subtotal,3,0.3\n2,1,4\nSubtotal,1,4\nTotal,4,4.3\n");
    assert_eq!(problem(&totalled), problem(format!("{rows}2,1,4\n")));
    assert_says(&remarks(&totalled), &["line 4", "total"]);
    // The label alone, the sum alone, or both beside a machine's name, may be chance.
    assert_eq!(problem(format!("{rows}Total,1,7\n2,1,7.3\nTotal,saw,14.6\n")).nodes().len(), 5);
}

#[test]
fn a_failed_formula_is_no_name() {
    let header = "job,machine,time,family\na,m,1,x\n";
    refused(format!("{header}a,#N/A,2,x\n"), &["line 3", "machine", "`#N/A`", "formula"]);
    refused(format!("{header}#REF!,m,2,x\n"), &["line 3", "job", "`#REF!`"]);
    refused(format!("{header}a,m,2,#VALUE!\n"), &["line 3", "family", "`#VALUE!`"]);
}

#[test]
fn a_column_can_be_named_or_ignored() {
    let file = CLEAN.replace("time", "Takt");
    refused(&file, &["missing the column `time`", "columns = time: HEADER"]);
    let named = options(|options| options.columns = vec![(Column::Time, "takt".into())]);
    assert_eq!(problem_with(&file, &named), problem(CLEAN));
    refused_with(CLEAN, &named, &["no column `takt`"]);

    let dated = "job,machine,time,Due Date\na,m,1,2024-03-01\n";
    refused(dated, &["line 2", "`2024-03-01`", "is a date", "ignored_columns = \"Due Date\""]);
    let undated =
        problem_with(dated, &options(|options| options.ignored_columns = vec!["due date".into()]));
    assert_eq!(undated.nodes()[0].due, None);
}

#[test]
fn doubtful_columns_and_names_draw_warnings() {
    assert_says(
        &remarks("job,machine,time,relase\na,m,1,5\n"),
        &["WARN", "`relase`", "did you mean `release`"],
    );
    assert_says(
        &remarks("job,machine,duration,time\na,m,1,5\n"),
        &["WARN", "`duration` is ignored in favour of `time`"],
    );
    assert_says(
        &remarks("job,machine,time\na,Saw,1\nb,saw,1\n"),
        &["WARN", "`Saw` and `saw`", "two machines"],
    );
    assert_says(&remarks("job,machine,time\na,m,1\n# b,m,1\n"), &["WARN", "line 3", "comment"]);
    refused(
        "Product,Order,Machine,Time\na,1,m,1\n",
        &["could be the job", "columns = job: HEADER"],
    );
    refused("job,machine,time,Time\na,m,1,2\n", &["line 1", "(column 3)", "(column 4)"]);
}

#[test]
fn side_conditions_share_the_scale_of_the_times() {
    let shop = problem(
        "job,machine,time,release,due,urgency,family,setup\na,m,1,0.25,9,-2,red,3\nb,m,2,,-,,,\n",
    );
    let [a, b] = shop.nodes() else { panic!("two rows") };
    assert_eq!(
        (a.time.ticks(), a.release.ticks(), a.due.unwrap().ticks(), a.setup.ticks()),
        (100, 25, 900, 300)
    );
    assert_eq!((a.urgency, shop.family_name(a.family)), (Some(-2), "red"));
    assert_eq!((b.release.ticks(), b.due, b.urgency, b.setup.ticks()), (0, None, None, 0));
}

#[test]
fn a_setup_with_no_family_is_pointed_out_and_can_go_by_job() {
    let file = "job,machine,time,setup\na,m,1,5\nb,m,1,5\n";
    assert_says(&remarks(file), &["WARN", "no setup will be added", "columns = family: \"job\""]);
    let by_job = problem_with(
        file,
        &options(|options| options.columns = vec![(Column::Family, "job".into())]),
    );
    assert_eq!(
        heller::schedule(&by_job, &heller::Plan::default(), 0).makespan().ticks(),
        1 + 5 + 1
    );
}

#[test]
fn a_route_per_row() {
    for file in [
        "Job,Phases\nTür,Säge[1.5] -> Presse[2]\nBox 2,Säge[3]\n",
        "job;route\nTür;Säge (1,5) → Presse (2)\nBox 2;Säge (3)\n",
        "job,sequence\nTür,\"[(Säge, 1.5), (Presse, 2)]\"\nBox 2,\"(Säge, 3)\"\n",
        "job,operations\nTür,Säge:1.5; Presse:2\nBox 2,Säge:3\n",
        "Job,Op 1,Op 2\nTür,\"(Säge, 1.5)\",Presse(2)\nBox 2,Säge:3,-\n",
        "Tür: Säge[1.5] -> Presse[2]\nBox 2: Säge[3]\n",
        "Job,Machine 1,Time 1,Machine 2,Time 2\nTür,Säge,1.5,Presse,2\nBox 2,Säge,3,,\n",
    ] {
        same(file);
        let forced = options(|options| options.format = Some(InputFormat::Routes));
        assert_eq!(problem_with(file, &forced), problem(CLEAN));
    }
    let dated = problem("job,route,due\na,m[1] -> n[2],7\n");
    assert!(dated.nodes().iter().all(|node| node.due == Some(heller::Time::new(7))));
}

#[test]
fn faulty_routes_are_refused() {
    refused(
        "job,route\na,m[1] -> n -> o[2]\n",
        &["line 2", "`n -> o[2]` is not a machine and a time"],
    );
    refused("job,route\na,m[1] -> n[2\n", &["line 2", "`n[2`"]);
    refused("job,route\na,m[1]\nb,\n", &["line 3", "`b` has no route"]);
    refused("job,route\na,m[1]\na,n[1]\n", &["line 3", "repeated from line 2"]);
}
