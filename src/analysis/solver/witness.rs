//! Whether any order meets a condition, without listing the condition's cubes.

use super::cube::{Cube, HalfSpace};
use super::space::Space;
use crate::condition::Node;

#[derive(Clone)]
enum Formula {
    Half(HalfSpace),
    /// All of the parts, or else any of them.
    Joined(bool, Vec<Formula>),
}

impl Formula {
    fn constant(holds: bool) -> Self {
        Self::Joined(holds, Vec::new())
    }

    /// Without the inequalities that the cube plainly settles.
    fn within(&self, cube: &Cube) -> Self {
        let (is_all, parts) = match self {
            Self::Half(half) if cube.states(*half) => return Self::constant(true),
            Self::Half(half) if cube.states(half.negated()) => return Self::constant(false),
            Self::Half(_) => return self.clone(),
            Self::Joined(is_all, parts) => (*is_all, parts),
        };
        let mut kept = Vec::new();
        for part in parts {
            match part.within(cube) {
                Self::Joined(own, inner) if own == is_all => kept.extend(inner),
                Self::Joined(own, inner) if inner.is_empty() => return Self::constant(own),
                other => kept.push(other),
            }
        }
        match kept.len() {
            1 => kept.swap_remove(0),
            _ => Self::Joined(is_all, kept),
        }
    }

    fn halves(&self, found: &mut Vec<HalfSpace>) {
        match self {
            Self::Half(half) => found.push(*half),
            Self::Joined(_, parts) => parts.iter().for_each(|part| part.halves(found)),
        }
    }

    /// The inequalities that hold wherever it does.
    fn required(&self) -> Vec<Cube> {
        match self {
            Self::Half(half) => vec![Cube::of(*half)],
            Self::Joined(true, parts) => parts.iter().flat_map(Self::required).collect(),
            Self::Joined(false, _) => Vec::new(),
        }
    }
}

impl Space<'_> {
    /// A part of `cube`, not empty, in which all the nodes hold. They must have no branches, and `cube` must have
    /// settled their choices.
    pub fn witness(&self, cube: &Cube, nodes: &[&Node]) -> Option<Cube> {
        let parts = nodes.iter().map(|node| self.formula(node));
        let mut pending = vec![(cube.clone(), Formula::Joined(true, parts.collect()))];
        while let Some((cube, formula)) = pending.pop() {
            let formula = formula.within(&cube);
            let mut halves = Vec::new();
            formula.halves(&mut halves);
            self.budget.spend(1 + 4 * halves.len())?;
            let required = formula.required();
            if matches!(&formula, Formula::Joined(false, parts) if parts.is_empty()) {
                continue;
            } else if !required.is_empty() {
                pending.push((cube.and(&Cube::all(&required)), formula));
            } else if !self.is_possible(&cube) {
                continue;
            } else if let Some(half) = halves.first() {
                let sides = [half.negated(), *half].map(Cube::of);
                pending.extend(sides.map(|side| (cube.and(&side), formula.clone())));
            } else if let Some(found) = self.find(&cube, []) {
                return Some(found);
            }
        }
        None
    }

    fn formula(&self, node: &Node) -> Formula {
        let each = |parts: &[Node]| parts.iter().map(|part| self.formula(part)).collect();
        match node {
            Node::Inequality(inequality) => Formula::Half(self.half(inequality)),
            Node::All(parts) => Formula::Joined(true, each(parts)),
            Node::Any(parts) => Formula::Joined(false, each(parts)),
            Node::Choice { .. } | Node::Branch(_) => {
                self.budget.exhaust();
                Formula::constant(false)
            }
        }
    }
}
