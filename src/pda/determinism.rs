//! Whether two moves of a state can apply to the same input and stack.

use super::{Move, Pda};

impl Pda {
    /// Two moves that can apply at once, or `None` if the automaton is deterministic.
    pub fn clash(&self) -> Option<[&Move; 2]> {
        // Two moves clash if their reads, and also their pops, are prefixes one of the other.
        // Sorting puts each prefix before its extensions, with only other extensions in between.
        let mut order: Vec<usize> = (0..self.moves.len()).collect();
        let key = |&at: &usize| (self.moves[at].from, &self.moves[at].read, &self.moves[at].pop);
        order.sort_by_key(key);
        let pops_overlap = |a: usize, b: usize| {
            self.moves[a].pop.iter().zip(&self.moves[b].pop).all(|(x, y)| x == y)
        };
        let in_order = |a: usize, b: usize| [&self.moves[a.min(b)], &self.moves[a.max(b)]];

        // The groups of this state whose read is a prefix of the current group's.
        let mut shorter: Vec<&[usize]> = Vec::new();
        for group in order.chunk_by(|a, b| key(a).0 == key(b).0 && key(a).1 == key(b).1) {
            if let Some(pair) = group.windows(2).find(|pair| pops_overlap(pair[0], pair[1])) {
                return Some(in_order(pair[0], pair[1]));
            }
            let (from, read, _) = key(&group[0]);
            shorter.retain(|other| key(&other[0]).0 == from && read.starts_with(key(&other[0]).1));
            for (other, &own) in
                shorter.iter().flat_map(|other| group.iter().map(move |own| (other, own)))
            {
                let place = other.partition_point(|at| key(at).2 < key(&own).2);
                let neighbours = &other[place.saturating_sub(1)..other.len().min(place + 1)];
                if let Some(&rival) = neighbours.iter().find(|&&rival| pops_overlap(rival, own)) {
                    return Some(in_order(rival, own));
                }
            }
            shorter.push(group);
        }
        None
    }
}
