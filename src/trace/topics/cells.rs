//! Traces a cell array, the primitive of GKS and PHIGS that stretches a grid of colours over a
//! rectangle.

use clap::Args;
use glam::{DVec2, dvec2};
use serde_json::json;

use super::{no_entry, pixels_around, require};
use crate::Result;
use crate::color::Color;
use crate::trace::Trace;
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{List, POINT, pair, point};

#[derive(Args)]
pub(crate) struct CellArray {
    /// The corner at which the first row begins
    #[arg(long, value_name = POINT, value_parser = point)]
    from: DVec2,
    /// The opposite corner
    #[arg(long, value_name = POINT, value_parser = point)]
    to: DVec2,
    /// Rows of digits, such as 012/120; each is an entry of the table
    #[arg(long, value_name = "ROW/ROW...", value_parser = rows)]
    grid: List<List<usize>>,
    /// The table's colours, from entry 0
    #[arg(long, required = true, value_name = "COLOR ...", num_args = 1.., value_delimiter = ' ')]
    table: Vec<Color>,
}

fn rows(text: &str) -> std::result::Result<List<List<usize>>, &'static str> {
    let row = |row: &str| row.chars().map(|digit| Some(digit.to_digit(10)? as usize)).collect();
    let rows: Option<Vec<Vec<usize>>> = text.split(['/', ' ']).map(row).collect();
    let is_even = |rows: &Vec<Vec<usize>>| {
        rows.iter().all(|row| !row.is_empty() && row.len() == rows[0].len())
    };
    rows.filter(is_even).ok_or("a grid is rows of digits, all of one length, such as 012/120")
}

impl CellArray {
    /// A pixel takes the colour of the cell that holds its centre. A cell holds its two sides that
    /// are toward `from`.
    pub fn work(&self) -> Result<Trace> {
        let (from, span) = (self.from, self.to - self.from);
        require(span.abs().min_element() >= 1e-9, "the corners must differ in both x and y")?;
        let (columns, counts) =
            (self.grid[0].len(), dvec2(self.grid[0].len() as f64, self.grid.len() as f64));
        let mut pixels_of = vec![Vec::new(); columns * self.grid.len()];
        for pixel in pixels_around(&[from, self.to])? {
            let cell = ((pixel.as_dvec2() - from) * counts / span).floor();
            if cell.cmpge(DVec2::ZERO).all() && cell.cmplt(counts).all() {
                pixels_of[cell.y as usize * columns + cell.x as usize].push(pixel);
            }
        }

        let (mut trace, mut entries) =
            (Trace::new("row\tcolumn\textent\tentry\tcolour\tpixels"), Vec::new());
        trace.note(format!("each cell spans {}", pair(span / counts)));
        for (index, (&entry, pixels)) in self.grid.iter().flatten().zip(&pixels_of).enumerate() {
            let color = *self.table.get(entry).ok_or_else(|| no_entry(entry, self.table.len()))?;
            let (row, column) = (index / columns, index % columns);
            let [a, b] = [0.0, 1.0]
                .map(|far| from + (dvec2(column as f64, row as f64) + far) * span / counts);
            let (extent, hex) = ([a, b].map(pair).join(" to "), color.to_hex());
            trace.step(format!("{row}\t{column}\t{extent}\t{entry}\t{hex}\t{}", pixels.len()));
            trace.rectangle([a, b], Role::Ideal);
            trace.shade(pixels.iter().copied(), Tone::Color(color));
            entries.extend(pixels.iter().map(|_| entry));
        }
        trace.state(json!({ "cell_size": span / counts, "entries": entries }));
        trace.finish(pixels_of.concat());
        Ok(trace)
    }
}
