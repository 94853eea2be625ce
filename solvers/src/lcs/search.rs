//! What the LCS solvers share: the words in numbers, and the two bounds that they close.

use hardlab_problems::lcs::{Lcs, Subsequence};

use crate::{Meter, Optimum, Outcome, Solved, Stop};

/// The state of a search. It ends when the best subsequence or the upper bound settles the question.
pub(super) struct Search {
    /// The letters that occur in every word, ascending.
    letters: Vec<char>,
    /// The words over those letters.
    pub words: Vec<Vec<u32>>,
    /// The length asked for, if any.
    pub goal: Option<usize>,
    /// The longest common subsequence found so far.
    pub best: Vec<u32>,
    /// None is longer than this.
    pub upper_bound: usize,
}

impl Search {
    pub fn new(lcs: &Lcs) -> Self {
        let highest = lcs.words.iter().flat_map(|word| word.chars()).max().map_or(0, |letter| letter as usize);
        // A letter's count goes up only while it is in every word so far.
        let mut seen_in = vec![0u32; highest + 1];
        for (index, word) in (0..).zip(&lcs.words) {
            for letter in word.chars() {
                seen_in[letter as usize] += u32::from(seen_in[letter as usize] == index);
            }
        }
        let letters: Vec<char> = ('\0'..)
            .take_while(|&c| c as usize <= highest)
            .filter(|&c| seen_in[c as usize] as usize == lcs.words.len())
            .collect();
        let mut number = vec![None; highest + 1];
        for (index, &letter) in (0..).zip(&letters) {
            number[letter as usize] = Some(index);
        }
        let words: Vec<Vec<u32>> =
            lcs.words.iter().map(|word| word.chars().filter_map(|letter| number[letter as usize]).collect()).collect();
        let upper_bound = words.iter().map(Vec::len).min().unwrap_or(0);
        let goal = lcs.length.map(|length| usize::try_from(length).unwrap_or(usize::MAX));
        Self { letters, words, goal, best: Vec::new(), upper_bound }
    }

    pub fn alphabet_size(&self) -> usize {
        self.letters.len()
    }

    /// The shortest length that would be news.
    pub fn wanted(&self) -> usize {
        self.goal.unwrap_or(self.best.len() + 1)
    }

    pub fn is_settled(&self) -> bool {
        self.best.len() >= self.wanted() || self.upper_bound < self.wanted()
    }

    pub fn offer(&mut self, subsequence: Vec<u32>) {
        if subsequence.len() > self.best.len() {
            self.best = subsequence;
        }
    }

    /// Records a subsequence that is known to be the longest.
    pub fn offer_longest(&mut self, subsequence: Vec<u32>) {
        self.upper_bound = subsequence.len();
        self.offer(subsequence);
    }

    /// The answer, given how the work on it ended. With no length asked for, a search that was
    /// cut off still has its best subsequence to report.
    pub fn finish(self, work: Result<(), Stop>) -> Solved {
        let spell = |letters: &[u32]| Subsequence {
            subsequence: letters.iter().map(|&letter| self.letters[letter as usize]).collect(),
        };
        match self.goal {
            Some(goal) if self.best.len() >= goal => Ok(Outcome::certified(true, spell(&self.best[..goal]))),
            Some(goal) if self.upper_bound < goal => Ok(Outcome::new(false)),
            Some(_) => work.and(Err(Stop::because(format!(
                "the longest common subsequence found has {} letters",
                self.best.len()
            )))),
            None => {
                if self.best.is_empty() {
                    work?;
                }
                let optimum = Optimum { length: self.best.len() as u64, upper_bound: self.upper_bound as u64 };
                Ok(Outcome { optimum: Some(optimum), ..Outcome::certified(true, spell(&self.best)) })
            }
        }
    }

    /// Runs one method on an instance.
    pub fn run(lcs: &Lcs, meter: &mut Meter, method: impl FnOnce(&mut Self, &mut Meter) -> Result<(), Stop>) -> Solved {
        meter.add(lcs.words.iter().map(|word| word.len() as u64).sum())?;
        let mut search = Self::new(lcs);
        let work = if search.is_settled() { Ok(()) } else { method(&mut search, meter) };
        search.finish(work)
    }
}
