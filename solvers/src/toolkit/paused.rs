//! Lets plain code take turns without losing its work: it runs on a thread of its own, and waits
//! inside its meter between turns. Only one thread runs at a time, so steps stay deterministic.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, Scope, ScopedJoinHandle};

use hardlab_problems::limits::stack_size;

use super::turns::{Progress, Search};
use crate::{Meter, Stop};

/// Dropping it cuts the work off.
pub struct Paused<'scope, T> {
    thread: Option<ScopedJoinHandle<'scope, (Result<T, Stop>, u64)>>,
    /// The count of steps at which the work is to pause next.
    grants: Sender<u64>,
    /// The count at which it has paused.
    reports: Receiver<u64>,
    granted: u64,
    counted: u64,
}

impl<'scope, T: Send + 'scope> Paused<'scope, T> {
    /// The work waits for its first turn. Cancelling `meter` cuts it off too.
    pub fn new(
        scope: &'scope Scope<'scope, '_>,
        meter: &Meter,
        work: impl FnOnce(&mut Meter) -> Result<T, Stop> + Send + 'scope,
    ) -> Result<Self, Stop> {
        let ((grants, granted), (report, reports)) = (channel(), channel());
        let mut meter = meter.pausing(report, granted);
        let run = move || {
            let end = meter.step().and_then(|()| work(&mut meter));
            (end, meter.steps())
        };
        let thread = Builder::new().stack_size(stack_size()).spawn_scoped(scope, run);
        let thread = thread.map_err(|error| Stop::because(format!("no thread could be started: {error}")))?;
        // It pauses at its first step.
        let counted = reports.recv().unwrap_or(0);
        Ok(Self { thread: Some(thread), grants, reports, granted: 0, counted })
    }
}

impl<T> Search for Paused<'_, T> {
    type End = T;

    fn resume(&mut self, budget: u64, meter: &mut Meter) -> Progress<T> {
        // Work that overran its last turn has that much less of this one.
        self.granted = self.granted.saturating_add(budget);
        if self.granted < self.counted {
            return Ok(None);
        }
        let _ = self.grants.send(self.granted.min(self.counted.saturating_add(meter.remaining())));
        let (end, steps) = match self.reports.recv() {
            Ok(steps) => (Ok(None), steps),
            Err(_) => {
                let thread = self.thread.take().expect("a search is not resumed after its end");
                let (end, steps) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                (end.map(Some), steps)
            }
        };
        let taken = steps - self.counted;
        self.counted = steps;
        meter.add(taken)?;
        end
    }
}

#[cfg(test)]
mod tests {
    use super::super::turns::{Boxed, Turns, WHOLE};
    use super::*;

    /// Two counters race, and the one with fewer steps to go gives its number.
    fn race(lengths: [u64; 2], meter: &mut Meter) -> Result<u64, Stop> {
        std::thread::scope(|scope| {
            let mut searches = Vec::new();
            for length in lengths {
                let count = move |meter: &mut Meter| (0..length).try_for_each(|_| meter.step()).map(|()| length);
                searches.push((WHOLE, Box::new(Paused::new(scope, meter, count)?) as Boxed<u64>));
            }
            Turns::rivals(searches).finish(meter)
        })
    }

    #[test]
    fn no_step_is_taken_twice_and_the_loser_ends() {
        let mut meter = Meter::unlimited();
        assert_eq!(race([u64::MAX, 100_000], &mut meter).unwrap(), 100_000);
        assert!((200_000..230_000).contains(&meter.steps()), "{}", meter.steps());
    }

    #[test]
    fn limits_and_cancelling_reach_the_work() {
        let mut meter = Meter::with_limit(50_000);
        assert!(race([u64::MAX; 2], &mut meter).unwrap_err().is_cut_off());
        assert_eq!(meter.steps(), 50_001);
        let mut meter = Meter::unlimited();
        meter.cancel();
        assert!(race([u64::MAX; 2], &mut meter).unwrap_err().is_cut_off());
    }
}
