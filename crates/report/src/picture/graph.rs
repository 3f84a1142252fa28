//! The paper's linear graphs: the technological orderings, and the graph of a schedule.

use std::collections::HashMap;

use heller::{MachineId, NodeId, Problem, Table};

use super::nodes;
use super::svg::{Canvas, Picture, Point, text_width};
use crate::sort::sorted;
use crate::words;

/// Nodes and arcs past these many are left out.
const MAX_NODES: usize = 2500;
const MAX_ARCS: usize = 7500;
/// The most nodes that are labelled by name, and the longest label.
const MAX_NAMED: usize = 400;
const LABEL_COLUMNS: usize = 16;

const ROW: f64 = 48.0;
const NODE_HEIGHT: f64 = 24.0;
/// The least room between two columns, for arcs to turn in.
const GAP: f64 = 22.0;
const ARROW: f64 = 7.0;

/// A place in the grid of the drawing, as (column, row).
type Cell = (usize, usize);

#[derive(Clone, Copy)]
struct Arc {
    from: NodeId,
    to: NodeId,
    /// It is there only because the two nodes share a machine.
    on_machine: bool,
}

/// What holds a cell, so that two arcs share one only if they share an end.
#[derive(Clone, Copy, PartialEq)]
enum Occupant {
    Node,
    ArcsFrom(NodeId),
    ArcsTo(NodeId),
}

/// A graph in bands of rows. Each node stands in the column after the last that it waits for.
pub(crate) struct Graph<'a> {
    problem: &'a Problem,
    /// The nodes that are drawn, each after those that it waits for.
    order: Vec<NodeId>,
    arcs: Vec<Arc>,
    /// The name and the nodes of each band.
    bands: Vec<(String, Vec<NodeId>)>,
    schedule: Option<&'a Table>,
    omitted: Vec<String>,
}

impl<'a> Graph<'a> {
    /// The technological orderings, with a band for each job, as in Figures 1 and 9.
    pub(crate) fn of_orderings(problem: &'a Problem) -> Self {
        let job = |node: NodeId| problem.node(node).job;
        let mut order = problem.topological_order();
        let mut by_job = order.clone();
        // Every job has a node, so no later job is reached.
        by_job.retain(|&node| job(node).index() < MAX_NODES);
        let mut by_job = sorted(&by_job, &|&node| job(node).index() as i128);
        by_job.truncate(MAX_NODES);
        let mut drawn = vec![false; order.len()];
        for node in &by_job {
            drawn[node.index()] = true;
        }
        order.retain(|node| drawn[node.index()]);
        let arcs: Vec<_> = (problem.arcs())
            .filter(|(from, to)| drawn[from.index()] && drawn[to.index()])
            .map(|(from, to)| Arc { from, to, on_machine: false })
            .take(MAX_ARCS)
            .collect();

        let shares =
            [(order.len(), drawn.len(), "nodes"), (arcs.len(), problem.arcs().count(), "arrows")];
        let omitted = shares
            .into_iter()
            .filter_map(|(drawn, all, what)| words::only("first", drawn, all, what));
        let bands = (by_job.chunk_by(|&a, &b| job(a) == job(b)))
            .map(|band| (words::titled("Job", problem.job_name(job(band[0]))), band.to_vec()))
            .collect();
        Self { problem, order, arcs, bands, schedule: None, omitted: omitted.collect() }
    }

    /// A small schedule, built in this order, with a band for each machine, as in Figure 2.
    pub(crate) fn of_schedule(problem: &'a Problem, table: &'a Table, order: &[NodeId]) -> Self {
        let orders = table.machine_orders(problem);
        let on_machines = (orders.iter().flat_map(|order| order.array_windows()))
            .filter(|&&[from, to]| !problem.successors(from).contains(&to))
            .map(|&[from, to]| Arc { from, to, on_machine: true });
        let orderings = problem.arcs().map(|(from, to)| Arc { from, to, on_machine: false });
        let in_use = |machine: &MachineId| !orders[machine.index()].is_empty();
        let band = |machine| {
            (
                words::titled("Machine", problem.machine_name(machine)),
                orders[machine.index()].clone(),
            )
        };
        Self {
            problem,
            order: order.to_vec(),
            arcs: on_machines.chain(orderings).collect(),
            bands: nodes::machines(problem).into_iter().filter(in_use).map(band).collect(),
            schedule: Some(table),
            omitted: Vec::new(),
        }
    }

    /// The cell of each node, and the row at which each band begins and the last one ends.
    fn lay_out(&self) -> (HashMap<NodeId, Cell>, Vec<usize>) {
        let mut awaited: HashMap<_, Vec<_>> = HashMap::new();
        for arc in &self.arcs {
            awaited.entry(arc.to).or_default().push(arc.from);
        }
        let awaited = |node: &NodeId| awaited.get(node).into_iter().flatten();
        let mut columns: HashMap<NodeId, usize> = HashMap::new();
        for node in &self.order {
            columns.insert(*node, awaited(node).map(|from| columns[from] + 1).max().unwrap_or(0));
        }

        let (mut cells, mut edges) = (HashMap::<NodeId, Cell>::new(), vec![0]);
        for (_, band) in &self.bands {
            let top = edges[edges.len() - 1];
            let band =
                sorted(band, &|node| (columns[node] * Problem::MAX_NODES + node.index()) as i128);
            // The column of the latest node in each of the band's rows.
            let mut latest: Vec<usize> = Vec::new();
            for node in band {
                let column = columns[&node];
                // A node keeps to the row of one that it follows, if it can.
                let followed =
                    awaited(&node).filter_map(|from| cells.get(from)?.1.checked_sub(top));
                let vacant = |row: &usize| latest[*row] < column;
                let row = followed.filter(vacant).min().or_else(|| (0..latest.len()).find(vacant));
                let row = row.unwrap_or(latest.len());
                latest.resize(latest.len().max(row + 1), 0);
                latest[row] = column;
                cells.insert(node, (column, top + row));
            }
            edges.push(top + latest.len());
        }
        (cells, edges)
    }

    /// Whether there is room to label nodes by name. Otherwise each is labelled by whichever of its
    /// job and machine its band does not give.
    pub(crate) fn names_nodes(&self) -> bool {
        let fits =
            |&node: &NodeId| words::room(&self.problem.node(node).name) <= LABEL_COLUMNS as f64;
        self.order.len() <= MAX_NAMED && self.order.iter().all(fits)
    }

    /// Draws it, spreading a small graph towards this width.
    pub(crate) fn draw(&self, width: f64) -> Picture {
        let (cells, edges) = self.lay_out();
        let named = self.names_nodes();
        let label = |id| {
            let node = self.problem.node(id);
            let choices = self.problem.alternatives(id).take(LABEL_COLUMNS);
            let label = match self.schedule {
                _ if named => words::name(&node.name),
                Some(_) => words::name(self.problem.job_name(node.job)),
                None => (choices
                    .map(|choice| words::name(self.problem.machine_name(choice.machine))))
                .collect::<Vec<_>>()
                .join("/"),
            };
            words::clip(&label, LABEL_COLUMNS)
        };
        let time = |node| match self.schedule {
            Some(table) => {
                words::time(self.problem.scale(), table.assignment(self.problem, node).time)
            }
            None => words::time_range(self.problem, node),
        };
        let widest = |texts: &mut dyn Iterator<Item = String>| {
            texts.map(|text| text_width(&text)).fold(0.0, f64::max)
        };
        let node_width =
            (widest(&mut self.order.iter().map(|&node| label(node))) * 0.86 + 12.0).max(24.0);
        let left = widest(&mut self.bands.iter().map(|(name, _)| name.clone())) + 20.0;
        let columns = cells.values().map(|&(column, _)| column + 1).max().unwrap_or(1) as f64;
        let least_pitch =
            (node_width + GAP).max(widest(&mut self.order.iter().map(|&node| time(node))));
        let grid = Grid {
            left,
            node_width,
            pitch: ((width - left) / columns).clamp(least_pitch, least_pitch + 50.0),
        };
        let size = (left + columns * grid.pitch, edges[self.bands.len()] as f64 * ROW);

        let mut canvas = Canvas::default();
        for (place, ((name, _), &[top, end])) in
            self.bands.iter().zip(edges.array_windows()).enumerate()
        {
            if place % 2 == 0 {
                canvas.rect("lane", (0.0, top as f64 * ROW), (size.0, (end - top) as f64 * ROW));
            }
            canvas.text("quiet", (8.0, grid.centre((0, top)).1), name);
        }

        // Only a schedule's nodes have a step at which they were placed.
        let step = |node| {
            let place = self.schedule.and_then(|_| self.order.iter().position(|&n| n == node));
            place.map(|place| ("step", place + 1))
        };
        let mut occupants = cells.values().map(|&cell| (cell, Occupant::Node)).collect();
        for arc in &self.arcs {
            let class = if arc.on_machine { "arc dashed" } else { "arc" };
            let route = grid.route(*arc, cells[&arc.from], cells[&arc.to], &mut occupants);
            canvas
                .group(step(arc.to).as_slice(), &[], &|canvas| canvas.arrow(class, &route, ARROW));
        }
        for &id in self.bands.iter().flat_map(|(_, band)| band) {
            let (job, (x, y)) = (self.problem.node(id).job, grid.centre(cells[&id]));
            let data: Vec<_> = [("job", job.index())].into_iter().chain(step(id)).collect();
            canvas.group(&data, &nodes::details(self.problem, id, self.schedule), &|canvas| {
                // The paper draws its first job with circles and its second with squares.
                let radius = if job.index() % 2 == 0 { NODE_HEIGHT / 2.0 } else { 1.0 };
                let class = format!("node {}", nodes::colour(job));
                let corner = (x - node_width / 2.0, y - NODE_HEIGHT / 2.0);
                canvas.rounded(&class, corner, (node_width, NODE_HEIGHT), radius);
                canvas.text("small middle", (x, y - 0.4), &label(id));
                canvas.text("small quiet middle", (x, y - NODE_HEIGHT / 2.0 - 8.0), &time(id));
            });
        }
        let label =
            if self.schedule.is_some() { "Schedule graph" } else { "Graph of the orderings" };
        canvas.finish(label, size, self.omitted.clone())
    }
}

/// Turns cells into pixels.
struct Grid {
    left: f64,
    pitch: f64,
    node_width: f64,
}

impl Grid {
    fn centre(&self, (column, row): Cell) -> Point {
        (self.left + (column as f64 + 0.5) * self.pitch, row as f64 * ROW + 30.0)
    }

    /// The corners of an arc. It changes level only between columns, so it crosses no node.
    fn route(
        &self,
        arc: Arc,
        from: Cell,
        to: Cell,
        occupants: &mut HashMap<Cell, Occupant>,
    ) -> Vec<Point> {
        /// A longer arc is not worth a search for a clear row.
        const LONGEST_IN_A_ROW: usize = 40;
        let half = self.node_width / 2.0;
        let (start, end) = (self.centre(from), self.centre(to));
        let (start, end) = ((start.0 + half, start.1), (end.0 - half, end.1));
        let passed = from.0 + 1..to.0;
        if passed.is_empty() {
            return vec![start, end];
        }
        let mut claim = |row, occupant| {
            let cells = passed.clone().map(|column| (column, row));
            let clear = passed.len() <= LONGEST_IN_A_ROW
                && cells
                    .clone()
                    .all(|cell| occupants.get(&cell).is_none_or(|&held| held == occupant));
            if clear {
                occupants.extend(cells.map(|cell| (cell, occupant)));
            }
            clear
        };
        let level = if claim(from.1, Occupant::ArcsFrom(arc.from)) {
            start.1
        } else if claim(to.1, Occupant::ArcsTo(arc.to)) {
            end.1
        } else {
            // Under the nodes of the upper row.
            start.1.min(end.1) + NODE_HEIGHT / 2.0 + 4.5
        };
        let gap = self.pitch - self.node_width;
        vec![start, (start.0 + gap, level), (end.0 - gap, level), end]
    }
}
