//! A table's column names, and how a layout refers to them.

use crate::words::fold;

#[derive(Debug, Clone, Default)]
pub struct Names {
    written: Vec<String>,
    folded: Vec<String>,
}

impl Names {
    pub fn new(written: Vec<String>) -> Self {
        Self {
            folded: written.iter().map(|name| fold(name)).collect(),
            written,
        }
    }

    /// A header, `Bid #2` for the second of that name, `#5` for the fifth column, or `after Price`.
    pub fn find(&self, reference: &str) -> Option<usize> {
        let reference = reference.trim();
        let numbered = || {
            let (name, number) = reference.rsplit_once('#')?;
            let index = number.parse::<usize>().ok()?.checked_sub(1)?;
            if name.is_empty() {
                Some(index)
            } else {
                self.alike(name).nth(index)
            }
        };
        let following = || Some(self.alike(reference.strip_prefix("after ")?).next()? + 1);
        let found = self.trimmed().position(|name| name == reference);
        found
            .or_else(numbered)
            .or_else(|| self.alike(reference).next())
            .or_else(following)
            .filter(|column| *column < self.len())
    }

    /// What `find` takes to give this column.
    pub fn reference(&self, column: usize) -> String {
        let name = self.written[column].trim();
        let namesakes = self.trimmed().filter(|other| *other == name).count();
        if name.is_empty() {
            format!("#{}", column + 1)
        } else if namesakes > 1 {
            let so_far = self.alike(name).take_while(|other| *other <= column);
            format!("{name} #{}", so_far.count())
        } else {
            name.to_owned()
        }
    }

    pub fn references(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|own| self.reference(*own)).collect()
    }

    pub fn trimmed(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|name| name.trim())
    }

    pub fn alike(&self, name: &str) -> impl Iterator<Item = usize> + use<'_> {
        let folded = fold(name);
        (0..self.len()).filter(move |column| self.folded[*column] == folded)
    }
}

impl std::ops::Deref for Names {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.written
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_column_is_found_by_its_reference() {
        let written = ["Bid", "", " Ask", "Bid", "Order #", "bid", "PRICE", ""];
        let names = Names::new(written.map(str::to_owned).to_vec());
        for column in 0..written.len() {
            assert_eq!(names.find(&names.reference(column)), Some(column));
        }
        assert_eq!(names.find("after price"), Some(7));
        assert_eq!(
            ["#9", "#0", "Ask #2", "Side"].map(|text| names.find(text)),
            [None; 4]
        );
    }
}
