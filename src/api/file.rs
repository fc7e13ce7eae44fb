use std::fmt;
use std::io::Read;
use std::path::Path;

use super::{DecimalMark, Notice, Purpose, Report, Reported};
use crate::batch;
use crate::error::{ErrorKind, Result};
use crate::history::History;
use crate::input::{Context, Input, ReadOptions};
use crate::layout::{self, LayoutFile};
use crate::limits::LAYOUT_BYTES;
use crate::render::view;
use crate::yaml::{self, Source};

/// A file of orders, quotes or reference facts, and how to read it. Each setting goes before what its layout says.
#[must_use]
pub struct File {
    pub(super) input: Input,
    pub(super) options: ReadOptions,
}

/// Where a kind of file has its records, and which column means what.
#[derive(Debug, Clone)]
pub struct Layout(LayoutFile);

/// How a file is read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inspection {
    /// A built-in layout's name, a file's, or `guess`.
    pub layout: String,
    /// What would stop a run.
    pub doubts: Vec<String>,
    /// What could make the results wrong.
    pub warnings: Vec<String>,
    /// The first rows that can be used, as fields and values.
    pub rows: Vec<Vec<(String, String)>>,
    /// The layout, as a file to edit.
    pub yaml: String,
    /// The same without the remark that names a command.
    #[doc(hidden)]
    pub yaml_for_page: String,
    notices: Vec<Notice>,
}

impl File {
    /// `-` is standard input.
    ///
    /// # Errors
    /// A file that cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let input = Input::at(path.as_ref()).map_err(ErrorKind::File.tag())?;
        Ok(Self {
            input,
            options: ReadOptions::default(),
        })
    }

    /// Messages call it `name`.
    pub fn from_reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self {
            input: Input::from_reader(name, reader),
            options: ReadOptions::default(),
        }
    }

    /// Reads it by this layout, in place of the one that its header picks.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.options.layout = Some(layout.0);
        self
    }

    /// Names the column that holds a field or a fact. An empty header means that none does.
    pub fn column(mut self, field: &str, header: &str) -> Self {
        self.options
            .columns
            .push((field.to_owned(), header.to_owned()));
        self
    }

    /// `dmy`, `mdy`, or a pattern such as `%d/%m/%Y`.
    pub fn date_format(mut self, format: &str) -> Self {
        self.options.date_format = Some(format.to_owned());
        self
    }

    /// Gives the decimal mark.
    pub fn decimal(mut self, mark: DecimalMark) -> Self {
        self.options.decimal = Some(mark);
        self
    }

    /// Picks a workbook's sheet.
    pub fn sheet(mut self, name: &str) -> Self {
        self.options.sheet = Some(name.to_owned());
        self
    }

    /// Gives the zone of times that name none, such as `UTC` or `America/Chicago`.
    ///
    /// # Errors
    /// An unknown zone.
    pub fn timezone(mut self, zone: &str) -> Result<Self> {
        self.options.timezone = Some(crate::fact::zone_named(zone)?);
        Ok(self)
    }

    /// What its layout says that it holds, if it was given one.
    #[doc(hidden)]
    pub fn holds(&self) -> Option<Purpose> {
        self.options.layout.as_ref().map(|file| file.layout.holds)
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("File").field(&self.input.name).finish()
    }
}

impl Layout {
    /// A built-in layout, `guess`, or the path of a layout file.
    ///
    /// # Errors
    /// An unknown name, or a file that is no valid layout.
    pub fn open(name: &str, holds: Purpose) -> Result<Self> {
        LayoutFile::named_or_at(name, holds)
            .map(Self)
            .map_err(ErrorKind::Layout.tag())
    }

    /// A built-in layout, or `guess`. It never opens a file.
    ///
    /// # Errors
    /// An unknown name.
    pub fn built_in(name: &str, holds: Purpose) -> Result<Self> {
        LayoutFile::named(name, holds)
            .map(Self)
            .map_err(ErrorKind::Layout.tag())
    }

    /// From YAML. Messages call it `name`.
    ///
    /// # Errors
    /// Text that is no valid layout, with its line.
    pub fn from_reader(name: &str, yaml: impl Read) -> Result<Self> {
        let source = Source::from_reader(name.to_owned(), yaml, LAYOUT_BYTES);
        let layout = source.and_then(LayoutFile::parse);
        layout.map(Self).map_err(ErrorKind::Layout.tag())
    }

    /// The JSON Schema of a layout file.
    pub fn schema() -> String {
        yaml::schema_of::<layout::Layout>()
    }
}

impl Inspection {
    /// What could be wrong with how the file is read.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    pub(super) fn of(
        file: &File,
        holds: Purpose,
        context: Context,
        history: &History,
    ) -> Result<Reported<Self>> {
        let found = batch::inspect(&file.input, holds, &file.options, context, history)
            .map_err(ErrorKind::File.tag())?;
        let report = Report::new(view::inspect::report(&found)?);
        let rows = found.rows.into_iter().map(Vec::from_iter);
        Ok(report.of(Self {
            layout: found.file.layout,
            doubts: found.doubts.iter().map(ToString::to_string).collect(),
            warnings: found.warnings.iter().map(Notice::text).collect(),
            rows: rows.collect(),
            yaml: found.yaml,
            yaml_for_page: found.yaml_for_page,
            notices: found.notices,
        }))
    }
}
