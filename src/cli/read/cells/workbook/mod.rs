//! From a workbook to the cells of one sheet, written as the text that a person sees.

mod measure;
mod ods;
mod shown;
mod xls;

use super::grid::Grid;
use crate::failure::Failure;
use crate::grammar::number::Mark;
use crate::name::{self, quote};
use crate::place::Cell;
use crate::read::bytes::Source;
use crate::read::limits;
use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};
use measure::{Extent, damaged};
use std::io::Cursor;
use std::panic;

type Bytes<'a> = Cursor<&'a [u8]>;

/// Numbers are written with `mark`. `flag` is the one that names the `sheet`.
pub fn read(source: &Source, sheet: Option<&str>, flag: &str, mark: Mark) -> Result<Grid, Failure> {
    let job = Job { file: &source.file, sheet, flag, mark };
    // calamine panics on some damaged files, and that is a fault of the input, not of the command.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let grid = panic::catch_unwind(|| job.read(source));
    panic::set_hook(hook);
    grid.unwrap_or_else(|_| Err(damaged(job.file, "its records do not fit together")))
}

struct Job<'a> {
    file: &'a str,
    sheet: Option<&'a str>,
    flag: &'a str,
    mark: Mark,
}

impl Job<'_> {
    fn read(&self, source: &Source) -> Result<Grid, Failure> {
        let (file, bytes) = (self.file, Cursor::new(&source.bytes[..]));
        if !source.is_zip() {
            xls::measure(bytes.clone(), file)?;
            let book = Xls::new(bytes).map_err(|error| damaged(file, error))?;
            return self.choose(book, |book, name| self.whole(book, name, |_| None));
        }
        let mut archive = measure::unpacked(bytes.clone(), file)?;
        match archive.by_name("content.xml") {
            Ok(content) => {
                let units = ods::measure(content, file)?;
                let book = Ods::new(bytes).map_err(|error| damaged(file, error))?;
                self.choose(book, |book, name| {
                    let sheet = book.sheet_names().iter().position(|other| other == name).unwrap_or(0);
                    self.whole(book, name, |cell| units.get(&(sheet, cell)).map(String::as_str))
                })
            }
            Err(_) => {
                let book = Xlsx::new(bytes).map_err(|error| damaged(file, error))?;
                self.choose(book, |book, name| self.streamed(book, name))
            }
        }
    }

    /// The sheet that was asked for, or else the only visible one that holds anything.
    fn choose<'b, B: Reader<Bytes<'b>>>(
        &self,
        mut book: B,
        load: impl Fn(&mut B, &str) -> Result<Grid, Failure>,
    ) -> Result<Grid, Failure> {
        let Self { file, flag, .. } = self;
        let mut sheets = book.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        let listed = name::list(sheets.iter().map(|sheet| &*sheet.name));
        if let Some(wanted) = self.sheet {
            let by_name = sheets.iter().find(|sheet| name::matches(&sheet.name, wanted));
            let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            return match by_name.or_else(by_number) {
                Some(sheet) => load(&mut book, &sheet.name),
                None => Err(Failure::BadInput(format!(
                    "{file}: {flag} {} names no sheet; the workbook has {listed}",
                    quote(wanted)
                ))),
            };
        }
        let mut found = None;
        for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
            let grid = load(&mut book, &sheet.name)?;
            if grid.bytes() > 0 && found.replace(grid).is_some() {
                return Err(Failure::BadInput(format!(
                    "{file}: the workbook has the sheets {listed}; pass {flag} with the one to read"
                )));
            }
        }
        Ok(found.unwrap_or_default())
    }

    /// A sheet that calamine has loaded whole, after it was measured.
    fn whole<'b, 'u, B: Reader<Bytes<'b>, Error: std::fmt::Display>>(
        &self,
        book: &mut B,
        name: &str,
        unit: impl Fn(Cell) -> Option<&'u str>,
    ) -> Result<Grid, Failure> {
        let range = book.worksheet_range(name).map_err(|error| damaged(self.file, error))?;
        let (top, left) = range.start().unwrap_or_default();
        let mut grid = Grid::default();
        for (row, column, data) in range.used_cells() {
            let cell = Cell { row: top + row as u32, column: left + column as u32 };
            self.push(&mut grid, cell, data, unit(cell))?;
        }
        Ok(grid)
    }

    /// An xlsx sheet comes a cell at a time, and is measured on the way.
    fn streamed(&self, book: &mut Xlsx<Bytes>, name: &str) -> Result<Grid, Failure> {
        let file = self.file;
        let mut cells = book.worksheet_cells_reader(name).map_err(|error| damaged(file, error))?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let units: Vec<_> = formats.map(|format| shown::unit_of_format(&format?.format_code)).collect();
        let (mut grid, mut extent, mut previous) = (Grid::default(), Extent::default(), None);
        while let Some((data, style)) =
            cells.next_cell_with_style_id().map_err(|error| damaged(file, error))?
        {
            let ((row, column), data) = (data.get_position(), Data::from(data.get_value().clone()));
            if data == Data::Empty {
                continue;
            }
            if previous.replace((row, column)) >= Some((row, column)) {
                return Err(damaged(file, "its cells are out of order"));
            }
            extent.reach(u64::from(row) + 1, u64::from(column) + 1, file)?;
            self.push(&mut grid, Cell { row, column }, &data, units.get(style).and_then(Option::as_deref))?;
        }
        Ok(grid)
    }

    fn push(&self, grid: &mut Grid, cell: Cell, data: &Data, unit: Option<&str>) -> Result<(), Failure> {
        grid.push(cell, &shown::text(data, unit, self.mark));
        // Many cells can share one long text, which the file holds once.
        let bytes = grid.bytes();
        limits::UNPACKED.admit(bytes as u64, self.file, || format!("the cells hold {bytes} bytes or more"))
    }
}
