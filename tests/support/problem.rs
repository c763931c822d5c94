//! An instance and an allocation as plain data, with a text form that failures print and tests parse.

use super::rules::Rules;
use fairchore::Share;
use num_rational::BigRational;
use num_traits::Zero;
use std::collections::BTreeSet;
use std::fmt;

/// `allocation[agent][chore]` is a number of copies.
pub type Allocation = Vec<Vec<u64>>;

pub fn whole(value: u64) -> BigRational {
    BigRational::from_integer(value.into())
}

pub fn ratio(numerator: u64, denominator: u64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

pub fn double(value: f64) -> BigRational {
    BigRational::from_float(value).expect("a finite double")
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// `None` is a forbidden pair.
    pub rows: Vec<Vec<Option<BigRational>>>,
    pub row_of_agent: Vec<u32>,
    pub weights: Vec<BigRational>,
    pub copies: Vec<u64>,
    /// As given to the library: in any order, and repeated pairs add up.
    pub pins: Vec<Share>,
    /// Likewise.
    pub history: Vec<Share>,
    pub rules: Rules,
}

impl Problem {
    /// One row for each agent, and one copy of each chore.
    pub fn new(rows: Vec<Vec<Option<BigRational>>>, weights: Vec<BigRational>) -> Self {
        let (row_of_agent, copies) = ((0..rows.len() as u32).collect(), vec![1; rows[0].len()]);
        Self {
            rows,
            row_of_agent,
            weights,
            copies,
            pins: Vec::new(),
            history: Vec::new(),
            rules: Rules::default(),
        }
    }

    /// Reads `"WEIGHT: COST COST; WEIGHT: COST COST; copies: N N; pins: SHARES; history: SHARES"`. `x` is forbidden, `1/3` is
    /// a fraction, `0.1` and `1e9` are doubles, and the copies and the [shares](parse_shares) are optional.
    /// So are the rules, `least: N N; most: N N; caps: N N; groups: N N; group caps: N`, in which `-` is none.
    pub fn parse(text: &str) -> Self {
        let number = |word: &str| word.parse().unwrap_or_else(|_| double(word.parse().unwrap()));
        let (mut rows, mut weights, mut copies, mut pins) = (Vec::new(), Vec::new(), None, Vec::new());
        let (mut rules, mut history) = (Rules::default(), Vec::new());
        for line in text.split(';') {
            let (head, rest) = line.split_once(':').unwrap();
            let words = rest.split_whitespace();
            if head.trim() == "pins" {
                pins = parse_shares(rest);
            } else if head.trim() == "history" {
                history = parse_shares(rest);
            } else if head.trim() == "copies" {
                copies = Some(words.map(|word| word.parse().unwrap()).collect());
            } else if !rules.read(head.trim(), rest) {
                weights.push(number(head.trim()));
                rows.push(words.map(|word| (word != "x").then(|| number(word))).collect());
            }
        }
        let problem = Self::new(rows, weights);
        Self { copies: copies.unwrap_or(problem.copies), pins, history, rules, ..problem }
    }

    pub fn agents(&self) -> usize {
        self.weights.len()
    }

    pub fn chores(&self) -> usize {
        self.copies.len()
    }

    pub fn row(&self, agent: usize) -> &[Option<BigRational>] {
        &self.rows[self.row_of_agent[agent] as usize]
    }

    pub fn cost(&self, agent: usize, chore: usize) -> Option<&BigRational> {
        self.row(agent)[chore].as_ref()
    }

    /// What `bundle` would cost `agent`; `None` is infinite.
    pub fn bundle_cost(&self, agent: usize, bundle: &[u64]) -> Option<BigRational> {
        held(bundle).map(|chore| Some(self.cost(agent, chore)? * whole(bundle[chore]))).sum()
    }

    /// The same instance, with a row of its own for each agent.
    pub fn unshared(&self) -> Self {
        let rows = (0..self.agents()).map(|agent| self.row(agent).to_vec()).collect();
        Self { rows, row_of_agent: (0..self.agents() as u32).collect(), ..self.clone() }
    }

    /// The agents to whom `chore` is not forbidden.
    pub fn able(&self, chore: usize) -> Vec<usize> {
        (0..self.agents()).filter(|&agent| self.cost(agent, chore).is_some()).collect()
    }

    pub fn has_forbidden(&self) -> bool {
        (0..self.agents()).any(|agent| self.row(agent).contains(&None))
    }

    /// The chores that have copies and are free for nobody. Types are counted over these.
    pub fn costly_chores(&self) -> Vec<usize> {
        let free = |chore| (0..self.agents()).any(|agent| self.cost(agent, chore).is_some_and(Zero::is_zero));
        held(&self.copies).filter(|&chore| !free(chore)).collect()
    }

    /// The agents of each type, in order of each type's first agent.
    pub fn agent_types(&self) -> Vec<Vec<usize>> {
        let chores = self.costly_chores();
        let mut types: Vec<(Vec<Option<BigRational>>, Vec<usize>)> = Vec::new();
        for agent in 0..self.agents() {
            let unit = chores.iter().find_map(|&chore| self.cost(agent, chore));
            let shape: Vec<_> = chores.iter().map(|&chore| Some(self.cost(agent, chore)? / unit?)).collect();
            match types.iter_mut().find(|(known, _)| *known == shape) {
                Some((_, members)) => members.push(agent),
                None => types.push((shape, vec![agent])),
            }
        }
        types.into_iter().map(|(_, members)| members).collect()
    }

    pub fn column(&self, chore: usize) -> Vec<Option<&BigRational>> {
        (0..self.agents()).map(|agent| self.cost(agent, chore)).collect()
    }

    pub fn chore_type_count(&self) -> usize {
        self.costly_chores().into_iter().map(|chore| self.column(chore)).collect::<BTreeSet<_>>().len()
    }

    /// Each chore's index, once for each of its copies.
    pub fn items(&self) -> Vec<usize> {
        (0..self.chores()).flat_map(|chore| (0..self.copies[chore]).map(move |_| chore)).collect()
    }

    pub fn nothing_allocated(&self) -> Allocation {
        vec![vec![0; self.chores()]; self.agents()]
    }

    /// The allocation that gives each of [`Self::items`] to its entry of `owners`.
    pub fn allocate(&self, owners: &[usize]) -> Allocation {
        let mut allocation = self.nothing_allocated();
        for (chore, &owner) in self.items().into_iter().zip(owners) {
            allocation[owner][chore] += 1;
        }
        allocation
    }
}

/// The chores of which `bundle` has a copy.
pub fn held(bundle: &[u64]) -> impl Iterator<Item = usize> + '_ {
    (0..bundle.len()).filter(|&chore| bundle[chore] > 0)
}

/// Reads `"AGENT,CHORE,COPIES AGENT,CHORE,COPIES"`.
pub fn parse_shares(text: &str) -> Vec<Share> {
    let share = |word: &str| {
        let fields: Vec<u64> = word.split(',').map(|field| field.parse().unwrap()).collect();
        Share { agent: fields[0] as u32, chore: fields[1] as u32, copies: fields[2] }
    };
    text.split_whitespace().map(share).collect()
}

/// The form that [`parse_shares`] reads.
pub fn show_shares(shares: &[Share]) -> String {
    let word = |Share { agent, chore, copies }: &Share| format!("{agent},{chore},{copies}");
    shares.iter().map(word).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.agents() * self.chores() > 2000 {
            return write!(f, "{} agents, {} rows, {} chores", self.agents(), self.rows.len(), self.chores());
        }
        for (agent, weight) in self.weights.iter().enumerate() {
            write!(f, "{weight}:")?;
            for cost in self.row(agent) {
                match cost {
                    Some(cost) => write!(f, " {cost}")?,
                    None => write!(f, " x")?,
                }
            }
            write!(f, "; ")?;
        }
        write!(f, "copies:")?;
        self.copies.iter().try_for_each(|copies| write!(f, " {copies}"))?;
        if !self.pins.is_empty() {
            write!(f, "; pins: {}", show_shares(&self.pins))?;
        }
        if !self.history.is_empty() {
            write!(f, "; history: {}", show_shares(&self.history))?;
        }
        write!(f, "{}", self.rules)
    }
}
