//! Timing whole processes.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// A run that takes longer than this is steady enough to be repeated less.
const LONG: Duration = Duration::from_secs(1);
const LONG_RUNS: usize = 3;

/// A command, and how to tell that it has done its work.
pub(super) struct Job {
    pub(super) command: Command,
    pub(super) status: i32,
    /// Text that must be in its standard output or standard error.
    pub(super) says: Vec<String>,
}

/// The median times and the peak memory of some runs.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub(super) time: Duration,
    /// What it has taken of all processors, in the program and in the system.
    cpu: Duration,
    bytes: u64,
}

impl Job {
    pub(super) fn new(command: Command, says: impl Into<String>) -> Self {
        Self {
            command,
            status: 0,
            says: vec![says.into()],
        }
    }

    pub(super) fn measure(self, runs: usize) -> Result<Cost> {
        Ok(compare(&mut [self], runs)?[0])
    }

    fn run(&mut self) -> Result<Cost> {
        let (mut reader, writer) = std::io::pipe()?;
        let command = &mut self.command;
        command
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer);
        let start = Instant::now();
        let child = command
            .spawn()
            .with_context(|| format!("cannot start {command:?}"))?;
        // The pipe ends only when the command has let go of it too.
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let mut output = String::new();
        reader.read_to_string(&mut output)?;
        let ending = child.wait4()?;
        let time = start.elapsed();
        ensure!(
            ending.status.code() == Some(self.status)
                && self.says.iter().all(|text| output.contains(text)),
            "{command:?} should end with status {} and say {:?}, but ended with {} and said:\n{output}",
            self.status,
            self.says,
            ending.status
        );
        Ok(Cost {
            time,
            cpu: ending.rusage.utime + ending.rusage.stime,
            bytes: ending.rusage.maxrss,
        })
    }
}

/// Runs the jobs in turn, again and again, so that a busy spell slows all of them.
pub(super) fn compare(jobs: &mut [Job], runs: usize) -> Result<Vec<Cost>> {
    let mut samples = vec![Vec::<Cost>::new(); jobs.len()];
    for round in 0..runs {
        for (job, samples) in jobs.iter_mut().zip(&mut samples) {
            if round < LONG_RUNS || samples[0].time < LONG {
                samples.push(job.run()?);
            }
        }
    }
    let summary = |mut samples: Vec<Cost>| {
        samples.sort_by_key(|cost| cost.cpu);
        let cpu = samples[samples.len() / 2].cpu;
        samples.sort_by_key(|cost| cost.time);
        let bytes = samples.iter().map(|cost| cost.bytes).max().unwrap_or(0);
        Cost {
            cpu,
            bytes,
            ..samples[samples.len() / 2]
        }
    };
    Ok(samples.into_iter().map(summary).collect())
}

impl Cost {
    pub(super) fn time(self) -> String {
        duration(self.time)
    }

    pub(super) fn cpu(self) -> String {
        duration(self.cpu)
    }

    /// Its wall time and its CPU time, as multiples of `other`'s.
    pub(super) fn ratios(self, other: Self) -> [f64; 2] {
        [
            self.time.div_duration_f64(other.time),
            self.cpu.div_duration_f64(other.cpu),
        ]
    }

    pub(super) fn memory(self) -> String {
        format!("{:.0} MB", self.bytes as f64 / 1e6)
    }

    /// This time as a multiple of `other`'s.
    pub(super) fn ratio(self, other: Self) -> String {
        match self.time.div_duration_f64(other.time) {
            ratio @ ..0.1 => format!("{ratio:.3}"),
            ratio => format!("{ratio:.2}"),
        }
    }

    /// Millions a second, if this is the time for `count`.
    pub(super) fn millions(self, count: u64) -> String {
        match count as f64 / self.time.as_secs_f64() / 1e6 {
            rate @ ..100.0 => format!("{rate:.1}"),
            rate => format!("{rate:.0}"),
        }
    }
}

pub(super) fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..0.1 => format!("{:.1} ms", seconds * 1e3),
        seconds @ ..1.0 => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{seconds:.2} s"),
    }
}
