//! The solver's result. Each schedule here is made by hand, so its figures can be reasoned out.

use heller::{Operation, Problem, Recipe, Scheduler, Shape, Time};
use roxmltree::Document;
use sched704_report::Solved;
use sched704_solver::{Cost, Objective, Record, Solution};

use crate::{assert_finite, extremes, marks, number, operation, picture, shop};

/// The schedule that takes the nodes in the order of the file.
fn in_order(problem: &Problem, objective: Objective) -> Solution {
    let table = Scheduler::new(problem).finish(|so_far| *so_far.ready().iter().min().unwrap());
    Solution::new(problem, objective, table.unwrap())
}

fn due<'a>(job: &'a str, machine: &'a str, time: u64, due: u64) -> Operation<'a> {
    let mut operation = operation(job, machine, time);
    operation.due = Some(Time::new(due));
    operation
}

/// The saw takes the chair, desk and stool until 2, 5 and 6. The lathe takes the chair from 2 to 6,
/// and then, with a setup, the desk until 10.
fn joinery([chair, desk, stool]: [u64; 3]) -> Problem {
    let mut turning = due("desk", "lathe", 3, desk);
    (turning.family, turning.setup) = ("oak", Time::new(1));
    shop([
        due("chair", "saw", 2, chair),
        due("chair", "lathe", 4, chair),
        operation("desk", "saw", 3),
        turning,
        due("stool", "saw", 1, stool),
    ])
}

#[test]
fn the_summary_gives_the_time_the_gap_the_late_jobs_and_the_bottleneck() {
    let problem = joinery([6, 7, 5]);
    let mut solution = in_order(&problem, Objective::Makespan);
    solution.lower_bound = Cost::new(8);
    assert_eq!(
        Solved::new("Shop", &problem, &solution).text(),
        "The schedule takes 10.\n\
         No schedule can be shorter than 8, so this one is at most 2 (25.0%) longer than the best possible.\n\
         Of 3 jobs with a due time, 2 are late, by 4 in all. The latest is desk, by 3.\n\
         The bottleneck is lathe, which is busy for 8, or 80.0% of the time.\n"
    );
    solution.lower_bound = Cost::new(10);
    assert!(Solved::new("Shop", &problem, &solution).text().contains("That is optimal"));
}

#[test]
fn a_lateness_may_be_negative_and_has_no_percentage() {
    let problem = joinery([9, 12, 20]);
    let mut solution = in_order(&problem, Objective::MaxLateness);
    (solution.lower_bound, solution.sampled, solution.moves) = (Cost::new(-3), Cost::new(4), 50);
    solution.records =
        [(0, 4), (20, -2)].map(|(moves, value)| Record { moves, value: Cost::new(value) }).into();
    let solved = Solved::new("Shop", &problem, &solution);
    assert!(solved.text().starts_with(
        "The schedule takes 10, and its greatest lateness is -2.\n\
         No schedule can have less than -3, so this one is at most 1 more than the best possible.\n\
         Of 3 jobs with a due time, none is late, and each has at least 2 to spare.\n"
    ));

    let page = solved.report();
    let chart = picture(&page, "Best so far, against moves");
    let [(first, high), (second, low)] = marks(&chart)[..] else { panic!("two dots") };
    assert_eq!([first, second], ["4\nAfter 0 moves", "-2\nAfter 20 moves"]);
    // The bound is one below the second dot, which is six below the first.
    let bound = chart.descendants().find(|line| line.attribute("class") == Some("limit")).unwrap();
    let bound: f64 =
        bound.attribute("points").unwrap().rsplit(',').next().unwrap().parse().unwrap();
    let [high, low] = [high, low].map(|dot| number(dot, "y") + number(dot, "height") / 2.0);
    assert!((6.0 * (bound - low) - (low - high)).abs() < 1.0);
}

#[test]
fn jobs_are_drawn_from_the_latest_and_machines_from_the_busiest() {
    let problem = joinery([6, 7, 5]);
    let solution = in_order(&problem, Objective::TotalTardiness);
    let page = Solved::new("Shop", &problem, &solution).report();
    let details = |label| -> Vec<String> {
        marks(&picture(&page, label)).iter().map(|mark| mark.0.replace('\n', "; ")).collect()
    };
    assert_eq!(
        details("Jobs against their due times"),
        [
            "Job desk; Starts at 2; Node lathe-desk-1 is due at 7; It finishes at 10, 3 late",
            "Job stool; Starts at 5; Node saw-stool-1 is due at 5; It finishes at 6, 1 late",
            "Job chair; Starts at 0; Node lathe-chair-1 is due at 6; It finishes at 6, on time",
        ]
    );
    assert_eq!(
        details("Load on each machine"),
        [
            "Machine lathe; 2 nodes; Busy for 8; Includes setups of 1; Idle for 2",
            "Machine saw; 3 nodes; Busy for 6; Idle for 4",
        ]
    );
}

#[test]
fn the_gantt_chart_marks_each_due_time_once_and_how_far_it_is_missed() {
    let problem = joinery([6, 7, 99]);
    let solution = in_order(&problem, Objective::Makespan);
    let svg = Solved::new("Shop", &problem, &solution).gantt();
    let chart = Document::parse(&svg).unwrap();
    let first = marks(&chart)[0].1;
    let (origin, unit) = (number(first, "x"), number(first, "width") / 2.0);
    // The times of the corners of each line of a class, but for the one in the key.
    let times = |class: &str| -> Vec<Vec<f64>> {
        let time = |point: &str| {
            ((point.split(',').next().unwrap().parse::<f64>().unwrap() - origin) / unit).round()
        };
        (chart.descendants().filter(|line| line.has_tag_name("polyline")))
            .filter(|line| line.parent().unwrap().has_attribute("data-job"))
            .filter(|line| line.attribute("class").unwrap().starts_with(class))
            .map(|line| line.attribute("points").unwrap().split(' ').take(2).map(time).collect())
            .collect()
    };
    assert_eq!(times("due"), [[6.0, 6.0], [7.0, 7.0]]);
    assert_eq!(times("late"), [[7.0, 10.0]]);
}

#[test]
fn solutions_at_the_extremes_have_finite_pictures() {
    let overdue = shop(["a", "b", "c", "d"].map(|job| due(job, "m", (1 << 61) - 1, 0)));
    let early = shop([due("a", "m", 0, Time::MAX.ticks())]);
    for problem in extremes().iter().chain([&overdue, &early]) {
        for &objective in Objective::ALL {
            let mut solution = in_order(problem, objective);
            (solution.moves, solution.lower_bound) = (u64::MAX, Cost::new(i64::MIN.into()));
            let page = Solved::new("Shop", problem, &solution).report();
            assert_finite(&page);
            assert!(page.len() < 100_000, "{} bytes", page.len());
        }
    }
}

#[test]
fn a_large_solution_has_a_small_report_that_says_what_is_left_out() {
    let mut recipe = Recipe::new(Shape::JobShop, 200, 40);
    recipe.side_conditions = true;
    let problem = recipe.generate().unwrap();
    let mut solution = in_order(&problem, Objective::Makespan);
    let record = |moves| Record { moves, value: Cost::new(1_000_000 - i128::from(moves)) };
    (solution.moves, solution.records) = (100_000, (0..100_000).map(record).collect());
    let page = Solved::new("Shop", &problem, &solution).report();
    assert!(page.len() < 1_000_000, "{} bytes", page.len());
    for note in ["Only the busiest 30 of 40 machines", "Only the latest 40 of", "not single nodes"]
    {
        assert!(page.contains(note), "{note}");
    }
}
