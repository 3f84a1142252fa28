//! The Gantt chart: a lane for each machine, and a bar for each node.

use heller::{JobId, MachineId, NodeId, Problem, Table, Time};

use super::axis::{AXIS_HEIGHT, TimeAxis};
use super::nodes::{self, COLOURS};
use super::svg::{Canvas, Picture, Point, text_width};
use crate::deadlines::deadline;
use crate::sort::sorted;
use crate::words::{self, grouped};

/// The usual width of the chart, in pixels.
pub(crate) const WIDTH: f64 = 1000.0;
/// Machines past this many are left out.
const MAX_LANES: usize = 100;
/// With more nodes than this, a lane shows only when its machine is busy.
const MAX_BARS: usize = 5000;
/// The most that an enlarged chart is stretched.
const MAX_ENLARGEMENT: f64 = 8.0;
/// A label is not cut to fewer columns than this.
const SHORTEST_CUT: usize = 7;
/// The room between a bar and the edge of its lane.
const INSET: f64 = 4.0;

/// What is written on the bars.
#[derive(Clone, Copy)]
enum Labels {
    Nodes,
    Jobs,
    /// So few would fit that they would only be clutter.
    None,
}

/// A chart, laid out.
#[derive(Clone)]
pub(crate) struct Gantt<'a> {
    problem: &'a Problem,
    table: &'a Table,
    lanes: Vec<(MachineId, Vec<NodeId>)>,
    critical_path: Vec<NodeId>,
    /// The order in which the nodes were scheduled, if a page is to reveal them one by one.
    steps: &'a [NodeId],
    axis: TimeAxis,
    left: f64,
    width: f64,
    lane_height: f64,
}

impl<'a> Gantt<'a> {
    pub(crate) fn new(problem: &'a Problem, table: &'a Table, width: f64) -> Self {
        let mut orders = table.machine_orders(problem);
        let lanes: Vec<_> = (nodes::machines(problem).into_iter().take(MAX_LANES))
            .map(|machine| (machine, std::mem::take(&mut orders[machine.index()])))
            .collect();
        let names = lanes.iter().map(|&(machine, _)| text_width(&lane_name(problem, machine)));
        let left = 36.0 + names.fold(0.0, f64::max);
        // Lanes with no bars to label can be thinner.
        let bars: usize = lanes.iter().map(|(_, order)| order.len()).sum();
        let thinnest = if bars <= MAX_BARS { 26.0 } else { 16.0 };
        let finished = table.rows().iter().all(|row| row.is_scheduled());
        Self {
            problem,
            table,
            critical_path: if finished { table.critical_path(problem) } else { Vec::new() },
            steps: &[],
            axis: time_axis(problem, table, left, width),
            left,
            width,
            lane_height: (400.0 / lanes.len() as f64).round().clamp(thinnest, 44.0),
            lanes,
        }
    }

    /// The same chart in another width.
    pub(crate) fn resized(&self, width: f64) -> Self {
        Self { width, axis: time_axis(self.problem, self.table, self.left, width), ..self.clone() }
    }

    /// Tags each bar with the step at which this order places it.
    pub(crate) fn in_steps(self, steps: &'a [NodeId]) -> Self {
        Self { steps, ..self }
    }

    /// A wider chart in which most bars hold their job's name, if most of this one's do not.
    pub(crate) fn enlarged(&self) -> Option<Self> {
        let job = |node| self.problem.job_name(self.problem.node(node).job);
        let factors = self.bars().take(MAX_BARS).map(|node| self.stretch_for(node, job(node)));
        let factors: Vec<_> = factors.filter(|factor| factor.is_finite()).collect();
        // Positive floats are in the order of their bits.
        let factors = sorted(&factors, &|factor| factor.to_bits().into());
        let factor = factors.get(factors.len() * 3 / 4)?.min(MAX_ENLARGEMENT);
        (self.has_bars() && factor > 1.3).then(|| self.resized(self.width * factor))
    }

    fn bars(&self) -> impl Iterator<Item = NodeId> {
        self.lanes.iter().flat_map(|(_, order)| order.iter().copied())
    }

    fn has_bars(&self) -> bool {
        self.bars().nth(MAX_BARS).is_none()
    }

    /// Where a node's bar begins and ends.
    fn span(&self, node: NodeId) -> (f64, f64) {
        let row = self.table.row(node);
        (self.axis.at(row.q6), self.axis.at(row.q7))
    }

    /// How many times wider a node's bar must be to hold this label.
    fn stretch_for(&self, node: NodeId, label: &str) -> f64 {
        let (start, end) = self.span(node);
        (text_width(&words::name(label)) * 6.0 / 7.0 + 2.0) / (end - start)
    }

    /// A bar's label, if it fits.
    fn label(&self, id: NodeId, labels: Labels) -> Option<String> {
        let node = self.problem.node(id);
        let label = match labels {
            Labels::Nodes => &node.name,
            Labels::Jobs => self.problem.job_name(node.job),
            Labels::None => return None,
        };
        let (start, end) = self.span(id);
        let columns = ((end - start) / text_width("x")) as usize;
        match labels {
            _ if self.stretch_for(id, label) <= 1.0 => Some(words::name(label)),
            // The start of a job's name says more than none, and the key has the rest.
            Labels::Jobs if columns >= SHORTEST_CUT => Some(words::clip(label, columns)),
            _ => None,
        }
    }

    fn labels(&self) -> Labels {
        let bars = || self.bars().take(MAX_BARS);
        let fitting = |labels| bars().filter_map(|node| self.label(node, labels)).count();
        if fitting(Labels::Nodes) == bars().count() {
            Labels::Nodes
        } else if self.problem.job_count() <= COLOURS || 4 * fitting(Labels::Jobs) >= bars().count()
        {
            Labels::Jobs
        } else {
            Labels::None
        }
    }

    pub(crate) fn draw(&self) -> Picture {
        let mut canvas = Canvas::default();
        let bottom = self.lanes.len() as f64 * self.lane_height;
        let top_of = |lane: usize| lane as f64 * self.lane_height;
        for (lane, &(machine, _)) in self.lanes.iter().enumerate() {
            if lane % 2 == 0 {
                canvas.rect("lane", (24.0, top_of(lane)), (self.width - 24.0, self.lane_height));
            }
            let at = (self.left - 8.0, top_of(lane) + self.lane_height / 2.0);
            canvas.text("end", at, &lane_name(self.problem, machine));
        }
        canvas.upright_text((8.0, (bottom / 2.0).max(28.0)), "Machine");
        self.axis.draw_across(&mut canvas, (0.0, bottom), "Time");

        let (has_bars, labels) = (self.has_bars(), self.labels());
        let mut critical = vec![false; self.table.rows().len()];
        for node in &self.critical_path {
            critical[node.index()] = true;
        }
        for (lane, (_, order)) in self.lanes.iter().enumerate() {
            if has_bars {
                for node in order {
                    self.bar(&mut canvas, *node, top_of(lane), labels, critical[node.index()]);
                }
                self.due_times(&mut canvas, order, top_of(lane));
            } else {
                self.busy_stretches(&mut canvas, order, top_of(lane));
            }
        }
        self.path_line(&mut canvas);
        let height = self.legend(&mut canvas, bottom + AXIS_HEIGHT + 14.0, labels);
        canvas.finish("Gantt chart", (self.width, height), self.omitted())
    }

    fn bar(&self, canvas: &mut Canvas, id: NodeId, top: f64, labels: Labels, critical: bool) {
        let node = self.problem.node(id);
        let mut details = nodes::details(self.problem, id, Some(self.table));
        details.extend(critical.then(|| "On the critical path".into()));

        let (start, end) = self.span(id);
        let (corner, height) = ((start, top + INSET), self.lane_height - 2.0 * INSET);
        let edge = if end - start < 3.0 { "borderless" } else { "bar" };
        canvas.group(&self.data(id), &details, &|canvas| {
            let class = format!("{edge} {}", nodes::colour(node.job));
            canvas.rect(&class, corner, ((end - start).max(1.0), height));
            let setup = self.axis.length(self.table.setup(self.problem, id).ticks() as f64);
            if setup > 0.0 {
                canvas.rect("setup", corner, (setup, height));
            }
            if let Some(label) = self.label(id, labels) {
                // It keeps clear of a setup, where there is room.
                let spare = (end - start - text_width(&label) - 4.0).max(0.0);
                let centre =
                    ((start + end + setup.min(spare)) / 2.0, top + self.lane_height / 2.0 - 0.5);
                let roomy = self.stretch_for(id, &label) < 0.8 && height > 24.0;
                let class = if roomy { "middle" } else { "small middle" };
                canvas.text(class, centre, &label);
            }
        });
    }

    /// Joins bars that are less than two pixels apart, which bounds their number.
    fn busy_stretches(&self, canvas: &mut Canvas, order: &[NodeId], top: f64) {
        let mut stretches: Vec<(f64, f64)> = Vec::new();
        for (start, end) in order.iter().map(|&node| self.span(node)) {
            match stretches.last_mut() {
                Some(last) if start - last.1 < 2.0 => last.1 = end,
                _ => stretches.push((start, end)),
            }
        }
        for (start, end) in stretches {
            let size = ((end - start).max(0.5), self.lane_height - 2.0 * INSET);
            canvas.rect("busy", (start, top + INSET), size);
        }
    }

    /// The critical path, as a line under its bars that steps from lane to lane.
    fn path_line(&self, canvas: &mut Canvas) {
        let Some(path) = self.drawn_path() else { return };
        let mut levels = vec![0.0; self.problem.machine_count()];
        for (lane, (machine, _)) in self.lanes.iter().enumerate() {
            levels[machine.index()] = (lane + 1) as f64 * self.lane_height - INSET + 0.5;
        }
        let mut points: Vec<Point> = Vec::new();
        for &node in path {
            let (start, end) = self.span(node);
            let y = levels[self.table.assignment(self.problem, node).machine.index()];
            match points.last_mut() {
                Some(last) if last.1 == y => last.0 = end,
                // A visit to a lane that is too short to see.
                Some(last) if end - last.0 < 0.5 => {}
                Some(&mut (x, _)) => points.extend([(x, y), (end, y)]),
                None => points.extend([(start, y), (end, y)]),
            }
        }
        let last_step = [("step", self.steps.len())];
        canvas.group(if self.steps.is_empty() { &[] } else { &last_step }, &[], &|canvas| {
            canvas.polyline("critical thin", &points);
            for along in points.chunks(2) {
                canvas.polyline("critical", along);
            }
        });
    }

    /// The critical path, unless the schedule is unfinished or some lanes are left out.
    pub(crate) fn drawn_path(&self) -> Option<&[NodeId]> {
        let whole =
            !self.critical_path.is_empty() && self.lanes.len() == self.problem.machine_count();
        whole.then_some(&self.critical_path)
    }

    /// A node's due time, unless it is after the end of the chart.
    fn due(&self, node: NodeId) -> Option<Time> {
        deadline(self.problem, node).filter(|&due| self.axis.reaches(due))
    }

    /// Marks the due times, and the work done after them, along the upper edge of a lane's bars.
    fn due_times(&self, canvas: &mut Canvas, order: &[NodeId], top: f64) {
        for &node in order {
            let Some(due) = self.due(node) else { continue };
            let (x, y, (start, end)) = (self.axis.at(due), top + INSET, self.span(node));
            canvas.group(&self.data(node), &[], &|canvas| {
                if self.table.row(node).q7 > due {
                    canvas.line("late", (x.max(start).min(end - 2.0), y), (end, y));
                }
                canvas.due_time(nodes::colour(self.problem.node(node).job), (x, y));
            });
        }
    }

    /// What the page's script knows of a node.
    fn data(&self, node: NodeId) -> Vec<(&'static str, usize)> {
        let mut data = vec![("job", self.problem.node(node).job.index())];
        data.extend(self.steps.iter().position(|&step| step == node).map(|at| ("step", at + 1)));
        data
    }

    /// Draws the key from `top` down, and returns where it ends.
    fn legend(&self, canvas: &mut Canvas, top: f64, labels: Labels) -> f64 {
        let mut keys: Vec<(&str, String)> = Vec::new();
        if self.drawn_path().is_some() {
            keys.push(("critical", "Critical path".into()));
        }
        let jobs = self.problem.job_count();
        if !self.has_bars() {
            keys.push(("busy", "Machine busy".into()));
        } else {
            if self.bars().any(|node| self.table.setup(self.problem, node) > Time::ZERO) {
                keys.push(("setup", "Setup".into()));
            }
            let due = |node| self.due(node).map(|due| self.table.row(node).q7 > due);
            if let Some(late) = self.bars().filter_map(due).max() {
                keys.push(("due", "Due time".into()));
                keys.extend(late.then(|| ("late", "Late".into())));
            }
            if jobs <= COLOURS {
                keys.extend((0..jobs).map(JobId::new).map(|job| {
                    (nodes::colour(job), words::titled("Job", self.problem.job_name(job)))
                }));
            } else {
                let labels = match labels {
                    Labels::Nodes => "Labels name the node. ",
                    Labels::Jobs => "Labels name the job. ",
                    Labels::None => "",
                };
                keys.push(("", format!("{labels}Colours repeat every {COLOURS} jobs.")));
            }
        }
        canvas.legend((self.left, top), self.width, &keys)
    }

    fn omitted(&self) -> Vec<String> {
        let machines = self.problem.machine_count();
        let lanes = (machines > MAX_LANES).then(|| {
            format!(
                "Only the first {MAX_LANES} of {} machines are drawn, without the critical path.",
                grouped(machines)
            )
        });
        let bars = (!self.has_bars()).then(|| {
            format!(
                "With over {} nodes, the lanes show when each machine is busy, and not single nodes.",
                grouped(MAX_BARS)
            )
        });
        lanes.into_iter().chain(bars).collect()
    }
}

fn time_axis(problem: &Problem, table: &Table, left: f64, width: f64) -> TimeAxis {
    let overhang = text_width(&words::time(problem.scale(), table.makespan())) / 2.0;
    TimeAxis::new(problem.scale(), (Time::ZERO, table.makespan()), (left, width - overhang - 4.0))
}

fn lane_name(problem: &Problem, machine: MachineId) -> String {
    words::clip(problem.machine_name(machine), 18)
}
