//! An instance in doubles with one copy of each chore: light enough for a thousand solves, or a hundred thousand chores.

use super::figures::largest;
use crate::support::problem::Problem;
use crate::support::request::Goal;
use fairchore::{Instance, Options, Rows, Share};
use num_traits::ToPrimitive;

#[derive(Clone)]
pub struct Table {
    /// Infinity is a forbidden pair.
    pub rows: Vec<Vec<f64>>,
    pub row_of_agent: Vec<u32>,
    pub weights: Vec<f64>,
}

impl Table {
    /// The agents take the rows in turn, and all have weight 1.
    pub fn new(rows: Vec<Vec<f64>>, agents: usize) -> Self {
        let row_of_agent = (0..rows.len() as u32).cycle().take(agents).collect();
        Self { rows, row_of_agent, weights: vec![1.0; agents] }
    }

    /// The nearest doubles, with a chore for each copy and one row for all the agents that have it.
    pub fn of(problem: &Problem) -> Self {
        let weights = problem.weights.iter().map(|weight| weight.to_f64().unwrap()).collect();
        let (mut table, items) =
            (Self { rows: Vec::new(), row_of_agent: Vec::new(), weights }, problem.items());
        for agent in 0..problem.agents() {
            let cost =
                |&chore: &usize| problem.cost(agent, chore).map_or(f64::INFINITY, |it| it.to_f64().unwrap());
            let row: Vec<f64> = items.iter().map(cost).collect();
            let index = table.rows.iter().position(|known| *known == row).unwrap_or(table.rows.len());
            table.rows.resize(table.rows.len().max(index + 1), row);
            table.row_of_agent.push(index as u32);
        }
        table
    }

    pub fn unweighted(self) -> Self {
        Self { weights: vec![1.0; self.agents()], ..self }
    }

    pub fn agents(&self) -> usize {
        self.weights.len()
    }

    pub fn chores(&self) -> usize {
        self.rows[0].len()
    }

    /// What `chore` adds to the load of `agent`.
    pub fn load(&self, agent: usize, chore: usize) -> f64 {
        self.rows[self.row_of_agent[agent] as usize][chore] / self.weights[agent]
    }

    pub fn loads(&self, owners: &[u32]) -> Vec<f64> {
        assert_eq!(owners.len(), self.chores());
        let mut loads = vec![0.0; self.agents()];
        for (chore, &owner) in owners.iter().enumerate() {
            loads[owner as usize] += self.load(owner as usize, chore);
        }
        loads
    }

    pub fn largest_load(&self, owners: &[u32]) -> f64 {
        largest(&self.loads(owners))
    }

    pub fn instance(&self) -> Instance {
        let mut instance = Instance::new(self.agents(), self.chores()).unwrap();
        let rows = Rows::Shared { rows: self.rows.len(), row_of_agent: &self.row_of_agent };
        instance.set_costs_f64(&self.rows.concat(), rows).unwrap();
        instance.set_weights_f64(&self.weights).unwrap();
        instance
    }

    pub fn solve(&self, goal: Goal, options: &Options) -> Vec<u32> {
        goal.solve(&self.instance(), options).unwrap().owners().unwrap()
    }

    /// The largest load, and the bound that comes with it.
    pub fn load_and_bound(&self, goal: Goal, options: &Options) -> (f64, f64) {
        let solution = goal.solve(&self.instance(), options).unwrap();
        (self.largest_load(&solution.owners().unwrap()), solution.load_bound().unwrap().to_f64())
    }

    pub fn even_load_and_bound(&self) -> (f64, f64) {
        self.load_and_bound(Goal::EvenLoads, &Options::new())
    }
}

/// The plan in which each chore has this owner.
pub fn plan_of(owners: &[u32]) -> Vec<Share> {
    (0..).zip(owners).map(|(chore, &agent)| Share { agent, chore, copies: 1 }).collect()
}
