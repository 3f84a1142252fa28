//! The report on a solution.

use minijinja::context;
use sched704_solver::Objective;

use super::views::{self, HALF_WIDTH, figure};
use super::{fact, render};
use crate::Solved;
use crate::loads::share;
use crate::picture::{deliveries, gantt, loads, progress};
use crate::words::{self, grouped};

pub(crate) fn of_solved(solved: &Solved<'_>) -> String {
    let Solved { problem, solution, .. } = *solved;
    let makespan = solved.makespan();

    let mut facts = vec![fact(solved.show(solution.value), solved.measure())];
    facts.push(match solution.value.gap(solution.lower_bound) {
        _ if solution.is_optimal() => fact("Optimal".into(), "none is better"),
        gap => {
            let gap =
                gap.map_or(String::new(), |gap| format!(", a gap of {}", words::percent(gap)));
            fact(solved.show(solution.lower_bound), &format!("lower bound{gap}"))
        }
    });
    if solution.objective != Objective::Makespan {
        facts.push(fact(solved.show(makespan.into()), "schedule time"));
    }
    if !solved.deliveries.is_empty() {
        let [late, all] = [solved.late_jobs(), solved.deliveries.len()].map(grouped);
        facts.push(fact(format!("{late} of {all}"), "jobs late"));
    }
    let bottleneck = words::clip(problem.machine_name(solved.bottleneck()), 20);
    facts.push(fact(
        words::percent(share(solved.loads[0].busy, makespan)),
        &format!("load on {}", words::named("machine", &bottleneck)),
    ));

    let due_times = |width| {
        figure(
            deliveries::draw(problem, &solved.deliveries, width),
            "Each job against its due time",
            "The latest job is first. A bar runs from the job’s start until it is done. A job \
             with several due times is shown against the one that it meets worst.",
        )
    };
    let content = context! {
        title => &solved.name,
        size => words::size(problem),
        made_by => &solved.made_by,
        facts,
        summary => solved.summary().join(" "),
        schedule => views::schedule(problem, &solution.table, "The best schedule found"),
        due_times => (!solved.deliveries.is_empty())
            .then(|| context! { wide => due_times(gantt::WIDTH), for_phone => due_times(HALF_WIDTH) }),
        loads => figure(
            loads::draw(problem, &solved.loads, makespan, HALF_WIDTH),
            "The load on each machine",
            "A bottleneck that is nearly always busy sets the schedule time. If all the machines \
             are often idle, it is set by the order of each job’s work.",
        ),
        search => solved.search(),
        progress => (solution.moves > 0).then(|| figure(
            progress::draw(solution, problem.scale(), solved.measure(), HALF_WIDTH),
            "Best so far, against effort",
            "Each dot is a schedule that beat all before it. The best possible lies between the \
             last dot and the lower bound.",
        )),
    };
    render("solved.html", content)
}
