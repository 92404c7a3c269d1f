//! Traces the seed fills.

use clap::Args;
use glam::{DVec2, IVec2};
use serde_json::json;

use super::invalid;
use crate::Result;
use crate::planar::fill::{Canvas, Connectivity, Region, SeedStep};
use crate::planar::{Engine, MAX_VERTICES};
use crate::trace::Trace;
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{List, POINT, POINTS, choice, natural, pair, pixel, points};

type Fill = fn(&Engine, &Canvas, IVec2, Region, Connectivity) -> Result<Vec<SeedStep>>;

#[derive(Args)]
pub(crate) struct Seeded {
    /// Where the fill begins
    #[arg(long, value_name = POINT, value_parser = pixel)]
    seed: IVec2,
    /// An outline, drawn in colour 1 before the fill
    #[arg(long, value_name = POINTS, value_parser = points, required_unless_present = "grid")]
    polygon: Option<List<DVec2>>,
    /// A further outline; may be repeated
    #[arg(long, value_name = POINTS, value_parser = points)]
    hole: Vec<List<DVec2>>,
    /// The picture as rows, top first, such as 111/101/111; a digit is a colour, and the bottom left is 0,0
    #[arg(long, value_name = "ROWS")]
    grid: Option<Canvas>,
    /// How many neighbours a pixel has
    #[arg(long, default_value = "4", value_parser = choice::<Connectivity>())]
    connectivity: Connectivity,
}

impl Seeded {
    /// The grid, or else a canvas with a margin of one pixel, with the outlines drawn on it.
    fn canvas(&self, engine: &Engine, trace: &mut Trace) -> Result<Canvas> {
        let outlines: Vec<&Vec<DVec2>> = self.polygon.iter().chain(&self.hole).collect();
        if outlines.iter().map(|outline| outline.len()).sum::<usize>() > MAX_VERTICES as usize {
            return Err(invalid(format!("too many vertices: the limit is {MAX_VERTICES}")));
        }
        let vertices = outlines.iter().copied().flatten().map(|at| (at + 0.5).floor().as_ivec2());
        let (min, max) =
            vertices.fold((self.seed, self.seed), |(min, max), at| (min.min(at), max.max(at)));
        let mut canvas = self.grid.clone().map_or_else(|| Canvas::new(min - 1, max + 1), Ok)?;
        for outline in outlines {
            let closed = [outline, &outline[..1]].concat();
            engine.polyline(&closed)?.concat().into_iter().for_each(|pixel| canvas.set(pixel, 1));
            trace.path(&closed, Role::Ideal);
        }
        Ok(canvas)
    }

    pub fn work(&self, engine: &Engine, fill: Fill, region: Region) -> Result<Trace> {
        let mut trace = Trace::new("k\tfills\tseeds waiting");
        let canvas = self.canvas(engine, &mut trace)?;
        for (pixel, color) in canvas.pixels().filter(|&(_, color)| color != 0) {
            trace.shade([pixel], Tone::Wall(color));
        }
        trace.dot(self.seed.into(), "", Role::Window);
        let steps = fill(engine, &canvas, self.seed, region, self.connectivity)?;
        if steps.iter().any(|step| step.stack.is_none()) {
            trace.steps = crate::trace::Table::new("k\tfills");
            trace.note("WGSL finds the whole region at once; it is listed row by row");
        }
        for (k, SeedStep { span, stack }) in steps.iter().enumerate() {
            let filled = match span.left == span.right {
                true => pair(IVec2::new(span.left, span.y)),
                false => format!("({}..{}, {})", span.left, span.right, span.y),
            };
            trace.step(format!("{k}\t{filled}\t{}", stack.unwrap_or_default()));
            trace.light(span.pixels());
        }

        let mut pixels: Vec<IVec2> = steps.iter().flat_map(|step| step.span.pixels()).collect();
        pixels.sort_by_key(|pixel| (pixel.y, pixel.x));
        let [min, max] = canvas.corners();
        let reaches_edge = pixels.iter().any(|at| at.cmpeq(min).any() || at.cmpeq(max).any());
        if pixels.is_empty() {
            trace.result("The seed lies on the boundary");
        } else if reaches_edge && self.grid.is_none() {
            trace.result("The fill is not contained: it reaches the edge of the canvas");
        }
        trace.state(json!({ "reaches_edge": reaches_edge }));
        trace.finish(pixels);
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Bounded {
    #[command(flatten)]
    seeded: Seeded,
    /// The colour that stops the fill
    #[arg(long, default_value = "1", value_name = "N", value_parser = natural::<u8>)]
    boundary: u8,
}

impl Bounded {
    pub fn work(&self, engine: &Engine, fill: Fill) -> Result<Trace> {
        self.seeded.work(engine, fill, Region::BoundedBy(self.boundary))
    }
}
