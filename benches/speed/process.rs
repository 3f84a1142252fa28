//! Running programs and measuring what they use.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;
use wait4::Wait4;

/// Rivals take turns this many times, and each keeps its best: other work only ever slows a run.
const ROUNDS: usize = 9;

/// Long runs take fewer turns, but at least two.
const LONGEST_TURNS: Duration = Duration::from_secs(12);

/// What a run used, in seconds and bytes.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub(crate) cpu: f64,
    pub(crate) wall: f64,
    pub(crate) memory: u64,
}

/// A scratch folder, in which every program runs.
pub(crate) struct Workshop(TempDir);

/// A file of this repository.
pub(crate) fn repo(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// `sched704 SUBCOMMAND FILE FLAGS`.
pub(crate) fn sched704(subcommand: &str, file: &Path, flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sched704"));
    command.args(subcommand.split(' ')).arg(file).args(flags.split_whitespace());
    command
}

impl Workshop {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self(TempDir::new()?))
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a program, which must succeed.
    pub(crate) fn run(&self, command: &mut Command) -> Result<Usage> {
        let (out, err) = (File::create(self.path("out"))?, File::create(self.path("err"))?);
        command.current_dir(&self.0).stdin(Stdio::null()).stdout(out).stderr(err);
        let began = Instant::now();
        let child =
            command.spawn().with_context(|| format!("cannot run {:?}", command.get_program()))?;
        let (ended, wall) = (child.wait4()?, began.elapsed().as_secs_f64());
        ensure!(
            ended.status.success(),
            "{command:?} failed: {}",
            fs::read_to_string(self.path("err"))?
        );
        let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
        Ok(Usage { cpu, wall, memory: ended.rusage.maxrss })
    }

    /// What the last run printed.
    pub(crate) fn output(&self) -> Result<String> {
        Ok(fs::read_to_string(self.path("out"))?)
    }

    /// A number in the JSON that the last run printed.
    pub(crate) fn number(&self, pointer: &str) -> Result<f64> {
        let json: Value = serde_json::from_str(&self.output()?)?;
        json.pointer(pointer)
            .and_then(Value::as_f64)
            .with_context(|| format!("no {pointer} in the output"))
    }

    /// The least times and the most memory of each command, when they take turns.
    pub(crate) fn best_of(&self, commands: &mut [Command]) -> Result<Vec<Usage>> {
        let mut best = vec![Usage { cpu: f64::MAX, wall: f64::MAX, memory: 0 }; commands.len()];
        let began = Instant::now();
        for _ in (0..ROUNDS).take_while(|&round| round < 2 || began.elapsed() < LONGEST_TURNS) {
            for (command, best) in commands.iter_mut().zip(&mut best) {
                let Usage { cpu, wall, memory } = self.run(command)?;
                *best = Usage {
                    cpu: cpu.min(best.cpu),
                    wall: wall.min(best.wall),
                    memory: memory.max(best.memory),
                };
            }
        }
        Ok(best)
    }

    /// How many samples keep a command busy for about this many seconds.
    pub(crate) fn samples_for(
        &self,
        seconds: f64,
        command: impl Fn(u64) -> Command,
    ) -> Result<u64> {
        let mut samples = 32;
        loop {
            let cpu = self.run(&mut command(samples))?.cpu;
            // A short run is mostly starting up, so it says too little to scale from.
            if cpu > seconds * 0.7 {
                return Ok(samples);
            }
            samples = (samples as f64 * (seconds / cpu).min(30.0)).ceil() as u64;
        }
    }

    /// A generated job shop.
    pub(crate) fn generate(&self, jobs: usize, machines: usize, flags: &str) -> Result<PathBuf> {
        let file = self.path(&format!("{jobs}x{machines}.txt"));
        self.run(&mut sched704(
            "generate -o",
            &file,
            &format!("--jobs {jobs} --machines {machines} {flags}"),
        ))?;
        Ok(file)
    }

    /// A public instance from `SCHED704_CORPUS`, or without that a generated problem of its size.
    /// Gives the name to show, which says which it is, and the file.
    pub(crate) fn instance(&self, name: &str) -> Result<(String, PathBuf)> {
        if let Some(folder) = std::env::var_os("SCHED704_CORPUS") {
            let file = Path::new(&folder).join(name).with_extension("txt");
            let file = file
                .canonicalize()
                .with_context(|| format!("SCHED704_CORPUS lacks {}", file.display()))?;
            return Ok((name.into(), file));
        }
        let file = match name {
            "ft06" => self.generate(6, 6, "--max-time 10"),
            "ft10" => self.generate(10, 10, ""),
            "ta01" => self.generate(15, 15, ""),
            "ta71" => self.generate(100, 20, ""),
            "bel01" => self.generate(627, 52, "--operations 7 --max-time 999"),
            _ => unreachable!("no size is known for {name}"),
        };
        Ok((format!("generated, like {name}"), file?))
    }
}
