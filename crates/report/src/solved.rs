//! The solver's result, in a planner's words and pictures. None of this is the paper's.

use heller::{MachineId, Problem, Time};
use sched704_solver::{Cost, Ending, Objective, Solution};

use crate::deadlines::Delivery;
use crate::loads::{self, Load};
use crate::picture::gantt::{self, Gantt};
use crate::{page, words};

/// A problem, and the best schedule that a search found for it.
///
/// ```
/// use heller::{Recipe, Shape};
/// use sched704_report::Solved;
/// use sched704_solver::Search;
///
/// let problem = Recipe::new(Shape::JobShop, 5, 4).generate()?;
/// let solution = Search::new(&problem).moves(Some(1000)).run()?;
/// let solved = Solved::new("My shop", &problem, &solution);
///
/// assert!(solved.text().contains("The bottleneck is"));
/// assert!(solved.report().contains("<h1>My shop</h1>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solved<'a> {
    pub(crate) name: String,
    pub(crate) problem: &'a Problem,
    pub(crate) solution: &'a Solution,
    pub(crate) made_by: String,
    pub(crate) loads: Vec<Load>,
    pub(crate) deliveries: Vec<Delivery>,
}

impl<'a> Solved<'a> {
    /// The solution of the problem called `name`, which is shown without any folders.
    pub fn new(name: &str, problem: &'a Problem, solution: &'a Solution) -> Self {
        Self {
            name: words::name(words::without_folders(name)),
            problem,
            solution,
            made_by: String::new(),
            loads: Load::all(problem, &solution.table),
            deliveries: Delivery::all(problem, &solution.table),
        }
    }

    /// Heads the report with a sentence on how the solution was made, such as its seed.
    #[must_use]
    pub fn made_by(self, sentence: &str) -> Self {
        Self { made_by: sentence.into(), ..self }
    }

    /// The machine that is busy for longest, setups included. Of several, it is the first.
    pub fn bottleneck(&self) -> MachineId {
        self.loads[0].machine
    }

    /// How long the schedule takes, how far from the best it can be, which jobs are late and which
    /// machine is the bottleneck, as text for a terminal.
    pub fn text(&self) -> String {
        self.summary().join("\n") + "\n"
    }

    /// The Gantt chart, as an SVG file.
    pub fn gantt(&self) -> String {
        let chart = Gantt::new(self.problem, &self.solution.table, gantt::WIDTH);
        chart.draw().file(&self.name, &self.result().join("\n"))
    }

    /// The whole report, as one HTML file.
    pub fn report(&self) -> String {
        page::of_solved(self)
    }

    /// A few sentences that say all that matters.
    pub(crate) fn summary(&self) -> Vec<String> {
        let mut sentences = self.result();
        sentences.extend(self.lateness());
        sentences.push(format!(
            "The bottleneck is {}, which is busy for {}, or {} of the time.",
            words::named("machine", self.problem.machine_name(self.bottleneck())),
            self.show(self.loads[0].busy.into()),
            words::percent(loads::share(self.loads[0].busy, self.makespan())),
        ));
        sentences
    }

    /// What was reached, and how good that is known to be.
    fn result(&self) -> Vec<String> {
        let &Solution { objective, value, lower_bound, .. } = self.solution;
        let takes = format!("The schedule takes {}", self.show(self.makespan().into()));
        let (reached, better, worse) = match objective {
            Objective::Makespan => (format!("{takes}."), "be shorter", "longer"),
            _ => (
                format!("{takes}, and its {} is {}.", self.measure(), self.show(value)),
                "have less",
                "more",
            ),
        };
        let quality = if self.solution.is_optimal() {
            format!("That is optimal: no schedule can {better}.")
        } else {
            format!(
                "No schedule can {better} than {}, so this one is at most {}{} {worse} than the best possible.",
                self.show(lower_bound),
                self.show(Cost::new(value.ticks().saturating_sub(lower_bound.ticks()))),
                value
                    .gap(lower_bound)
                    .map_or(String::new(), |gap| format!(" ({})", words::percent(gap))),
            )
        };
        vec![reached, quality]
    }

    fn lateness(&self) -> Option<String> {
        let (latest, jobs) = (self.deliveries.first()?, self.deliveries.len());
        let job = words::named("job", self.problem.job_name(self.problem.node(latest.node).job));
        let by = self.show((latest.finish - latest.due).into());
        let of_all = format!("Of {} with a due time", words::count(jobs, "job"));
        Some(match self.late_jobs() {
            0 if latest.finish == latest.due => format!("{of_all}, none is late."),
            0 => format!(
                "{of_all}, none is late, and each has at least {} to spare.",
                self.show((latest.due - latest.finish).into())
            ),
            1 => format!("{of_all}, 1 is late: {job}, by {by}."),
            late => {
                let tardiness = |job: &Delivery| i128::from((job.finish - job.due).ticks());
                format!(
                    "{of_all}, {} are late, by {} in all. The latest is {job}, by {by}.",
                    words::grouped(late),
                    self.show(Cost::new(self.deliveries.iter().map(tardiness).sum()))
                )
            }
        })
    }

    /// What the search gained, and why it ended.
    pub(crate) fn search(&self) -> String {
        let &Solution { value, sampled, moves, ending, .. } = self.solution;
        let (start, moves) = (self.show(sampled), words::count(moves, "move"));
        let gain = if value < sampled {
            format!("and {moves} brought that down to {}", self.show(value))
        } else {
            format!("and {moves} found no better")
        };
        let ending = match ending {
            _ if self.solution.is_optimal() => "No search could do better.",
            Ending::Settled => "The search ended when it had long stopped improving.",
            Ending::Stopped => "The search was interrupted, and a longer one may do better.",
            _ => "A longer search may do better.",
        };
        match self.solution.moves {
            0 => format!("No move was made. {ending}"),
            _ => {
                format!("The search began from a {} of {start}, {gain}. {ending}", self.measure())
            }
        }
    }

    /// What was minimised, in words.
    pub(crate) fn measure(&self) -> &'static str {
        match self.solution.objective {
            Objective::Makespan => "schedule time",
            Objective::MaxLateness => "greatest lateness",
            Objective::TotalTardiness => "total tardiness",
            other => other.name(),
        }
    }

    pub(crate) fn makespan(&self) -> Time {
        self.solution.table.makespan()
    }

    pub(crate) fn late_jobs(&self) -> usize {
        self.deliveries.partition_point(Delivery::is_late)
    }

    pub(crate) fn show(&self, cost: Cost) -> String {
        cost.show(self.problem.scale()).to_string()
    }
}
