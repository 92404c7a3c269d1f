//! Traces the rectangle and scan-line fills.

use clap::{Args, ValueEnum};
use glam::{DVec2, IVec2, dvec2};
use serde_json::{Value, json};

use crate::Result;
use crate::planar::Engine;
use crate::planar::fill::{Edge, Pattern, Row, ScanRules, XRule, YRule};
use crate::planar::polygon::FillRule;
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{List, POINT, POINTS, choice, listed, number, pixel, points};
use crate::trace::{Table, Trace};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Anchor {
    /// Tiles start at the origin
    Screen,
    /// Tiles start at the first vertex, and move with it
    Polygon,
}

#[derive(Args)]
struct Tiling {
    /// solid, checker, hatch, grid, bricks, or rows of a tile such as 110/011
    #[arg(long, default_value = "solid")]
    pattern: Pattern,
    /// What the pattern is fixed to
    #[arg(long, default_value = "screen")]
    anchor: Anchor,
}

impl Tiling {
    /// Masks the pixels that the trace has lit, and states those that stay.
    fn apply(&self, engine: &Engine, trace: &mut Trace, first_vertex: IVec2) -> Result<()> {
        let anchor = if self.anchor == Anchor::Polygon { first_vertex } else { IVec2::ZERO };
        if "solid".parse().is_ok_and(|solid: Pattern| self.pattern == solid) {
            trace.idle.push(("anchor", "there is no --pattern"));
        }
        let pixels: Vec<IVec2> = trace.figure.cells.iter().map(|cell| cell.pixel).collect();
        let mask = engine.pattern_mask(&pixels, &self.pattern, anchor)?;
        for (cell, _) in trace.figure.cells.iter_mut().zip(mask).filter(|&(_, is_on)| !is_on) {
            cell.tone = Tone::Skipped;
        }
        trace.finish_as_lit();
        Ok(())
    }
}

#[derive(Args)]
pub(crate) struct Rectangle {
    /// A corner pixel
    #[arg(long, aliases = ["p0", "min"], value_name = POINT, value_parser = pixel)]
    from: IVec2,
    /// The opposite corner pixel
    #[arg(long, aliases = ["p1", "max"], value_name = POINT, value_parser = pixel)]
    to: IVec2,
    #[command(flatten)]
    tiling: Tiling,
}

impl Rectangle {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let &Self { from, to, .. } = self;
        let mut trace = Trace::new("y\tspan");
        trace.rectangle([from, to].map(DVec2::from), Role::Ideal);
        for row in engine.rectangle_fill(from, to)?.chunk_by(|a, b| a.y == b.y) {
            trace.step(format!("{}\t{}..{}", row[0].y, row[0].x, row[row.len() - 1].x));
            trace.light(row.iter().copied());
        }
        self.tiling.apply(engine, &mut trace, from)?;
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Scanline {
    /// The vertices
    #[arg(long, value_name = POINTS, value_parser = points)]
    polygon: List<DVec2>,
    /// The vertices of a further outline; may be repeated
    #[arg(long, value_name = POINTS, value_parser = points)]
    hole: Vec<List<DVec2>>,
    /// What is inside
    #[arg(long, alias = "rule", default_value = "even-odd", value_parser = choice::<FillRule>())]
    fill_rule: FillRule,
    /// Which pixels lie between two crossings
    #[arg(long, default_value = "ceil-half-open", value_parser = choice::<XRule>())]
    x_rule: XRule,
    /// Which end of an edge belongs to it
    #[arg(long, default_value = "min-inclusive-max-exclusive", value_parser = choice::<YRule>())]
    y_rule: YRule,
    #[command(flatten)]
    tiling: Tiling,
}

impl Scanline {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let outlines = [std::slice::from_ref(&self.polygon), &self.hole].concat();
        let rules = ScanRules { fill: self.fill_rule, x: self.x_rule, y: self.y_rule };
        let fill = engine.scanline_fill(&outlines, rules)?;
        let mut trace = Trace::new("y\tactive edges\tcrossings\tspans");
        outlines.iter().for_each(|outline| trace.outline(outline, Role::Ideal));

        let mut edge_table = Table::new("edge\ty min\ty max\tx\tdx/dy");
        for (index, edge) in fill.edge_table.iter().enumerate() {
            let cells = [edge.low.y, edge.high.y, edge.low.x, edge.dx_dy()].map(number);
            edge_table.push(format!("e{}\t{}", index + 1, cells.join("\t")));
            trace.dot(edge.low.midpoint(edge.high), format!("e{}", index + 1), Role::Caption);
        }
        trace.note(edge_table.to_string());

        for row in &fill.rows {
            let active = listed(&row.crossings, " ", |crossing| format!("e{}", crossing.edge + 1));
            let crossings = listed(&row.crossings, ", ", |crossing| number(crossing.x));
            let spans = listed(&row.spans, ", ", |span| format!("{}..{}", span.left, span.right));
            trace.step(format!("{}\t{active}\t{crossings}\t{spans}", row.y));
            trace.light(row.pixels());
            for crossing in &row.crossings {
                let edge = &fill.edge_table[crossing.edge];
                trace.path(&[edge.low, edge.high], Role::Working);
                trace.dot(dvec2(crossing.x, row.y.into()), "", Role::Working);
            }
        }
        let edges: Value = fill.edge_table.iter().map(edge_facts).collect();
        let rows: Value = fill.rows.iter().map(row_facts).collect();
        trace.state(json!({ "edge_table": edges, "rows": rows }));
        self.tiling.apply(engine, &mut trace, self.polygon[0].round().as_ivec2())?;
        Ok(trace)
    }
}

fn edge_facts(edge: &Edge) -> Value {
    json!({ "y_min": edge.low.y, "y_max": edge.high.y, "x": edge.low.x, "dx_dy": edge.dx_dy() })
}

fn row_facts(row: &Row) -> Value {
    let crossings: Vec<f64> = row.crossings.iter().map(|crossing| crossing.x).collect();
    let spans: Vec<[i32; 2]> = row.spans.iter().map(|span| [span.left, span.right]).collect();
    json!({ "y": row.y, "crossings": crossings, "spans": spans })
}
