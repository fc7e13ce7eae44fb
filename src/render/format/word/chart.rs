//! A chart as Word's own scatter chart, with the workbook that "Edit Data" opens.

use maud::{Markup, html};
use rust_xlsxwriter::utility::column_number_to_name;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use crate::fact::Amount;
use crate::render::chart::{Axis, Chart, Look, Series};

const SHEET: &str = "Data";
const MONEY: &str = "\\$#,##0.00";

/// Across, then up.
fn columns(series: &Series) -> [Vec<Option<Amount>>; 2] {
    [
        series.points.iter().map(|point| Some(point.0)).collect(),
        series.points.iter().map(|point| point.1).collect(),
    ]
}

/// Each series has two columns.
pub fn workbook(chart: &Chart) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    let created = ExcelDateTime::from_ymd(1980, 1, 1)?;
    book.set_properties(&DocProperties::new().set_creation_datetime(&created));
    let sheet = book.add_worksheet().set_name(SHEET)?;
    let named = chart.series.iter().flat_map(|series| {
        let names = [&chart.axes[0].title, &series.name];
        names.into_iter().zip(columns(series))
    });
    for ((name, values), column) in named.zip(0..) {
        sheet.write_string(0, column, name)?;
        for (value, row) in values.into_iter().zip(1..) {
            // A sheet stores numbers as doubles.
            if let Some(number) = value.and_then(|amount| amount.to_string().parse::<f64>().ok()) {
                sheet.write_number(row, column, number)?;
            }
        }
    }
    book.save_to_buffer()
}

pub fn part(chart: &Chart) -> Markup {
    // LibreOffice loses a series if a later one has more rows.
    let lengths = chart.series.iter().map(|series| series.points.len());
    let rows = lengths.max().unwrap_or(0);
    html! {
        c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart"
            xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
            xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" {
            c:roundedCorners val="0" {}
            c:chart {
                c:autoTitleDeleted val="1" {}
                c:plotArea {
                    c:scatterChart {
                        c:scatterStyle val="lineMarker" {}
                        c:varyColors val="0" {}
                        @for (own, index) in chart.series.iter().zip(0..) { (series(own, index, rows)) }
                        c:axId val="1" {}
                        c:axId val="2" {}
                    }
                    (axis(&chart.axes[0], [1, 2], "b"))
                    (axis(&chart.axes[1], [2, 1], "l"))
                }
                c:legend { c:legendPos val="r" {} c:overlay val="0" {} }
                c:plotVisOnly val="1" {}
                c:dispBlanksAs val="gap" {}
            }
            c:spPr { a:noFill {} a:ln { a:noFill {} } }
            c:txPr { a:bodyPr {} a:p { a:pPr { a:defRPr sz="900" { a:latin typeface="Arial" {} } } } }
            c:externalData r:id="data" { c:autoUpdate val="0" {} }
        }
    }
}

fn fill(colour: &str) -> Markup {
    html! { a:solidFill { a:srgbClr val=(colour) {} } }
}

fn series(series: &Series, index: u16, rows: usize) -> Markup {
    let [across, up] = [2 * index, 2 * index + 1].map(column_number_to_name);
    let [xs, ys] = columns(series);
    let colour = fill(series.look.colour());
    html! {
        c:ser {
            c:idx val=(index) {}
            c:order val=(index) {}
            c:tx { c:strRef {
                c:f { (SHEET) "!$" (up) "$1" }
                c:strCache { c:ptCount val="1" {} c:pt idx="0" { c:v { (series.name) } } }
            } }
            c:spPr {
                @match series.look {
                    Look::DashedLine => a:ln w="38100" { (colour) a:prstDash val="sysDash" {} a:round {} },
                    Look::SolidLine => a:ln w="15875" { (colour) a:round {} },
                    Look::Rings | Look::Diamonds => a:ln { a:noFill {} },
                }
            }
            c:marker {
                @match series.look {
                    Look::Rings => { c:symbol val="circle" {} c:size val="3" {} c:spPr { (colour) a:ln { (colour) } } },
                    Look::Diamonds => { c:symbol val="diamond" {} c:size val="7" {} c:spPr { (colour) a:ln { (colour) } } },
                    Look::DashedLine | Look::SolidLine => c:symbol val="none" {},
                }
            }
            c:xVal { (numbers(&across, &xs, rows)) }
            c:yVal { (numbers(&up, &ys, rows)) }
            c:smooth val="0" {}
        }
    }
}

fn numbers(column: &str, values: &[Option<Amount>], rows: usize) -> Markup {
    html! {
        c:numRef {
            c:f { (SHEET) "!$" (column) "$2:$" (column) "$" (rows + 1) }
            c:numCache {
                c:formatCode { "General" }
                c:ptCount val=(rows) {}
                @for (index, value) in values.iter().enumerate() {
                    @if let Some(value) = value { c:pt idx=(index) { c:v { (value) } } }
                }
            }
        }
    }
}

fn axis(axis: &Axis, [id, crossing]: [u8; 2], edge: &str) -> Markup {
    html! {
        c:valAx {
            c:axId val=(id) {}
            c:scaling { c:orientation val="minMax" {} c:max val=(axis.most) {} c:min val=(axis.least) {} }
            c:delete val="0" {}
            c:axPos val=(edge) {}
            c:majorGridlines { c:spPr { a:ln w="6350" { (fill("e2e6ea")) } } }
            c:title {
                c:tx { c:rich { a:bodyPr {} a:p { a:r { a:rPr sz="900" b="0" {} a:t { (axis.title) } } } } }
                c:overlay val="0" {}
            }
            c:numFmt formatCode=(MONEY) sourceLinked="0" {}
            c:majorTickMark val="out" {}
            c:minorTickMark val="none" {}
            c:tickLblPos val="low" {}
            c:crossAx val=(crossing) {}
            c:crosses val="min" {}
            c:crossBetween val="midCat" {}
            c:majorUnit val=(axis.step) {}
        }
    }
}
