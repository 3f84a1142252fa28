//! Schedules as text, CSV and JSON.

use std::io::{self, Write};

use heller::{Plan, Problem, Recipe, Shape, Table};
use sched704_formats::{Schedule, fits_job_shop_text, write_job_shop_text};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::util::*;

fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn in_row_order(problem: &Problem) -> Table {
    heller::check(problem, &problem.ids().collect::<Vec<_>>()).unwrap()
}

/// `a` runs 1-3 and 3-4.5. `b` follows it on the saw with a setup of 1, 3-7, and `c` runs 7-8.
const DATED: &str = "job,machine,time,release,due,family,setup
a,saw,2,1,2,oak,
a,mill,1.5,,4,,
b,saw,3,,4.5,ash,1
c,saw,1,,9,ash,1
d,lathe,1,,,,
";

#[test]
fn json_has_the_side_conditions_and_the_lateness_of_jobs() {
    let shop = problem(DATED);
    let json = serde_json::to_value(Schedule::new(&shop, &in_row_order(&shop), "native")).unwrap();
    let totals = ["engine", "makespan", "max_lateness", "late_jobs", "total_tardiness"]
        .map(|key| json[key].clone());
    assert_eq!(json!(totals), json!(["native", 8, 2.5, 2, 3.5]));
    assert_eq!(json["nodes"][0]["q2"], json!(["mill-a-1"]));
    assert_eq!(
        json["nodes"][2],
        json!({"id": "saw-b-1", "job": "b", "machine": "saw", "q2": [], "q3": -1, "q4": 3, "q5": 2, "q6": 3, "q7": 7,
            "setup": 1, "release": 0, "due": 4.5, "lateness": 2.5})
    );
    assert_eq!(
        [&json["nodes"][3]["lateness"], &json["nodes"][4]["lateness"]],
        [&json!(-1), &json!(null)]
    );
}

#[test]
fn text_lines_up_decimals_and_ends_with_the_totals() {
    let shop = problem(DATED);
    insta::assert_snapshot!(written(
        |out| Schedule::new(&shop, &in_row_order(&shop), "native").write_text(out)
    ));
}

#[test]
fn formulas_stay_text_in_csv() {
    let shop = problem("job,machine,time\n=1+1,@m,1\n<script>,-x,1\n");
    let csv = written(|out| Schedule::new(&shop, &in_row_order(&shop), "native").write_csv(out));
    assert_eq!(
        csv,
        "id,job,machine,q2,q3,q4,q5,q6,q7\n'@m-=1+1-1,'=1+1,'@m,,-1,1,1,0,1\n'-x-<script>-1,<script>,'-x,,-1,1,1,0,1\n"
    );
}

#[test]
fn wide_characters_keep_the_columns_straight() {
    let shop = problem("job,machine,time\n工件,旋盤,2\nb,saw,2\n");
    let table = in_row_order(&shop);
    let schedule = Schedule::new(&shop, &table, "native");
    let widths =
        |text: String| text.lines().skip(1).take(2).map(UnicodeWidthStr::width).collect::<Vec<_>>();
    for widths in [
        widths(written(|out| schedule.write_table(out))),
        widths(written(|out| schedule.write_gantt(out))),
    ] {
        assert_eq!(widths[0], widths[1]);
    }
}

#[test]
fn the_chart_loses_detail_and_not_its_size_as_problems_grow() {
    for (jobs, machines, caption) in
        [(1, 1, "Nodes"), (10, 10, "Jobs"), (30, 5, "Jobs"), (100, 100, "Load")]
    {
        let shop = Recipe::new(Shape::JobShop, jobs, machines).generate().unwrap();
        let table = heller::schedule(&shop, &Plan::default(), 0);
        let chart = written(|out| Schedule::new(&shop, &table, "native").write_gantt(out));
        assert!(chart.starts_with(caption), "{chart}");
        assert!(
            chart.lines().count() <= 65 && chart.lines().all(|line| line.len() <= 85),
            "{chart}"
        );
    }
}

#[test]
fn load_is_shaded_by_the_share_of_each_column() {
    // Sixty jobs are too many for a letter each. The column is 10 long.
    let rows: String =
        (0..60).map(|job| format!("{job},m,{},{}\n", [10, 6, 3][job % 3], job * 10)).collect();
    let shop = problem(format!("job,machine,time,release\n{rows}last,m,10,710\n"));
    let chart =
        written(|out| Schedule::new(&shop, &in_row_order(&shop), "native").write_gantt(out));
    assert_eq!(
        chart.lines().nth(1).unwrap(),
        format!("m |{}{}#|", "#+-".repeat(20), ".".repeat(11))
    );
}

#[test]
fn job_shop_text_holds_only_plain_chains() {
    let chains = problem("job,machine,time\na,M10,1.5\na,M2,2\nb,M2,3\n");
    assert_eq!(written(|out| write_job_shop_text(&chains, out)), "2 2\n1 1.5 0 2\n0 3\n");
    for other in [FIGURE_3, DATED, "job,machine,time\na,m,1\nb,m,1\na,m,1\n"] {
        assert!(!fits_job_shop_text(&problem(other)));
        assert!(write_job_shop_text(&problem(other), &mut Vec::new()).is_err());
    }
}
