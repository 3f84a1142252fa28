//! The copy of the problem that results carry, and its fingerprint.

use std::borrow::Cow;
use std::error::Error;

use heller::{NodeId, Operation, Problem, ProblemBuilder, ProblemError, Scale, Time};
use serde::de::{Error as _, MapAccess};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;

use super::number::Decimal;
use super::stream::{self, Each, Fill, need, skip};
use crate::Exact;
use crate::write::one_line;

/// `T` is a time. `next` holds the successors' places in the list, from 0.
#[derive(Serialize, Deserialize)]
struct StoredNode<'a, T> {
    id: Cow<'a, str>,
    job: Cow<'a, str>,
    machine: Cow<'a, str>,
    time: T,
    /// Further machines, with their times. A release that passes over them finds the wrong
    /// fingerprint, and so refuses the file.
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    alternatives: Vec<(Cow<'a, str>, T)>,
    next: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    urgency: Option<i64>,
    #[serde(default, skip_serializing_if = "str::is_empty")]
    family: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    setup: Option<T>,
}

/// A node as compact JSON.
fn line(problem: &Problem, id: NodeId) -> Box<RawValue> {
    let exact = |time| Exact::new(problem.scale(), time);
    let unless_zero = move |time| (time > Time::ZERO).then(|| exact(time));
    let (node, others) = (problem.node(id), problem.alternatives(id).skip(1));
    one_line(&StoredNode {
        id: node.name.as_str().into(),
        job: problem.job_name(node.job).into(),
        machine: problem.machine_name(node.machine).into(),
        time: exact(node.time),
        alternatives: others
            .map(|one| (problem.machine_name(one.machine).into(), exact(one.time)))
            .collect(),
        next: problem.successors(id).iter().map(|next| next.index() as u32).collect(),
        release: unless_zero(node.release),
        due: node.due.map(exact),
        urgency: node.urgency,
        family: problem.family_name(node.family).into(),
        setup: unless_zero(node.setup),
    })
}

/// The 64-bit FNV-1a hash of the nodes' compact JSON, end to end. Stored results depend on it.
fn fingerprint(problem: &Problem) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = (problem.ids())
        .fold(0xcbf2_9ce4_8422_2325, |hash, id| line(problem, id).get().bytes().fold(hash, step));
    format!("{hash:016x}")
}

/// The key `problem`, to be written.
#[derive(Serialize)]
pub(super) struct ProblemCopy<'a> {
    name: &'a str,
    fingerprint: String,
    decimals: u8,
    #[serde(serialize_with = "lines")]
    nodes: &'a Problem,
}

fn lines<S: Serializer>(problem: &Problem, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(problem.ids().map(|id| line(problem, id)))
}

impl<'a> ProblemCopy<'a> {
    pub(super) fn of(name: &'a str, problem: &'a Problem) -> Self {
        let decimals = problem.scale().decimals();
        Self { name, fingerprint: fingerprint(problem), decimals, nodes: problem }
    }
}

/// The key `problem`, as it is read.
#[derive(Default)]
pub(super) struct StoredProblem {
    pub(super) name: String,
    pub(super) fingerprint: String,
    scale: Option<Scale>,
    /// Nothing, if the fingerprint is all that is wanted.
    nodes: Option<Nodes>,
    /// The nodes as text, if they came before the scale of their times.
    early_nodes: Option<Box<RawValue>>,
}

#[derive(Default)]
struct Nodes {
    builder: ProblemBuilder,
    count: usize,
    arcs: Vec<(NodeId, u32)>,
}

impl Fill for StoredProblem {
    fn fill<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match (key, &mut self.nodes, self.scale) {
            ("name", ..) => self.name = map.next_value()?,
            ("fingerprint", ..) => self.fingerprint = map.next_value()?,
            ("decimals", ..) => {
                let scale = Scale::new(map.next_value()?);
                self.scale = Some(scale.ok_or_else(|| A::Error::custom("too many decimals"))?);
            }
            ("nodes", Some(nodes), Some(scale)) => {
                map.next_value_seed(Each(&mut |node| nodes.add(&node, scale)))?;
            }
            ("nodes", Some(_), None) => self.early_nodes = map.next_value()?,
            _ => skip(map)?,
        }
        Ok(())
    }
}

impl StoredProblem {
    /// One that will keep its nodes, for [`build`](Self::build).
    pub(super) fn with_nodes() -> Self {
        Self { nodes: Some(Nodes::default()), ..Self::default() }
    }

    pub(super) fn build(&mut self) -> Result<Problem, String> {
        let problem =
            self.assemble().map_err(|fault| format!("its problem cannot be read: {fault}"))?;
        if fingerprint(&problem) != self.fingerprint {
            return Err("its problem does not match its fingerprint".into());
        }
        Ok(problem)
    }

    fn assemble(&mut self) -> Result<Problem, Box<dyn Error>> {
        let (mut nodes, scale) =
            (self.nodes.take().unwrap_or_default(), need(self.scale, "decimals")?);
        if let Some(text) = self.early_nodes.take() {
            stream::read(&mut text.get().as_bytes(), Each(&mut |node| nodes.add(&node, scale)))?;
        }
        let Nodes { mut builder, count, arcs } = nodes;
        builder.set_scale(scale);
        for (earlier, later) in arcs {
            if later as usize >= count {
                return Err(format!("there is no node {later}").into());
            }
            builder.precede(earlier, NodeId::new(later as usize))?;
        }
        Ok(builder.build()?)
    }
}

impl Nodes {
    fn add(&mut self, node: &StoredNode<'static, Decimal>, scale: Scale) -> Result<(), String> {
        let time = |time: Option<Decimal>| time.map(|time| time.time(scale)).transpose();
        let alternatives = (node.alternatives.iter())
            .map(|(machine, time)| Ok((&**machine, time.time(scale)?)))
            .collect::<Result<Vec<_>, String>>()?;
        let mut operation = Operation::new(&node.job, &node.machine, node.time.time(scale)?);
        operation.name = Some(&node.id);
        operation.alternatives = &alternatives;
        operation.release = time(node.release)?.unwrap_or_default();
        operation.due = time(node.due)?;
        operation.urgency = node.urgency;
        operation.family = &node.family;
        operation.setup = time(node.setup)?.unwrap_or_default();
        let id = self.builder.add(operation).map_err(|error| error.to_string())?;
        if self.arcs.len() + node.next.len() > Problem::MAX_ARCS {
            return Err(ProblemError::TooManyArcs.to_string());
        }
        self.arcs.extend(node.next.iter().map(|&later| (id, later)));
        self.count += 1;
        Ok(())
    }
}
