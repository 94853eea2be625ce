//! All processes that descend from this one: what they use, and ending them.
//!
//! This process adopts orphans, so one that leaves its group, its session or its parent is still
//! found. That and the figures need Linux. Elsewhere only the program's group is ended.

use std::collections::HashMap;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, io};

use super::{child, usage};

/// A program with all that it starts.
pub(super) struct Tree {
    root: i32,
    /// How the program itself ended, once it has.
    pub status: Option<ExitStatus>,
    /// The CPU seconds of each living process by itself, when it was last seen.
    seen: HashMap<i32, f64>,
    /// The sum of those for the processes that have gone.
    gone: f64,
}

/// What a tree uses at one moment.
pub(super) struct Sample {
    /// With that of the processes that have ended.
    pub cpu_seconds: f64,
    pub resident_bytes: u64,
    /// Whether no thread is running, or waiting for a core or a disk.
    pub asleep: bool,
}

impl Tree {
    /// Starts the only child of this process.
    pub fn spawn(command: &mut Command, cpu_limit: f64) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        // SAFETY: the call takes no pointers.
        unsafe {
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1)
        };
        // These two are the last resort, for when this process is itself killed outright.
        let seconds = cpu_limit as libc::rlim_t + 3;
        let prepare = move || {
            // SAFETY: the calls only read their arguments.
            unsafe {
                libc::setrlimit(libc::RLIMIT_CPU, &libc::rlimit { rlim_cur: seconds, rlim_max: seconds });
                #[cfg(target_os = "linux")]
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            }
            Ok(())
        };
        // SAFETY: `prepare` makes only system calls, which are safe between fork and exec.
        let child = unsafe { command.process_group(0).pre_exec(prepare) }.spawn()?;
        Ok(Self { root: child.id() as i32, status: None, seen: HashMap::new(), gone: 0.0 })
    }

    /// Reaps the processes that have ended, and tells whether any is left.
    pub fn reap(&mut self) -> bool {
        loop {
            let mut status = 0;
            // SAFETY: the call writes only to `status`.
            match unsafe { libc::waitpid(-1, &mut status, libc::WNOHANG) } {
                pid if pid == self.root => self.status = Some(ExitStatus::from_raw(status)),
                1.. => {}
                none_ended => return none_ended == 0,
            }
        }
    }

    /// Memory that processes share is counted once only where the sum is past `memory_limit`,
    /// as that is slow to work out.
    pub fn sample(&mut self, memory_limit: u64) -> Sample {
        // SAFETY: the calls take no pointers.
        let (ticks, page) = unsafe { (libc::sysconf(libc::_SC_CLK_TCK), libc::sysconf(libc::_SC_PAGESIZE)) };
        let members = descendants();
        let stats: Vec<Stat> = members.iter().filter_map(|pid| Stat::read(format!("/proc/{pid}"))).collect();
        let mut resident_bytes = stats.iter().map(|stat| stat.pages).sum::<u64>() * page as u64;
        if resident_bytes > memory_limit && members.len() > 1 {
            let share = |pid| usage::listed_bytes(&format!("/proc/{pid}/smaps_rollup"), "Pss:");
            resident_bytes = members.iter().filter_map(share).reduce(u64::saturating_add).unwrap_or(resident_bytes);
        }
        let living = stats.iter().map(|stat| stat.ticks).sum::<u64>() as f64 / ticks as f64;
        let busy = stats.iter().any(|stat| stat.busy)
            || members.iter().flat_map(|&pid| threads(pid)).filter_map(Stat::read).any(|stat| stat.busy);
        let accounted = living + usage::resources(libc::RUSAGE_CHILDREN).0;
        Sample { cpu_seconds: accounted.max(self.observed_seconds(&members)), resident_bytes, asleep: !busy }
    }

    /// The CPU time of every process that was ever seen. The kernel forgets that of a child which
    /// nobody waits for, as when its parent ignores SIGCHLD.
    fn observed_seconds(&mut self, members: &[i32]) -> f64 {
        let now: HashMap<i32, f64> = members.iter().filter_map(|&pid| Some((pid, usage::seconds_of(pid)?))).collect();
        // A process may be missed once while it moves to a new parent, and must not count twice.
        self.seen.retain(|&pid, seconds| {
            let is_alive = now.contains_key(&pid) || usage::seconds_of(pid).is_some();
            self.gone += if is_alive { 0.0 } else { *seconds };
            is_alive
        });
        self.seen.extend(now);
        self.gone + self.seen.values().sum::<f64>()
    }

    /// Kills every process, again and again, as one may start another in the meantime.
    pub fn kill(&mut self) {
        if self.status.is_none() || !cfg!(target_os = "linux") {
            child::signal(-self.root, libc::SIGKILL);
        }
        let start = Instant::now();
        while self.reap() && start.elapsed() < Duration::from_secs(30) {
            descendants().into_iter().for_each(|pid| child::signal(pid, libc::SIGKILL));
            std::thread::sleep(Duration::from_micros(500));
        }
    }
}

/// The fields of /proc/PID/stat that matter here.
struct Stat {
    busy: bool,
    parent: i32,
    /// CPU time, with that of the children it has reaped.
    ticks: u64,
    pages: u64,
}

impl Stat {
    fn read(folder: impl AsRef<Path>) -> Option<Self> {
        let bytes = fs::read(folder.as_ref().join("stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        // The name before these fields may hold anything, brackets included.
        let fields: Vec<&str> = text.rsplit_once(')')?.1.split_whitespace().collect();
        let number = |index: usize| fields.get(index)?.parse::<u64>().ok();
        Some(Self {
            busy: matches!(*fields.first()?, "R" | "D"),
            parent: number(1)? as i32,
            ticks: (11..=14).map(number).sum::<Option<u64>>()?,
            pages: number(21)?,
        })
    }
}

fn entries(folder: String) -> impl Iterator<Item = std::path::PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn threads(pid: i32) -> impl Iterator<Item = std::path::PathBuf> {
    entries(format!("/proc/{pid}/task"))
}

/// Parents come before their children, so that the time of one that is reaped never counts twice.
fn descendants() -> Vec<i32> {
    let children = if Path::new("/proc/thread-self/children").exists() { listed_children } else { searched_children };
    let mut found = children(std::process::id() as i32);
    let mut next = 0;
    while let Some(&pid) = found.get(next) {
        found.extend(children(pid));
        next += 1;
    }
    found
}

fn listed_children(pid: i32) -> Vec<i32> {
    let lists: String = threads(pid).filter_map(|thread| fs::read_to_string(thread.join("children")).ok()).collect();
    lists.split_whitespace().filter_map(|child| child.parse().ok()).collect()
}

/// For kernels that do not list children.
fn searched_children(pid: i32) -> Vec<i32> {
    let child = |folder: std::path::PathBuf| {
        let number = folder.file_name()?.to_str()?.parse().ok()?;
        (Stat::read(&folder)?.parent == pid).then_some(number)
    };
    entries("/proc".into()).filter_map(child).collect()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_child_is_found_without_the_kernels_list() {
        let mut child = Command::new("sleep").arg("60").spawn().unwrap();
        let found = searched_children(std::process::id() as i32);
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(found.contains(&(child.id() as i32)));
    }
}
