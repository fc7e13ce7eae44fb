//! Takes Markdown's emphasis and links out of a text. Stars also multiply and mark notes, and brackets delete.

use super::line::raised;

/// Stands for a letter that is taken out, so that the others keep their places.
const GONE: char = '\0';
/// Stand for the two ends of `[text]{.underline}`. Unicode keeps them for such use.
const SPAN: [char; 2] = ['\u{fdd0}', '\u{fdd1}'];

/// The text keeps its lines.
pub fn without_inline_marks(text: &str) -> String {
    let mut text = Vec::from_iter(text.chars());
    let mut brackets = Vec::new();
    // Where italic and bold type may have begun.
    let mut open = [None; 2];
    let mut at = 0;
    while at < text.len() {
        let mut length = 1;
        match text[at..] {
            ['\\', '*' | '[' | ']' | '\\', ..] => length = 2,
            ['\n', '\n', ..] => open = [None; 2],
            ['.', '\n', ..] => open[0] = None,
            ['[', ..] => brackets.push(at),
            [']', ..] if let Some(start) = brackets.pop() => {
                let after = String::from_iter(text[at + 1..].iter().take(12));
                let follows = |end: &&str| after.starts_with(end);
                if let Some(end) = ["{.underline}", "{.ul}"].into_iter().find(follows) {
                    [text[start], text[at]] = SPAN;
                    text[at + 1..][..end.len()].fill(GONE);
                } else if let Some(end) = address_end(&text, at + 1) {
                    // A linked figure that touches a word is a footnote's mark.
                    let touches = text[..start].last().is_some_and(|own| !own.is_whitespace());
                    let words = &mut text[start + 1..at];
                    if touches && words.iter().all(char::is_ascii_digit) {
                        words.iter_mut().for_each(|own| *own = raised(*own));
                    }
                    text[start] = GONE;
                    text[at..=end].fill(GONE);
                }
            }
            ['*', ..] => {
                length = text[at..].iter().take_while(|own| **own == '*').count();
                pair_stars(&mut text, at, length, &mut open);
            }
            _ => {}
        }
        at += length;
    }
    let text = String::from_iter(text).replace(GONE, "");
    text.replace(SPAN[0], "<u>").replace(SPAN[1], "</u>")
}

/// Of a link's `(address)`. A label may follow a deletion too, as in `[519](c)`.
fn address_end(text: &[char], at: usize) -> Option<usize> {
    let mut depth = 0;
    let mut rest = text[at..].iter().take_while(|own| !"]\n".contains(**own));
    let length = rest.position(|own| {
        depth += i32::from(*own == '(') - i32::from(*own == ')');
        depth <= 0
    })?;
    let address = String::from_iter(&text[at..=at + length]);
    let signs = ["://", "(#", "(/", "(www.", "mailto:", ".htm", ".md", ".pdf"];
    let is_address = signs.iter().any(|sign| address.contains(sign));
    is_address.then_some(at + length)
}

/// Stars are emphasis only in pairs: those before some words, and as many after them.
fn pair_stars(text: &mut [char], at: usize, stars: usize, open: &mut [Option<usize>; 2]) {
    let before = neighbour(text[..at].iter().rev(), ['>', '<']);
    let after = neighbour(text[at + stars..].iter(), ['<', '>']);
    let ends_a_word = |own: char| own.is_whitespace() || ".,;:)”’?".contains(own);
    let is_label = matches!(text[at + stars..], ['.', '0'..='9', ..]);
    let leads = !ends_a_word(after) || is_label;
    let ends_a_link = text.get(at + stars) == Some(&']');
    let may_close = ends_a_link || ends_a_word(after) || "\"—-/|".contains(after);
    let trails = !before.is_whitespace();
    let is_within_figure = before.is_ascii_digit() && after.is_ascii_digit();
    for width in [1, 2].into_iter().filter(|own| stars == *own || stars == 3) {
        // Bold may begin or end within a word. One star there multiplies.
        let (opens, closes) = match width {
            1 => (!trails || "(“\"—/|".contains(before), trails && may_close),
            _ => (
                !before.is_ascii_digit(),
                !is_within_figure && (trails || stars == 2),
            ),
        };
        let own = at + usize::from(stars == 3 && width == 2);
        if let Some(start) = open[width - 1].take_if(|_| closes) {
            text[start..start + width].fill(GONE);
            text[own..own + width].fill(GONE);
        } else if opens && leads {
            open[width - 1] = Some(own);
        }
    }
}

/// The nearest letter that is no mark of an edit, and not within a tag.
fn neighbour<'a>(letters: impl Iterator<Item = &'a char>, [enters, leaves]: [char; 2]) -> char {
    const FURTHEST: usize = 20;
    let mut is_in_tag = false;
    let shown = letters.take(FURTHEST).find(|own| {
        let is_hidden = is_in_tag || **own == enters || "[]~\\\0".contains(**own);
        is_in_tag = (is_in_tag || **own == enters) && **own != leaves;
        !is_hidden
    });
    shown.copied().unwrap_or(' ')
}
