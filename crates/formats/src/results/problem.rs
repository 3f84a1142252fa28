//! The copy of the problem that results carry, and its fingerprint.

use std::borrow::Cow;

use heller::{NodeId, Operation, Problem, Scale, Time};
use serde::ser::Error as _;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};

use super::number::parse_time;
use crate::Exact;
use crate::text::printable;

/// The key `problem`. `Nodes` is a list of [`StoredNode`].
#[derive(Serialize, Deserialize)]
pub(super) struct StoredProblem<Nodes> {
    pub(super) name: String,
    pub(super) fingerprint: String,
    decimals: u8,
    nodes: Nodes,
}

/// `T` is a time. `next` holds the successors' places in the list, from 0.
#[derive(Serialize, Deserialize)]
struct StoredNode<'a, T> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    #[serde(borrow)]
    job: Cow<'a, str>,
    #[serde(borrow)]
    machine: Cow<'a, str>,
    time: T,
    next: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    urgency: Option<i64>,
    #[serde(borrow, default, skip_serializing_if = "str::is_empty")]
    family: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    setup: Option<T>,
}

fn stored_nodes(problem: &Problem) -> impl Iterator<Item = StoredNode<'_, Exact>> {
    let exact = |time| Exact::new(problem.scale(), time);
    let unless_zero = move |time| (time > Time::ZERO).then(|| exact(time));
    problem.ids().zip(problem.nodes()).map(move |(id, node)| StoredNode {
        id: node.name.as_str().into(),
        job: problem.job_name(node.job).into(),
        machine: problem.machine_name(node.machine).into(),
        time: exact(node.time),
        next: problem.successors(id).iter().map(|next| next.index()).collect(),
        release: unless_zero(node.release),
        due: node.due.map(exact),
        urgency: node.urgency,
        family: problem.family_name(node.family).into(),
        setup: unless_zero(node.setup),
    })
}

/// The 64-bit FNV-1a hash of the nodes' compact JSON, end to end. Stored results depend on it.
fn fingerprint(problem: &Problem) -> String {
    let bytes =
        stored_nodes(problem).flat_map(|node| serde_json::to_vec(&node).expect("nodes are JSON"));
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")
}

/// Serializes a node to a line.
pub(super) struct Lines<'a>(&'a Problem);

impl Serialize for Lines<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(stored_nodes(self.0).map(OneLine))
    }
}

/// Keeps a value on one line of indented JSON.
pub(super) struct OneLine<T>(pub(super) T);

impl<T: Serialize> Serialize for OneLine<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        to_raw_value(&self.0).map_err(S::Error::custom)?.serialize(serializer)
    }
}

impl<'a> StoredProblem<Lines<'a>> {
    pub(super) fn of(name: &str, problem: &'a Problem) -> Self {
        let decimals = problem.scale().decimals();
        Self {
            name: name.into(),
            fingerprint: fingerprint(problem),
            decimals,
            nodes: Lines(problem),
        }
    }
}

impl StoredProblem<&RawValue> {
    pub(super) fn build(&self) -> Result<Problem, String> {
        let problem = self.assemble().map_err(|fault| {
            format!("its problem cannot be read: {}", printable(&fault.to_string()))
        })?;
        if fingerprint(&problem) != self.fingerprint {
            return Err("its problem does not match its fingerprint".into());
        }
        Ok(problem)
    }

    fn assemble(&self) -> Result<Problem, Box<dyn std::error::Error>> {
        let scale = Scale::new(self.decimals).ok_or("it has too many decimals")?;
        let nodes: Vec<StoredNode<'_, &RawValue>> = serde_json::from_str(self.nodes.get())?;
        let time =
            |text: Option<&RawValue>| text.map(|text| parse_time(text.get(), scale)).transpose();
        let mut builder = Problem::builder();
        builder.set_scale(scale);
        for node in &nodes {
            let mut operation =
                Operation::new(&node.job, &node.machine, parse_time(node.time.get(), scale)?);
            operation.name = Some(&node.id);
            operation.release = time(node.release)?.unwrap_or_default();
            operation.due = time(node.due)?;
            operation.urgency = node.urgency;
            operation.family = &node.family;
            operation.setup = time(node.setup)?.unwrap_or_default();
            builder.add(operation)?;
        }
        for (earlier, node) in nodes.iter().enumerate() {
            for &later in &node.next {
                if later >= nodes.len() {
                    return Err(format!("there is no node {later}").into());
                }
                builder.precede(NodeId::new(earlier), NodeId::new(later))?;
            }
        }
        Ok(builder.build()?)
    }
}
