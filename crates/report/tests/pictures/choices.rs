//! Problems in which a node has a choice of machines.

use heller::{Problem, Time};
use roxmltree::Document;

use crate::{marks, number, operation, picture, shop, study};

/// The desk is cut once the chair is glued. By then the router would finish it before the saw.
fn two_cutters() -> Problem {
    let others = [("router", Time::new(2)), ("laser", Time::new(9))];
    let mut cut = operation("desk", "saw", 5);
    (cut.name, cut.alternatives) = (Some("cut"), &others);
    shop([operation("desk", "bench", 4), cut, operation("chair", "saw", 1)])
}

#[test]
fn a_bar_is_on_the_machine_chosen_for_its_time_there() {
    let problem = two_cutters();
    let svg = study("Shop", &problem, &[1.0], 5).gantt();
    let chart = Document::parse(&svg).unwrap();
    let bars = marks(&chart);
    let &(details, cut) = bars.iter().find(|bar| bar.0.starts_with("Node cut")).unwrap();
    assert_eq!(
        details,
        "Node cut\nJob desk\nMachine router\nTakes 2\nWould take 5 on saw, 9 on laser\n\
         Runs from 4 to 6\nOn the critical path"
    );
    assert!((2.0 * number(cut, "width") - number(bars[0].1, "width")).abs() < 0.2);

    let lane =
        chart.descendants().find(|text| text.has_tag_name("text") && text.text() == Some("router"));
    let (top, foot) = (number(cut, "y"), number(cut, "y") + number(cut, "height"));
    assert!((top..foot).contains(&number(lane.unwrap(), "y")));
    // The critical path ends under that bar.
    let path = chart.descendants().find(|line| line.attribute("class") == Some("critical thin"));
    let (_, end) = path.unwrap().attribute("points").unwrap().rsplit_once(',').unwrap();
    assert!((end.parse::<f64>().unwrap() - foot).abs() < 1.0);
}

#[test]
fn the_report_shows_the_choices_and_says_why_it_has_no_cycles() {
    let problem = two_cutters();
    let page = study("Shop", &problem, &[1.0], 5).report().unwrap();
    let graph = picture(&page, "Graph of the orderings");
    let choices = "Node cut\nJob desk\nTakes 5 on saw, 2 on router, 9 on laser";
    assert!(marks(&graph).iter().any(|mark| mark.0 == choices));
    for phrase in [
        "Node cut takes place 1 on machine router, and runs from 4 to 6. Of its 3 machines",
        r#"<mark title="was 2–9">2</mark>"#,
        "there are no cycles to show",
        "choice of machines",
    ] {
        assert!(page.contains(phrase), "{phrase}");
    }
}
