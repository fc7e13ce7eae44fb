//! Marks what stands between square brackets as deleted.

use super::head::{is_stars, rule_heading};
use super::marked::{Mark, Marked};
use super::source::{Line, Place};

/// A line's index, and a letter's.
type Spot = (usize, usize);

/// A bracket that has no partner stays in the text. Returns the places where a deletion has another in it.
pub fn mark_deletions(lines: &mut [Line]) -> Vec<Place> {
    // Each open bracket, and whether a pair has closed since.
    let mut open = Vec::<(Spot, bool)>::new();
    let mut pairs = Vec::<[Spot; 2]>::new();
    let mut nested = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let printed = line.text.printed();
        // One that is still open after others have closed was a slip, and must not reach into another rule.
        if is_stars(&printed) || (line.is_set_off && rule_heading(&printed).is_some()) {
            open.retain(|(_, holds_a_pair)| !holds_a_pair);
        }
        for (column, (letter, _)) in line.text.0.iter().enumerate() {
            if *letter == '[' {
                open.push(((index, column), false));
            } else if let Some((start, holds_a_pair)) = open.pop_if(|_| *letter == ']') {
                pairs.truncate(pairs.partition_point(|[inner, _]| *inner < start));
                pairs.push([start, (index, column)]);
                nested.extend(holds_a_pair.then_some(lines[start.0].place));
                for (_, holds) in open.iter_mut().rev().take_while(|(_, holds)| !*holds) {
                    *holds = true;
                }
            }
        }
    }
    let mut pairs = pairs.into_iter().peekable();
    for (index, line) in lines.iter_mut().enumerate() {
        let mut text = Marked::default();
        for (column, &(letter, mark)) in line.text.0.iter().enumerate() {
            match pairs.peek().filter(|[start, _]| *start <= (index, column)) {
                Some([start, _]) if *start == (index, column) => {}
                Some([_, end]) if *end == (index, column) => _ = pairs.next(),
                Some(_) => text.push(letter, Mark::Deleted),
                None => text.push(letter, mark),
            }
        }
        line.text = Marked::trimmed(&text.0);
    }
    nested
}
