//! Generated problems and plans that between them reach every path of the program.

use heller::{Operation, Plan, Preference, Problem, Recipe, Rule, Shape, Stream};

/// Case `number` of the series that `seed` names: a small problem, and a plan whose bias is left to
/// the caller. Half of the cases are plain, as [`random_plain_case`] makes them.
pub fn random_case(seed: u64, number: u64) -> (Problem, Plan) {
    let mut stream = Stream::new(seed, number);
    let is_plain = stream.below(2) == 0;
    case(seed, stream, is_plain)
}

/// The same kind of case, but always the paper's: `fcfs`, with no preference or side condition.
pub fn random_plain_case(seed: u64, number: u64) -> (Problem, Plan) {
    case(seed, Stream::new(seed, number), true)
}

fn case(seed: u64, mut stream: Stream, is_plain: bool) -> (Problem, Plan) {
    let shape =
        pick(&mut stream, &[Shape::JobShop, Shape::FlowShop, Shape::Complex, Shape::Complex]);
    let mut recipe = Recipe::new(shape, 1 + stream.below(10), 1 + stream.below(8));
    recipe.operations = 1 + stream.below(10);
    // Narrow ranges make ties and zero times common; the widest needs whole words.
    let longest = pick(&mut stream, &[299, 9_999, 100_000_000]);
    recipe.times = pick(&mut stream, &[0..=1, 0..=3, 1..=9, 1..=99, 0..=longest]);
    recipe.side_conditions = !is_plain && stream.below(2) == 0;
    recipe.seed = stream.state();
    let mut problem = recipe.generate().expect("the recipe is small");
    if stream.below(2) == 0 {
        problem = shuffled(&problem, &mut stream);
    }

    let mut plan = Plan::default();
    plan.seed = stream.state().wrapping_mul(seed | 1).rotate_left(stream.below(64) as u32);
    if !is_plain {
        plan.rule = pick(&mut stream, Rule::ALL);
        plan.prefer = Preference::ALL.get(stream.below(Preference::ALL.len() + 2)).copied();
    }
    (problem, plan)
}

fn pick<T: Clone>(stream: &mut Stream, choices: &[T]) -> T {
    choices[stream.below(choices.len())].clone()
}

/// The same problem with its rows in a random order, so that arcs point both ways.
fn shuffled(problem: &Problem, stream: &mut Stream) -> Problem {
    let mut builder = Problem::builder();
    let mut left: Vec<_> = problem.ids().collect();
    let mut renumbered = left.clone();
    while !left.is_empty() {
        let id = left.swap_remove(stream.below(left.len()));
        let node = problem.node(id);
        let mut operation = Operation::new(
            problem.job_name(node.job),
            problem.machine_name(node.machine),
            node.time,
        );
        (operation.release, operation.due, operation.urgency) =
            (node.release, node.due, node.urgency);
        (operation.family, operation.setup) = (problem.family_name(node.family), node.setup);
        renumbered[id.index()] = builder.add(operation).expect("it is no larger");
    }
    for (earlier, later) in problem.arcs() {
        builder
            .precede(renumbered[earlier.index()], renumbered[later.index()])
            .expect("it is no larger");
    }
    builder.build().expect("the order of rows makes no loop")
}
