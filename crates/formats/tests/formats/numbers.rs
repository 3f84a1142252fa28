//! Times are read exactly, or not at all.

use sched704_formats::DecimalMark;

use crate::util::*;

fn table(separator: char, times: &[&str]) -> String {
    let rows = times.iter().map(|time| format!("j{separator}m{separator}\"{time}\"\n"));
    format!("job{separator}machine{separator}time\n{}", rows.collect::<String>())
}

#[track_caller]
fn times(separator: char, cells: &[&str]) -> String {
    nodes(&problem(table(separator, cells))).replace("j/m/", "")
}

#[test]
fn decimals_are_exact_and_the_scale_is_the_coarsest_that_holds_them() {
    assert_eq!(times(',', &["0.1", "0.2", "9007199254740993.1"]), "0.1 0.2 9007199254740993.1");
    assert_eq!(problem(table(',', &["1.50", "2.000000000000000000e+00"])).scale().decimals(), 1);
}

#[test]
fn an_ambiguous_value_names_its_cell_and_the_flag() {
    for separator in [',', ';', '\t'] {
        let file = table(separator, &["3", "1,250"]);
        refused(
            &file,
            &[
                "line 3",
                "`1,250`",
                "option decimal = point if it is 1250,",
                "option decimal = comma if it is 1.25",
            ],
        );
        for (mark, expected) in
            [(DecimalMark::Point, "j/m/3 j/m/1250"), (DecimalMark::Comma, "j/m/3 j/m/1.25")]
        {
            assert_eq!(
                nodes(&problem_with(&file, &options(|options| options.decimal = Some(mark)))),
                expected
            );
        }
    }
    refused(table(';', &["1.250"]), &["`1.250` is ambiguous"]);
    refused(table('\t', &["1.250", "2.5", "2.000,5"]), &["`1.250` is ambiguous"]);
}

#[test]
fn other_cells_can_settle_it() {
    assert_eq!(times(';', &["1,250", "2,5"]), "1.25 2.5");
    assert_eq!(times(',', &["1,250", "2,000.5"]), "1250 2000.5");
    assert_eq!(times(';', &["1.250", "2.000,5"]), "1250 2000.5");
    assert_eq!(times(',', &["1.250"]), "1.25");
    assert_eq!(times('\t', &["1.250", "2,5"]), "1250 2.5");
    assert_eq!(times(',', &["1,250", "2.5"]), "1250 2.5");
    doubted(table(';', &["1.250", "2,5"]), &["`1.250` is read as 1250", "decimal = comma"]);
}

#[test]
fn a_cell_that_contradicts_the_flag_is_refused() {
    let point = options(|options| options.decimal = Some(DecimalMark::Point));
    refused_with(
        table(';', &["1,5"]),
        &point,
        &["`1,5` is not a number with the option decimal = point"],
    );
}

#[test]
fn an_unquoted_comma_in_a_number_is_not_taken_for_its_end() {
    refused("job,machine,time\na,m,1,250\n", &["line 2", "`a,m,1,250`", "4 cells"]);
    refused("job,machine,time,notes\na,m,1,5,\nb,m,2,\n", &["line 2", "5 cells"]);
}

#[test]
fn cells_may_name_one_unit() {
    assert_eq!(times(';', &["1,5 h", "2hrs", "0"]), "1.5 2 0");
    assert_eq!(nodes(&problem("job,machine,Time (h)\na,m,１．５ h\nb,m,2\n")), "a/m/1.5 b/m/2");
}

#[test]
fn clock_times_dates_and_mixed_units_are_refused() {
    refused(table(',', &["1:30"]), &["line 2", "`1:30` is a clock time", "90"]);
    refused(table(';', &["01.05.2024"]), &["is a date"]);
    refused(table(',', &["5 shifts"]), &["`5 shifts` has an unknown unit"]);
    refused(table(',', &["5 min", "1h"]), &["line 3", "`1h` is not in the unit of `5 min`"]);
    refused(table(',', &["2", "5 min"]), &["line 2", "`2` is not in the unit of `5 min`"]);
    refused("job,machine,Time (h)\na,m,5 min\n", &["not in the unit of `Time (h)`"]);
    refused("job,machine,Time (h),Setup (min)\na,m,1,5\n", &["line 1", "different units"]);
    refused(
        "job,machine,time,unit\na,m,1,h\nb,m,1,hours\nc,m,5,min\n",
        &["line 4", "`min` differs from `h`"],
    );
    refused("job,machine,time,urgency\na,m,1,high\n", &["`high` is not a number"]);
    refused("job,machine,time,urgency\na,m,1,1.5\n", &["`1.5` is not a whole number"]);
}

#[test]
fn total_time_is_limited_and_rounding_is_the_way_out() {
    assert_eq!(times(',', &["9223372036854775807"]), "9223372036854775807");
    refused(table(',', &["9223372036854775808"]), &["line 2", "limit of 9223372036854775807"]);
    refused(table(',', &["1e400"]), &["line 2", "limit"]);
    refused(table(',', &["9223372036854775807", "1"]), &["add up to more than the limit"]);
    refused(table(',', &["1e-19"]), &["limit of 18 decimal places", "option round"]);

    let noisy = table(',', &["50", "0.30000000000000004", "50"]);
    refused(&noisy, &["`0.30000000000000004` (line 3)", "option round = 6"]);
    let rounded = problem_with(&noisy, &options(|options| options.round = Some(6)));
    assert_eq!(nodes(&rounded), "j/m/50 j/m/0.3 j/m/50");
}
