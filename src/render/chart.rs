//! A chart's figures, apart from how they are drawn. Both axes are in dollars.

use crate::fact::Amount;

#[derive(Debug, Clone)]
pub struct Chart {
    pub title: String,
    pub caption: String,
    /// Across, then up.
    pub axes: [Axis; 2],
    pub series: Vec<Series>,
}

#[derive(Debug, Clone)]
pub struct Axis {
    pub title: String,
    pub least: Amount,
    pub most: Amount,
    /// Between two marks. Both ends are multiples of it.
    pub step: Amount,
}

#[derive(Debug, Clone)]
pub struct Series {
    pub name: String,
    pub look: Look,
    /// A line breaks where a point has no height.
    pub points: Vec<(Amount, Option<Amount>)>,
}

/// Dashes and shapes carry the meaning, so that a chart works in greyscale.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// The wider line, so that it shows where the two lines coincide.
    DashedLine,
    SolidLine,
    Rings,
    Diamonds,
}

impl Look {
    pub fn colour(self) -> &'static str {
        match self {
            Self::DashedLine => "8d97a3",
            Self::SolidLine => "17497a",
            Self::Rings => "6b7480",
            Self::Diamonds => "c2410c",
        }
    }
}

impl Axis {
    /// With round marks, at least a cent apart.
    pub fn spanning(title: String, least: Amount, most: Amount) -> Self {
        const MOST_STEPS: i64 = 6;
        let powers = (0..10).map(|power| 10_i64.pow(power) * Amount::CENT.0);
        let mut steps = powers.flat_map(|power| [power, 2 * power, 5 * power]);
        let step = steps.find(|step| most.0 - least.0 <= step * MOST_STEPS);
        let step = step.unwrap_or(Amount::ONE.0);
        let least = least.0.div_euclid(step) * step;
        let most = (most.0 + step - 1).div_euclid(step) * step;
        Self {
            title,
            least: Amount(least),
            most: Amount(most.max(least + step)),
            step: Amount(step),
        }
    }

    pub fn marks(&self) -> impl Iterator<Item = Amount> {
        (self.least.0 / self.step.0..=self.most.0 / self.step.0)
            .map(|index| Amount(index * self.step.0))
    }

    pub fn holds(&self, amount: Amount) -> bool {
        (self.least..=self.most).contains(&amount)
    }
}
