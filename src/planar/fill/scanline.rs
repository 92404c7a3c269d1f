//! Fills polygons row by row, with an edge table and an active edge table.
//! Twin: `shaders/planar/scanline.wgsl`.

use std::ops::Range;

use glam::{DVec2, IVec2};

use super::Span;
use crate::Result;
use crate::planar::choice::choice;
use crate::planar::limits::{at_most, check_extent, check_pixel_count, check_vertices, require};
use crate::planar::polygon::{FillRule, edges};
use crate::planar::{Engine, run};

choice! {
    /// Which pixels lie between two crossings.
    XRule {
        /// From the left crossing rounded up, to before the right one. Neighbours never overlap.
        CeilHalfOpen = "ceil-half-open",
        /// Both crossings rounded down, and both included.
        FloorInclusive = "floor-inclusive",
        /// Both crossings rounded to the nearest pixel, and both included.
        RoundInclusive = "round-inclusive",
        /// Every pixel whose centre lies on or between the crossings.
        InsideInclusive = "inside-inclusive",
    }
}

choice! {
    /// Which end of an edge belongs to it.
    YRule {
        /// The lower end.
        MinInclusive = "min-inclusive-max-exclusive",
        /// The upper end.
        MaxInclusive = "min-exclusive-max-inclusive",
    }
}

/// The conventions of a scan-line fill. Under the default ones, polygons that share an edge neither
/// overlap nor leave a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScanRules {
    /// Even-odd by default.
    pub fill: FillRule,
    /// Half-open by default.
    pub x: XRule,
    /// The lower end by default.
    pub y: YRule,
}

impl Default for ScanRules {
    fn default() -> Self {
        Self { fill: FillRule::EvenOdd, x: XRule::CeilHalfOpen, y: YRule::MinInclusive }
    }
}

/// An entry of the edge table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The lower end.
    pub low: DVec2,
    /// The upper end.
    pub high: DVec2,
    /// 1 if the outline runs up this edge, -1 if down.
    pub direction: i32,
    /// The scan lines on which it is active.
    pub rows: Range<i32>,
}

impl Edge {
    /// How far x moves from one scan line to the next.
    pub fn dx_dy(&self) -> f64 {
        (self.high.x - self.low.x) / (self.high.y - self.low.y)
    }

    /// Adding `dx_dy` row after row would drift off whole numbers. Dividing last cannot.
    fn x_at(&self, y: i32) -> f64 {
        let delta = self.high - self.low;
        self.low.x + delta.x * (f64::from(y) - self.low.y) / delta.y
    }
}

/// Where an active edge meets a scan line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// The edge's index in the edge table.
    pub edge: usize,
    /// Its x on this scan line.
    pub x: f64,
}

/// One scan line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// Its y.
    pub y: i32,
    /// The active edge table, from left to right.
    pub crossings: Vec<Crossing>,
    /// What is filled. Under an inclusive rule, neighbours may share a pixel.
    pub spans: Vec<Span>,
}

impl Row {
    /// Every filled pixel once, from the left.
    pub fn pixels(&self) -> Vec<IVec2> {
        let mut pixels: Vec<IVec2> = self.spans.iter().flat_map(|span| span.pixels()).collect();
        pixels.dedup();
        pixels
    }
}

/// The working of a scan-line fill.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScanlineFill {
    /// Every edge that meets a scan line, sorted by its lower end's y, then x, then by slope.
    pub edge_table: Vec<Edge>,
    /// The scan lines, from the bottom.
    pub rows: Vec<Row>,
}

impl Engine {
    /// Fills a polygon of one or more outlines, which may be concave or cross. Under the nonzero
    /// rule, a hole must run the other way round from the outline that holds it.
    pub fn scanline_fill(&self, outlines: &[Vec<DVec2>], rules: ScanRules) -> Result<ScanlineFill> {
        let all_are_polygons = outlines.iter().all(|ring| ring.len() >= 3);
        require(all_are_polygons, "a polygon needs at least 3 vertices")?;
        let vertices = outlines.concat();
        check_vertices(&vertices)?;
        check_extent(&vertices)?;
        let edge_table = edge_table(outlines, rules.y);
        let crossings = edge_table.iter().map(|edge| edge.rows.len() as u64).sum();
        at_most(crossings, 1 << 18, "crossings of edges and scan lines")?;

        let first = edge_table.first().map_or(0, |edge| edge.rows.start);
        let end = edge_table.iter().map(|edge| edge.rows.end).max().unwrap_or(0);
        let rows = run!(self, scan(&edge_table, first..end, rules))?;
        let spans = rows.iter().flat_map(|row| &row.spans);
        check_pixel_count(spans.map(|span| (span.right - span.left + 1) as u64).sum())?;
        Ok(ScanlineFill { edge_table, rows })
    }
}

fn edge_table(outlines: &[Vec<DVec2>], rule: YRule) -> Vec<Edge> {
    let row = |y: f64| match rule {
        YRule::MinInclusive => y.ceil() as i32,
        YRule::MaxInclusive => y.floor() as i32 + 1,
    };
    let entry = |[from, to]: [DVec2; 2]| {
        let (low, high, direction) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        Edge { low, high, direction, rows: row(low.y)..row(high.y) }
    };
    let all = outlines.iter().flat_map(|ring| edges(ring)).map(entry);
    let mut table: Vec<Edge> = all.filter(|edge| !edge.rows.is_empty()).collect();
    let key = |edge: &Edge| [edge.low.y, edge.low.x, edge.dx_dy()];
    table.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("the vertices are finite"));
    table
}

fn scan(table: &[Edge], rows: Range<i32>, rules: ScanRules) -> Vec<Row> {
    let mut waiting = (0..table.len()).peekable();
    let mut active: Vec<usize> = Vec::new();
    let row = |y| {
        active.extend(std::iter::from_fn(|| waiting.next_if(|&edge| table[edge].rows.start == y)));
        active.retain(|&edge| y < table[edge].rows.end);
        let mut crossings: Vec<_> =
            active.iter().map(|&edge| Crossing { edge, x: table[edge].x_at(y) }).collect();
        crossings.sort_by(|a, b| a.x.partial_cmp(&b.x).expect("the vertices are finite"));
        Row { y, spans: spans(table, y, &crossings, rules), crossings }
    };
    rows.map(row).collect()
}

fn spans(table: &[Edge], y: i32, crossings: &[Crossing], rules: ScanRules) -> Vec<Span> {
    let mut spans = Vec::new();
    let (mut winding, mut entered) = (0, 0.0);
    for crossing in crossings {
        if !rules.fill.includes(winding) {
            entered = crossing.x;
        }
        winding += table[crossing.edge].direction;
        if !rules.fill.includes(winding) {
            let [left, right] = span_ends(entered, crossing.x, rules.x).map(|x| x as i32);
            spans.extend((left <= right).then_some(Span { y, left, right }));
        }
    }
    spans
}

fn span_ends(left: f64, right: f64, rule: XRule) -> [f64; 2] {
    match rule {
        XRule::CeilHalfOpen => [left.ceil(), right.ceil() - 1.0],
        XRule::FloorInclusive => [left.floor(), right.floor()],
        XRule::RoundInclusive => [(left + 0.5).floor(), (right + 0.5).floor()],
        XRule::InsideInclusive => [left.ceil(), right.floor()],
    }
}
