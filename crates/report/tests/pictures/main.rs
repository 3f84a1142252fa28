//! The pictures, read back as XML.

mod choices;
mod solved;

use heller::stats::Analysis;
use heller::{Bias, Operation, Plan, Problem, Recipe, Rule, Sampler, Scheduler, Shape, Time};
use roxmltree::{Document, Node};
use sched704_report::{Study, gantt};

fn study<'p>(name: &str, problem: &'p Problem, biases: &[f64], samples: u64) -> Study<'p> {
    let plan = Plan::default();
    let tallies = biases
        .iter()
        .map(|&p| Bias::new(p).unwrap())
        .map(|bias| (bias, Sampler::new(problem, &plan.with_bias(bias)).sample(0..samples)));
    Study::new(name, problem, &plan, Analysis::new(problem, tallies).unwrap())
}

/// Each job a chain of the operations given.
fn shop<'a>(operations: impl IntoIterator<Item = Operation<'a>>) -> Problem {
    let mut shop = Problem::builder();
    for operation in operations {
        shop.add(operation).unwrap();
    }
    shop.chain_jobs();
    shop.build().unwrap()
}

fn operation<'a>(job: &'a str, machine: &'a str, time: u64) -> Operation<'a> {
    Operation::new(job, machine, Time::new(time))
}

/// The pictures of a page.
fn pictures(page: &str) -> Vec<Document<'_>> {
    let starts = page.match_indices("<svg ").map(|(start, _)| &page[start..]);
    starts
        .map(|rest| Document::parse(rest.split_inclusive("</svg>").next().unwrap()).unwrap())
        .collect()
}

/// The first picture of a page that has this label.
fn picture<'a>(page: &'a str, label: &str) -> Document<'a> {
    let labelled =
        |picture: &Document<'_>| picture.root_element().attribute("aria-label") == Some(label);
    pictures(page).into_iter().find(labelled).unwrap()
}

/// The details and first rectangle of each mark.
fn marks<'a>(picture: &'a Document<'_>) -> Vec<(&'a str, Node<'a, 'a>)> {
    let titles = picture.descendants().filter(|node| node.has_tag_name("title"));
    titles.map(|title| (title.text().unwrap(), title.next_sibling_element().unwrap())).collect()
}

fn number(node: Node<'_, '_>, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

#[track_caller]
fn assert_finite(page: &str) {
    for picture in pictures(page) {
        let mut values = picture.descendants().flat_map(|node| node.attributes());
        let unsound = values.find(|attribute| {
            let value = attribute.value();
            value.contains("NaN")
                || value.contains("inf")
                || attribute.name() == "width" && value.starts_with('-')
        });
        assert_eq!(unsound, None);
    }
}

#[test]
fn bars_are_to_scale_and_say_what_is_known_of_their_nodes() {
    let mut desk = operation("desk", "lathe", 3);
    (desk.family, desk.setup, desk.due) = ("oak", Time::new(1), Some(Time::new(8)));
    let problem = shop([
        operation("chair", "saw", 2),
        operation("chair", "lathe", 4),
        desk,
        operation("stool", "saw", 1),
    ]);
    let table = Scheduler::new(&problem).finish(|so_far| *so_far.ready().iter().min().unwrap());
    let svg = gantt(&problem, &table.unwrap(), "Shop");
    let picture = Document::parse(&svg).unwrap();
    let bars = marks(&picture);

    let (origin, unit) = (number(bars[0].1, "x"), number(bars[0].1, "width") / 2.0);
    let spans: Vec<_> = (bars.iter())
        .map(|&(_, bar)| [number(bar, "x") - origin, number(bar, "width")])
        .map(|pixels| pixels.map(|pixels| (pixels / unit * 100.0).round() / 100.0))
        .collect();
    assert_eq!(spans, [[0.0, 2.0], [2.0, 1.0], [2.0, 4.0], [6.0, 4.0]]);

    let critical: Vec<_> = bars.iter().map(|(details, _)| details.contains("critical")).collect();
    assert_eq!(critical, [true, false, true, true]);
    assert_eq!(
        bars[3].0,
        "Node lathe-desk-1\nJob desk\nMachine lathe\nTakes 3\nDue at 8\nRuns from 6 to 10\n\
         Includes a setup of 1\nLate by 2\nOn the critical path"
    );
}

#[test]
fn an_unfinished_schedule_has_only_its_scheduled_nodes() {
    let problem = shop([operation("a", "saw", 2), operation("a", "lathe", 4)]);
    let mut so_far = Scheduler::new(&problem);
    so_far.place(so_far.ready()[0]).unwrap();
    let svg = gantt(&problem, so_far.table(), "Shop");
    assert_eq!(marks(&Document::parse(&svg).unwrap()).len(), 1);
    assert!(svg.contains("1 of 2 nodes") && !svg.contains("Critical path"));
}

#[test]
fn a_histogram_counts_every_sample_once() {
    let problem = Recipe::new(Shape::JobShop, 6, 6).generate().unwrap();
    let svg = study("Shop", &problem, &[0.0, 1.0], 700).distribution();
    let picture = Document::parse(&svg).unwrap();
    for bias in ["p = 0", "p = 1"] {
        let lines =
            marks(&picture).into_iter().map(|(details, _)| details.lines().collect::<Vec<_>>());
        let count = |lines: Vec<&str>| lines[2].split(' ').next().unwrap().parse::<u64>().unwrap();
        assert_eq!(lines.filter(|lines| lines[1] == bias).map(count).sum::<u64>(), 700);
    }
}

#[test]
fn the_graph_has_every_node_and_arc_and_no_two_nodes_share_a_place() {
    let problem = Recipe::new(Shape::Complex, 6, 12).generate().unwrap();
    let page = study("Shop", &problem, &[0.0], 10).report().unwrap();
    let graph = &picture(&page, "Graph of the orderings");

    let arcs = graph.descendants().filter(|node| node.attribute("class") == Some("arc"));
    assert_eq!(arcs.count(), problem.arcs().count());
    let marks = marks(graph);
    let place = |node| {
        let name = format!("Node {}\n", problem.node(node).name);
        let &(_, shape) = marks.iter().find(|(details, _)| details.starts_with(&name)).unwrap();
        (number(shape, "x") as u64, number(shape, "y") as u64)
    };
    assert_eq!(problem.ids().map(place).collect::<std::collections::HashSet<_>>().len(), 72);
    assert!(problem.arcs().all(|(earlier, later)| place(earlier).0 < place(later).0));
}

#[test]
fn any_name_stays_text() {
    for (name, shown) in [
        ("<script>", "<script>"),
        ("</script><img src=x>", "</script><img src=x>"),
        ("=1+1", "=1+1"),
        ("]]>--> \"&amp;'", "]]>--> \"&amp;'"),
        ("{{ 7*7 }}", "{{ 7*7 }}"),
        ("旋盤 مخرطة", "旋盤 مخرطة"),
        ("a\0b\x1b[2J\n", "a␀b␛[2J␊"),
        ("\u{202e}\u{9b}\u{ffff}", "���"),
    ] {
        let mut named = operation(name, name, 5);
        named.name = Some(name);
        let problem = shop([named, operation("other", name, 3)]);
        let study = study(name, &problem, &[0.0, 1.0], 5);
        let (svg, page) = (study.gantt(), study.report().unwrap());

        let details = format!("Node {shown}\nJob {shown}\nMachine {shown}\n");
        assert!(
            marks(&Document::parse(&svg).unwrap()).iter().any(|mark| mark.0.starts_with(&details))
        );
        let distribution = study.distribution();
        assert!(
            Document::parse(&distribution).unwrap().descendants().any(|n| n.text() == Some(shown))
        );

        assert_eq!(pictures(&page).len(), 10, "{name}");
        let tags = ["<script", "</script", "<img"].map(|tag| page.matches(tag).count());
        assert_eq!(tags, [1, 1, 0], "{name}");
        for text in [page, study.text()] {
            assert!(
                !text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
                "{name}"
            );
        }
    }
}

/// Problems of no time at all, and of nearly the most that there can be.
fn extremes() -> [Problem; 4] {
    let late = |job, machine, time| {
        let mut operation = operation(job, machine, time);
        operation.release = Time::MAX - Time::new(100);
        operation
    };
    [
        shop([operation("a", "m", 0)]),
        shop([operation("a", "m", Time::MAX.ticks())]),
        shop([late("a", "m", 3), late("a", "n", 5), late("b", "n", 2), late("b", "m", 1)]),
        shop(
            [("a", "m"), ("a", "n"), ("b", "n"), ("b", "m")].map(|(j, m)| operation(j, m, 1 << 60)),
        ),
    ]
}

#[test]
fn problems_at_the_extremes_have_finite_pictures() {
    for problem in extremes() {
        for samples in [1, 200] {
            let page = study("Shop", &problem, &[0.0, 1.0], samples).report().unwrap();
            assert_finite(&page);
        }
    }
}

#[test]
fn a_large_problem_has_a_small_report_that_says_what_is_left_out() {
    let problem = Recipe::new(Shape::JobShop, 300, 150).generate().unwrap();
    let biases: Vec<_> = (0..9).map(|ninths| f64::from(ninths) / 9.0).collect();
    let page = study("Shop", &problem, &biases, 2).report().unwrap();
    assert!(page.len() < 3_000_000, "{} bytes", page.len());
    for note in [
        "Only the first 100 of 150 machines",
        "not single nodes",
        "Only the first 2,500 of 45,000 nodes",
        "Only the first 8 of 9 biases",
        "The step-through is left out",
        "does not fit the 704",
    ] {
        assert!(page.contains(note), "{note}");
    }
}

#[test]
fn the_cycle_figure_keeps_to_its_budget_and_says_what_it_left_out() {
    // Nearly all of these are ready at every step, and this rule looks at each of them.
    let jobs: Vec<_> = (0..2500).map(|job| job.to_string()).collect();
    let problem = shop(jobs.iter().map(|job| operation(job, "saw", 3)));
    let mut plan = Plan::default();
    plan.rule = Rule::EarliestStart;
    let tally = Sampler::new(&problem, &plan).sample(0..1);
    let biases = [0.0, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 1.0];
    let tallies = biases.map(|p| (Bias::new(p).unwrap(), tally.clone()));
    let study = Study::new("Shop", &problem, &plan, Analysis::new(&problem, tallies).unwrap());
    let page = study.report().unwrap();
    assert!(page.contains("nodes a second at p = 0."));
    assert!(page.contains("over 12,500,000 cycles at p = 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 1."));
}
