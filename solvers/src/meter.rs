//! Counts a solver's steps and cuts it off.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex};

use hardlab_problems::Error;

/// Why a solver ended without an answer. It always becomes "unknown", never a no.
#[derive(Clone, Debug)]
pub struct Stop(Option<Error>);

impl Stop {
    /// The solver gives up, for a reason that the user will read.
    pub fn because(reason: impl std::fmt::Display) -> Self {
        Self(Some(Error::new(reason)))
    }

    /// Whether the meter cut the solver off, so that more steps or time might help.
    pub fn is_cut_off(&self) -> bool {
        self.0.is_none()
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self(Some(error))
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.as_ref().map_or_else(|| "the search was cut off".to_owned(), Error::to_string).fmt(f)
    }
}

/// Counts steps: a solver's own unit of work, the same on every machine.
#[derive(Clone, Debug)]
pub struct Meter {
    steps: u64,
    limit: u64,
    /// The lesser of the limit and the count at which to pause, so that a step needs one comparison.
    alarm: u64,
    cancelled: Arc<AtomicBool>,
    pause: Option<Pause>,
}

/// When and how the work of a thread waits for its next turn.
#[derive(Clone, Debug)]
struct Pause {
    at: u64,
    /// It reports its steps, and is told the count at which to pause again.
    channels: Arc<Mutex<(Sender<u64>, Receiver<u64>)>>,
}

impl Meter {
    /// Counts one step, and stops the solver if its limit is reached.
    #[inline]
    pub fn step(&mut self) -> Result<(), Stop> {
        self.add(1)
    }

    /// Counts several steps, and stops the solver if its limit is reached.
    #[inline]
    pub fn add(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.alarm || self.cancelled.load(Relaxed) { self.stop_or_pause() } else { Ok(()) }
    }

    #[cold]
    fn stop_or_pause(&mut self) -> Result<(), Stop> {
        let may_go_on = self.steps <= self.limit && !self.cancelled.load(Relaxed);
        if !may_go_on {
            return Err(Stop(None));
        }
        let pause = self.pause.as_mut().ok_or(Stop(None))?;
        let channels = pause.channels.lock().map_err(|_| Stop(None))?;
        let (reports, grants) = &*channels;
        // A closed channel means that nobody waits for the result any more.
        reports.send(self.steps).map_err(|_| Stop(None))?;
        pause.at = grants.recv().map_err(|_| Stop(None))?;
        self.alarm = self.limit.min(pause.at);
        Ok(())
    }

    fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
        self.alarm = self.pause.as_ref().map_or(limit, |pause| limit.min(pause.at));
    }
}

impl Meter {
    /// A meter that never cuts off.
    pub fn unlimited() -> Self {
        Self::with_limit(u64::MAX)
    }

    /// A meter that cuts off after `limit` steps.
    pub fn with_limit(limit: u64) -> Self {
        Self { steps: 0, limit, alarm: limit, cancelled: Arc::default(), pause: None }
    }

    /// A fresh meter for work that pauses, first at its first step. It is cancelled with this one.
    pub(crate) fn pausing(&self, reports: Sender<u64>, grants: Receiver<u64>) -> Self {
        let pause = Pause { at: 0, channels: Arc::new(Mutex::new((reports, grants))) };
        Self { alarm: 0, cancelled: self.cancelled.clone(), pause: Some(pause), ..Self::unlimited() }
    }

    /// The steps so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps that are left before the limit.
    pub(crate) fn remaining(&self) -> u64 {
        self.limit.saturating_sub(self.steps)
    }

    /// Cuts off this meter and its clones, from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Runs `work` for at most `budget` more steps. `None` if it needs more than that.
    pub fn within<T>(
        &mut self,
        budget: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.limit;
        self.set_limit(outer.min(self.steps.saturating_add(budget)));
        let result = work(self);
        self.set_limit(outer);
        match result {
            Err(stop) if stop.is_cut_off() => self.add(0).map(|()| None),
            other => other.map(Some),
        }
    }

    /// Like [`within`](Self::within), for a shortcut that the caller can do without: giving up also counts as `None`.
    pub(crate) fn attempt<T>(
        &mut self,
        budget: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match self.within(budget, work) {
            Err(stop) if !stop.is_cut_off() => Ok(None),
            result => result,
        }
    }
}
