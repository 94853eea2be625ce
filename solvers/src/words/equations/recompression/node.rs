//! A system in the search. Its letters stand for input words, and none of its variables is empty.

use super::monoid::{Kind, Kinds, Monoid};
use super::spelling::Spelling;
use crate::words::equations::{Equation, Equations, Token};

/// Among the letters that a variable begins or ends with: any that no equation shows.
pub const UNSEEN: u32 = u32::MAX;

/// The same for two systems iff they differ only in their spellings.
pub type Key = Box<[u32]>;

#[derive(Clone)]
pub struct Variable {
    pub kinds: Kinds,
    /// The letters that it may begin with, and those that it may end with, ascending.
    pub ends: [Vec<u32>; 2],
}

#[derive(Clone)]
pub struct Node {
    pub equations: Vec<Equation>,
    /// The kind of each letter, and the input word that it stands for.
    pub kinds: Vec<Kind>,
    pub spellings: Vec<Spelling>,
    /// `None` for those that have left the equations.
    pub variables: Vec<Option<Variable>>,
    /// What each variable has given off at its start and at its end.
    pub given_off: Vec<[Spelling; 2]>,
}

impl Node {
    /// The instance, without the variables that are `None`.
    pub fn root(instance: &Equations, variables: Vec<Option<Variable>>, monoid: &Monoid) -> Self {
        let stays = |token: &Token| token.variable().is_none_or(|variable| variables[variable as usize].is_some());
        let side = |side: &Vec<Token>| side.iter().copied().filter(stays).collect();
        Self {
            equations: instance.equations.iter().map(|sides| sides.each_ref().map(side)).collect(),
            kinds: (0..instance.letters).map(|letter| monoid.of_letter(letter)).collect(),
            spellings: (0..instance.letters).map(|letter| Spelling::of(&[letter])).collect(),
            given_off: vec![Default::default(); variables.len()],
            variables,
        }
    }

    pub fn add_letter(&mut self, kind: Kind, spelling: Spelling) -> u32 {
        self.kinds.push(kind);
        self.spellings.push(spelling);
        self.kinds.len() as u32 - 1
    }

    /// Records a word that has left one end of a variable.
    pub fn give_off(&mut self, variable: usize, end: usize, word: &Spelling) {
        let so_far = &mut self.given_off[variable][end];
        *so_far = if end == 0 { so_far.then(word) } else { word.then(so_far) };
    }

    /// The letters that a token may begin (0) or end (1) with.
    pub fn end_letters<'a>(&'a self, token: &'a Token, end: usize) -> &'a [u32] {
        match token {
            Token::Letter(letter) => std::slice::from_ref(letter),
            Token::Variable(variable) => self.variables[*variable as usize].as_ref().map_or(&[], |it| &it.ends[end]),
        }
    }

    pub fn key(&self) -> Key {
        let mut key = vec![self.equations.len() as u32];
        for side in self.equations.iter().flatten() {
            key.push(side.len() as u32);
            key.extend(side.iter().map(|&token| match token {
                Token::Letter(letter) => letter,
                Token::Variable(variable) => !variable,
            }));
        }
        // The equations tell how many letters and variables follow.
        key.extend(&self.kinds);
        for Variable { kinds: Kinds(kinds), ends } in self.variables.iter().flatten() {
            key.extend([*kinds, ends[0].len() as u32, ends[1].len() as u32]);
            key.extend(ends.iter().flatten());
        }
        key.into()
    }
}
