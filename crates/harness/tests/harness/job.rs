//! The job deck, booted on our 704 from its cards.

use heller::{Plan, Problem, Scale, Time, reference};
use ibm704::media::{Card, Deck};
use ibm704::{CoreSize, Installation, LoadButton, Machine};
use sched704_harness::{Error, Job, random_case};

use crate::util::{biased, complex, figure_3, read};

fn boot(deck: &Deck) -> String {
    let (mut machine, mut room) = (Machine::new(CoreSize::K32), Installation::new());
    room.add_cards(deck);
    machine.press_load(LoadButton::Cards, &mut room).unwrap();
    let stop = machine.run_with(&mut room, 500_000_000);
    assert!(stop.is_halt(), "{stop}");
    room.finish();
    assert_eq!(room.late_copies(), 0, "a real reader or printer would have lost words");
    room.take_printed()
}

/// Checks every figure of the printout against the native reference.
#[track_caller]
fn assert_prints_the_native_result(problem: &Problem, plan: &Plan, samples: u64) {
    let job = Job::new(problem, plan, samples, "Test").unwrap();
    assert!(asm704::assemble(job.source()).unwrap().warnings().is_empty());
    let printed = boot(&job.deck());
    let lines = printed.lines().filter(|line| !line.starts_with("----"));
    let mut lines = lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    let mut expect = |line: String| assert_eq!(lines.next(), Some(line), "{plan:?}\n{printed}");

    let tally = reference::sample(problem, plan, 0..samples);
    let best = tally.best().unwrap();
    let table = reference::schedule(problem, plan, best.sample);
    let show = |time| problem.scale().show(time);
    let name = |node: heller::NodeId| match job.keeps_names() {
        true => problem.node(node).name.to_uppercase(),
        false => (node.index() + 1).to_string(),
    };
    expect("TEST".into());
    expect("Q1 Q2 Q3 Q4 Q5 Q6 Q7".into());
    for node in problem.ids() {
        let (row, mut q2) =
            (table.row(node), problem.successors(node).iter().map(|&next| name(next)));
        let first = q2.next().map(|name| name + " ").unwrap_or_default();
        let [q4, q6, q7] = [problem.node(node).time, row.q6, row.q7].map(show);
        expect(format!("{} {first}-1 {q4} {} {q6} {q7}", name(node), row.q5));
        q2.for_each(&mut expect);
    }
    expect(format!("SAMPLES {samples}"));
    expect(format!("BEST SAMPLE {}", best.sample));
    expect(format!("MINIMUM {}", show(best.time)));
    expect(format!("MAXIMUM {}", show(tally.max().unwrap())));
    let hundredths = Scale::new(problem.scale().decimals() + 2).unwrap();
    for (caption, ticks) in [("MEAN ", tally.mean()), ("STANDARD DEVIATION ", tally.sd())] {
        let figure: f64 = lines.next().unwrap().strip_prefix(caption).unwrap().parse().unwrap();
        let error = figure * hundredths.ticks_per_unit() as f64 - ticks.unwrap_or(0.0) * 100.0;
        assert!(error.abs() <= 0.51, "{caption}{figure} against {ticks:?}");
    }
    assert_eq!(lines.collect::<Vec<_>>(), [format!("SCHEDULE TIME {}", show(best.time))]);
}

#[test]
fn the_papers_example_prints_figure_8() {
    insta::assert_snapshot!(boot(
        &Job::new(&figure_3(), &biased(0.0), 100, "Figure 3").unwrap().deck()
    ));
}

#[test]
fn the_printout_is_the_native_result() {
    for p in [0.0, 0.5, 1.0] {
        assert_prints_the_native_result(&complex(), &biased(p), 50);
    }
    let cases = (0..45).map(|number| (number, random_case(3, number)));
    for (number, (problem, plan)) in
        cases.filter(|(_, (problem, _))| problem.horizon() < Time::new(1 << 20))
    {
        let plan = plan.with_bias(biased((number % 3) as f64 / 2.0).bias);
        assert_prints_the_native_result(&problem, &plan, 1 + number % 7);
    }
}

#[test]
fn decimals_great_times_and_every_character_print() {
    let table =
        "node,job,machine,time\na+b-c*d/e=f,1,M,0.05\n($9.0)'z,1,N,12.5\nw,2,N,1\nx,2,M,0\n";
    assert_prints_the_native_result(&read(table), &biased(0.0), 30);
    let table = "job,machine,time\n1,M,4000000\n1,N,4000001\n2,N,4000002\n2,M,4000004\n";
    assert_prints_the_native_result(&read(table), &biased(0.0), 70);
}

#[test]
fn nodes_are_numbered_if_the_716_cannot_tell_their_names() {
    for names in [["a", "A"], ["a", "\u{e9}"], ["a", "twelve-chars"]] {
        let problem =
            read(&format!("node,job,machine,time\n{},1,M,1\n{},1,M,2\n", names[0], names[1]));
        assert!(!Job::new(&problem, &biased(0.0), 1, "").unwrap().keeps_names());
        assert_prints_the_native_result(&problem, &biased(0.0), 1);
    }
}

/// The printout of the paper's example, with its data cards edited.
fn repunched(edit: impl FnOnce(&mut Vec<String>)) -> String {
    let job = Job::new(&figure_3(), &biased(1.0), 5, "Figure 3").unwrap();
    let (whole, mut data) = (job.deck(), job.data_cards().to_vec());
    let mut deck: Deck =
        whole.cards()[..whole.cards().len() - data.len()].iter().cloned().collect();
    edit(&mut data);
    deck.extend(data.iter().map(|line| Card::from_text(line).unwrap()));
    boot(&deck)
}

fn with_field(card: usize, field: usize, text: &str) -> String {
    repunched(|data| {
        data[card - 1].replace_range(field * 12 - 12..field * 12, &format!("{text:>12}"))
    })
}

#[test]
fn the_problem_really_comes_from_the_cards() {
    // Node 323 starts at 6 and is last, so with a time of 50 the schedule ends at 56.
    assert!(with_field(11, 3, "50").ends_with("SCHEDULE TIME 56\n"));
}

#[test]
fn a_wrong_card_is_reported_and_nothing_is_scheduled() {
    let faults = [
        (2, 1, "0"),
        (3, 2, "4"),
        (3, 3, "1X"),
        (3, 3, "-1"),
        (4, 3, "32767"),
        (4, 3, "999999999999"),
        (4, 5, "10"),
    ];
    let printouts = faults.map(|(card, field, text)| (card, with_field(card, field, text)));
    for (card, printed) in printouts.into_iter().chain([(11, repunched(|data| data.truncate(10)))])
    {
        assert!(printed.contains(&format!("DATA CARD {card} IS MISSING, MISPUNCHED")), "{printed}");
        assert!(!printed.contains("SCHEDULE TIME"));
    }
}

#[test]
fn what_would_overflow_the_statistics_is_refused() {
    let problem = read("job,machine,time\n1,M,1000000\n");
    assert!(Job::new(&problem, &biased(0.0), 16_000, "").is_ok());
    assert!(Job::new(&problem, &biased(0.0), 17_000, "").unwrap_err().is_refusal());
    assert_eq!(Job::new(&figure_3(), &biased(0.0), 1_000_001, "").unwrap_err(), Error::SampleCount);
}
