//! The reports, in a real browser.

use super::chromium::Browser;
use super::{ODD_NAMES, odd_problem};
use crate::paper::printed_figure;
use crate::util::Scratch;

fn paper(scratch: &Scratch) -> Browser {
    scratch.run(&["paper", "--samples", "300", "--report", "paper.html"]).text();
    Browser::open(&scratch.path("paper.html"))
}

/// Q3, Q5, Q6 and Q7 of each row on the screen.
fn cells(browser: &mut Browser) -> Vec<[i64; 4]> {
    let number = |text: &String| if text.is_empty() { 0 } else { text.parse().unwrap() };
    let cells = browser.visible(".coverings tbody td.number");
    cells.chunks(5).map(|row| [0, 2, 3, 4].map(|column| number(&row[column]))).collect()
}

#[test]
#[ignore = "needs Debian's chromium"]
fn the_controls_step_from_figure_3_to_figure_8() {
    let scratch = Scratch::new();
    let browser = &mut paper(&scratch);
    let mut step = 0;
    for (figure, nodes) in [(3, 0), (4, 1), (5, 2), (6, 3), (7, 4), (8, 9)] {
        for _ in step..nodes {
            browser.click(".next");
        }
        step = nodes;
        assert_eq!(browser.visible(".story strong"), [format!("Figure {figure}.")]);
        assert_eq!(cells(browser), printed_figure(figure), "Figure {figure}");
        let bars = browser.visible(".stepper svg[aria-label='Gantt chart'] [data-job]");
        assert_eq!(bars.len(), nodes, "Figure {figure}");
    }

    // Node 211 readies 112 at time 4, and itself takes place 2 and runs from 3 to 4.
    browser.click("[aria-label='Figure 7']");
    assert_eq!(browser.visible("mark"), ["0", "4", "-1", "2", "3", "4"]);
    browser.click(".back");
    assert_eq!(cells(browser), printed_figure(6));
    browser.press("ArrowLeft");
    assert_eq!(cells(browser), printed_figure(5));

    browser.resize(360);
    assert_eq!(browser.eval("document.documentElement.scrollWidth <= innerWidth"), true);
    assert_eq!(browser.complaints(), [""; 0]);
}

#[test]
#[ignore = "needs Debian's chromium"]
fn mouse_and_keyboard_show_details_and_odd_names_stay_text() {
    let scratch = Scratch::new();
    scratch.write("odd.csv", odd_problem());
    scratch.run(&["sample", "odd.csv", "--samples", "200", "--report", "odd.html"]).text();
    let browser = &mut Browser::open(&scratch.path("odd.html"));

    browser.hover(".picture [data-job='0'] rect");
    assert!(browser.visible("#tip")[0].contains(&format!("\nJob {}\n", ODD_NAMES[0])));

    browser.eval("document.querySelector('.picture').focus()");
    browser.press("Home");
    let mut seen = String::new();
    for _ in 0..2 * ODD_NAMES.len() {
        seen += &browser.visible("#tip")[0];
        browser.press("ArrowRight");
    }
    for name in ODD_NAMES {
        assert!(seen.contains(&format!("\nJob {name}\n")), "no {name} in {seen}");
    }
    browser.press("Escape");
    assert_eq!(browser.visible("#tip"), [""]);

    assert_eq!(browser.eval("[document.scripts.length, document.images.length].join()"), "1,0");
    assert_eq!(browser.complaints(), [""; 0]);
}

#[test]
#[ignore = "needs Debian's chromium"]
fn a_solution_shows_its_figures_and_details_on_any_screen() {
    let scratch = Scratch::new();
    scratch.write("odd.csv", odd_problem());
    let solve = ["solve", "odd.csv", "--minimise", "total-tardiness", "--moves", "500"];
    scratch.run(&[&solve[..], &["--report", "odd.html"]].concat()).text();
    let browser = &mut Browser::open(&scratch.path("odd.html"));

    // The second machine finishes the five jobs at 5, 8, 11, 14 and 17, and all are due at 10.
    let facts = browser.visible(".facts li");
    assert_eq!(facts[0], "12 total tardiness");
    assert_eq!(facts[2..], ["17 schedule time", "3 of 5 jobs late", "88.2% load on </svg>"]);
    for (picture, marks, detail) in [
        ("Gantt chart", 10, "\nRuns from 0 to 2"),
        ("Jobs against their due times", 5, "\nIt finishes at 17, 7 late"),
        ("Load on each machine", 2, "Machine </svg>\n5 nodes\nBusy for 15\nIdle for 2"),
    ] {
        let shapes = format!("[aria-label='{picture}'] g > rect");
        assert_eq!(browser.visible(&shapes).len(), marks, "{picture}");
        browser.hover(&shapes);
        let tip = browser.visible("#tip");
        assert!(tip[0].contains(detail), "{picture}: {tip:?}");
    }

    browser.resize(360);
    assert_eq!(browser.visible("svg[aria-label='Jobs against their due times']").len(), 1);
    assert_eq!(browser.eval("document.documentElement.scrollWidth <= innerWidth"), true);
    assert_eq!(browser.eval("[document.scripts.length, document.images.length].join()"), "1,0");
    assert_eq!(browser.complaints(), [""; 0]);
}

#[test]
#[ignore = "needs Debian's chromium"]
fn errors_and_requests_would_be_noticed() {
    let scratch = Scratch::new();
    scratch
        .write("bad.html", "<img src=absent.png><script>console.error('said'); thrown()</script>");
    let complaints = Browser::open(&scratch.path("bad.html")).complaints();
    for (event, detail) in [
        ("requestWillBeSent", "absent.png"),
        ("consoleAPICalled", "said"),
        ("exceptionThrown", "thrown"),
    ] {
        let noticed = |text: &String| text.contains(event) && text.contains(detail);
        assert!(complaints.iter().any(noticed), "no {event} in {complaints:#?}");
    }
}
