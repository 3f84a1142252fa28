//! What must hold of any bytes. The fuzz targets share these checks.

use heller::{MachineId, Plan, Problem};
use sched704_formats::{
    InputFormat, Options, Schedule, read, read_all, read_schedule, write_problem_csv,
    write_problem_json,
};

/// A file is refused with a printable message, or gives problems that can be scheduled, written
/// out and read back.
pub(crate) fn check_problem(bytes: &[u8]) {
    let mut forced = Options::default();
    forced.format = Some(InputFormat::ALL[bytes.len() % InputFormat::ALL.len()]);
    for options in [Options::default(), forced] {
        match read_all(bytes, "any", &options) {
            Ok(instances) => {
                instances.iter().for_each(|instance| check_round_trips(&instance.problem))
            }
            Err(error) => {
                assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'))
            }
        }
    }
}

pub(crate) fn check_round_trips(problem: &Problem) {
    let options = Options::default();
    for write in [write_problem_csv, write_problem_json] {
        let mut file = Vec::new();
        write(problem, &mut file).unwrap();
        match read(&file, "copy", &options) {
            Ok(copy) if &copy.problem == problem => {}
            // Of a machine that is listed twice, the longer time is dropped, with its decimals.
            Ok(copy) if copy.problem.scale() < problem.scale() => {
                let mut again = Vec::new();
                write(&copy.problem, &mut again).unwrap();
                assert!(again == file || has_awkward_names(problem));
            }
            // Names that hold separators, or are ditto marks, can be taken for something else.
            other => {
                assert!(has_awkward_names(problem), "{other:?}\n{}", String::from_utf8_lossy(&file))
            }
        }
    }

    let table = heller::schedule(problem, &Plan::default(), 0);
    let schedule = Schedule::new(problem, &table, "native");
    schedule.write_text(&mut std::io::sink()).unwrap();
    let mut csv = Vec::new();
    schedule.write_csv(&mut csv).unwrap();
    for file in [csv, serde_json::to_vec(&schedule).unwrap()] {
        let orders = read_schedule(&file, "copy", problem, &options).unwrap();
        assert_eq!(orders.check(problem).unwrap(), table);
        assert!(
            orders.mistimed(problem, &table).is_empty()
                && !orders.misstates_makespan(problem, &table)
        );
    }
}

fn has_awkward_names(problem: &Problem) -> bool {
    let is_awkward =
        |name: &str| name.len() > 1000 || name.contains([' ', ',', ';', '|', '、', '，']);
    let is_ditto = |name: &str| !name.contains(char::is_alphanumeric) && name.contains(['"', '\'']);
    let mut machines =
        (0..problem.machine_count()).map(|at| problem.machine_name(MachineId::new(at)));
    machines.any(|name| is_awkward(name) || is_ditto(name) || name.contains(['/', '>']))
        || problem
            .nodes()
            .iter()
            .any(|node| is_awkward(&node.name) || is_ditto(problem.job_name(node.job)))
}

/// A schedule file is refused, or lists every node once.
pub(crate) fn check_schedule(bytes: &[u8]) {
    for file in [
        "2 2\n0 3 1 2 0 0\n1 4 0 2\n",
        "node,job,machine,time,next\na b,j,m,1.5,c\nc,j,m,0,\nd,k,n,2,\n",
        "2 2 1.5\n2 2 1 3 2 4 1 2 0\n1 2 2 1 1 5\n",
    ] {
        let problem = read(file.as_bytes(), "shop", &Options::default()).unwrap().problem;
        let Ok(orders) = read_schedule(bytes, "any", &problem, &Options::default()) else {
            continue;
        };
        match orders.check(&problem) {
            Ok(table) => {
                heller::verify(&problem, &table).unwrap();
                assert!(orders.mistimed(&problem, &table).len() <= problem.nodes().len());
            }
            Err(infeasible) => assert!(matches!(infeasible, heller::Infeasible::Loop { .. })),
        }
    }
}
