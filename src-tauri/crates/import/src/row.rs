/// What a workbook says that a cell is. In a text file, every cell is text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum CellType {
    Text,
    /// Written with a point and no grouping, whatever the file's habits.
    Number,
    Date,
}

/// One row of a file, with its cells end to end in one string.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    /// As a spreadsheet numbers it.
    pub number: u32,
    text: String,
    ends: Vec<(usize, CellType)>,
}

impl Row {
    pub fn new(number: u32) -> Self {
        Self {
            number,
            ..Self::default()
        }
    }

    /// With room for a usual row, which saves growing it cell by cell.
    pub fn roomy(number: u32) -> Self {
        Self {
            number,
            text: String::with_capacity(256),
            ends: Vec::with_capacity(16),
        }
    }

    pub fn push(&mut self, cell: &str, cell_type: CellType) {
        self.text.push_str(cell.trim());
        self.ends.push((self.text.len(), cell_type));
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// Roughly the memory that the row takes.
    pub fn bytes(&self) -> u64 {
        (self.text.len() + size_of_val(self.ends.as_slice())) as u64
    }

    /// The trimmed cell at `index`; empty past the end of the row.
    pub fn cell(&self, index: usize) -> &str {
        let Some(&(end, _)) = self.ends.get(index) else {
            return "";
        };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before].0);
        &self.text[start..end]
    }

    pub fn cell_type(&self, index: usize) -> CellType {
        self.ends.get(index).map_or(CellType::Text, |end| end.1)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|index| self.cell(index))
    }
}
