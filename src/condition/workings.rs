//! How each definition and rounding in an expression gets its value, a line for each.

use super::{Expr, Printer, Style};

impl Printer<'_> {
    /// Adds an expression's workings, and then a line that gives its value a name.
    pub fn add_working_of(self, name: &str, expr: &Expr, lines: &mut Vec<String>) {
        if let Style::Arithmetic(order) = self.style {
            self.add_workings(expr, lines);
            let mut steps = vec![name.to_owned(), self.expression(expr)];
            steps.extend(self.figure(expr, order));
            steps.dedup();
            lines.push(steps.join(" = "));
        }
    }

    /// Adds the lines that are not there yet, each after those that it uses. Only the arithmetic style has any.
    pub fn add_workings(self, expr: &Expr, lines: &mut Vec<String>) {
        let Style::Arithmetic(order) = self.style else {
            return;
        };
        for part in expr.parts() {
            self.add_workings(part, lines);
        }
        let mut steps = Vec::new();
        let mut row_taken = String::new();
        match expr {
            Expr::Round(..) => steps.push(self.spelled_out(expr)),
            Expr::Defined(definition) => {
                let Some((index, row)) = definition.row_for(order) else {
                    return;
                };
                for test in row.when.iter().flat_map(|part| part.comparisons()) {
                    self.add_workings(&test.left, lines);
                    self.add_workings(&test.right, lines);
                }
                match &row.value {
                    Expr::Round(_, parts) => {
                        parts.iter().for_each(|part| self.add_workings(part, lines))
                    }
                    value => self.add_workings(value, lines),
                }
                steps.extend([definition.name.clone(), self.spelled_out(&row.value)]);
                let source = Printer::source(self.schema);
                if !row.when.is_empty() {
                    row_taken = format!(", by row {} ({})", index + 1, source.all_of(&row.when));
                } else if definition.is_table() {
                    row_taken = ", by the last row".to_owned();
                }
            }
            _ => return,
        }
        steps.extend(self.figure(expr, order));
        steps.dedup();
        let line = steps.join(" = ") + &row_taken;
        if steps.len() > 1 && !lines.contains(&line) {
            lines.push(line);
        }
    }
}
