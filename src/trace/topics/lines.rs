//! Traces the line algorithms.

use clap::Args;
use glam::{DVec2, IVec2};
use serde_json::json;

use crate::Result;
use crate::planar::Engine;
use crate::planar::antialias::Sampling;
use crate::planar::fill::Pattern;
use crate::planar::line::{Rounding, Start, Tie};
use crate::trace::Trace;
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{POINT, choice, natural, number, pair, pixel, point, real};

#[derive(Args)]
pub(super) struct PixelEnds {
    /// The first end
    #[arg(long, visible_alias = "p0", value_name = POINT, value_parser = pixel)]
    pub from: IVec2,
    /// The second end
    #[arg(long, visible_alias = "p1", value_name = POINT, value_parser = pixel)]
    pub to: IVec2,
}

#[derive(Args)]
pub(super) struct Ends {
    /// The first end
    #[arg(long, visible_alias = "p0", value_name = POINT, value_parser = point)]
    pub from: DVec2,
    /// The second end
    #[arg(long, visible_alias = "p1", value_name = POINT, value_parser = point)]
    pub to: DVec2,
}

#[derive(Args)]
struct Line {
    #[command(flatten)]
    ends: PixelEnds,
    /// solid, dashed, dotted, dash-dot, or a mask such as 11100
    #[arg(long, default_value = "solid")]
    style: Pattern,
}

impl Line {
    /// Takes one step for each pixel. `cells` gives the middle of its row.
    fn walk(
        &self,
        engine: &Engine,
        trace: &mut Trace,
        pixels: &[IVec2],
        cells: impl Fn(usize) -> String,
    ) -> Result<()> {
        trace.path(&[self.ends.from.into(), self.ends.to.into()], Role::Ideal);
        for (k, is_drawn) in engine.dash_mask(pixels.len(), &self.style)?.into_iter().enumerate() {
            trace.step(format!("{k}\t{}{}", cells(k), if is_drawn { "" } else { "\tgap" }));
            trace.shade([pixels[k]], if is_drawn { Tone::Lit(1.0) } else { Tone::Skipped });
        }
        trace.finish_as_lit();
        Ok(())
    }
}

#[derive(Args)]
pub(crate) struct Dda {
    #[command(flatten)]
    line: Line,
    /// How a position becomes a pixel
    #[arg(long, default_value = "half-away-from-zero", value_parser = choice::<Rounding>())]
    rounding: Rounding,
}

impl Dda {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let PixelEnds { from, to } = self.line.ends;
        let dda = engine.dda_line(from, to, self.rounding)?;
        let (delta, steps) = (to - from, dda.pixels.len() - 1);
        let mut trace = Trace::new("k\tx\ty\tpixel\t");
        trace.state(json!({ "steps": steps, "increment": dda.increment }));
        trace.notes = vec![
            format!("dx = {}, dy = {}, steps = {steps}", delta.x, delta.y),
            format!("increment = {}", pair(dda.increment)),
        ];
        self.line.walk(engine, &mut trace, &dda.pixels, |k| {
            let at = from.as_dvec2() + dda.increment * k as f64;
            format!("{}\t{}\t{}", number(at.x), number(at.y), pair(dda.pixels[k]))
        })?;
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Incremental {
    #[command(flatten)]
    line: Line,
    /// The step that a decision of 0 takes [default: diagonal for Bresenham, axial for midpoint]
    #[arg(long, value_parser = choice::<Tie>())]
    tie: Option<Tie>,
    /// The end from which to walk
    #[arg(long, default_value = "p0", value_parser = choice::<Start>())]
    start: Start,
}

impl Incremental {
    pub fn work(&self, engine: &Engine, usual_tie: Tie) -> Result<Trace> {
        let (PixelEnds { from, to }, tie) = (&self.line.ends, self.tie.unwrap_or(usual_tie));
        let line = engine.bresenham_line(*from, *to, tie, self.start)?;
        let size = (to - from).abs();
        let (long, short) = (size.max_element(), size.min_element());
        let [dx, dy] = if size.x >= size.y { ["dx", "dy"] } else { ["dy", "dx"] };
        let (axial, diagonal) = if tie == Tie::Axial { ("<=", "> ") } else { ("< ", ">=") };
        let (mut trace, first) = (Trace::new("k\tpixel\td\tnext\t"), line.decisions[0]);
        trace.state(json!({ "decisions": line.decisions }));
        trace.notes = vec![
            format!("dx = {}, dy = {}, first d = 2{dy} - {dx} = {first}", size.x, size.y),
            format!("d {axial} 0: axial step, add 2{dy} = {}", 2 * short),
            format!("d {diagonal} 0: diagonal step, add 2{dy} - 2{dx} = {}", 2 * (short - long)),
        ];
        self.line.walk(engine, &mut trace, &line.pixels, |k| {
            let next = heading(&line.pixels[k..]);
            format!("{}\t{}\t{next}", pair(line.pixels[k]), line.decisions[k])
        })?;
        Ok(trace)
    }
}

/// The compass direction from the first pixel to the second, if there is one.
pub(super) fn heading(pixels: &[IVec2]) -> String {
    let [from, to, ..] = *pixels else { return String::new() };
    let way = (to - from).signum() + 1;
    [["S", "", "N"][way.y as usize], ["W", "", "E"][way.x as usize]].concat()
}

#[derive(Args)]
pub(crate) struct Antialiased {
    #[command(flatten)]
    ends: Ends,
    /// The line's width, in pixels
    #[arg(long, default_value = "1", value_parser = real)]
    width: f64,
    /// Supersamples with N by N points, up to 16 [default: measures the exact area]
    #[arg(long, value_name = "N", value_parser = natural::<u32>)]
    samples: Option<u32>,
}

impl Antialiased {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let &Self { ends: Ends { from, to }, width, samples } = self;
        let sampling = samples.map_or(Sampling::Area, Sampling::Grid);
        let covered = engine.antialiased_line(from, to, width, sampling)?;
        let coverages: Vec<f64> = covered.iter().map(|pixel| pixel.coverage).collect();
        let last_column = if samples.is_some() { "\tsamples" } else { "" };
        let mut trace = Trace::new(&format!("pixel\tcoverage{last_column}"));
        trace.note(format!("length x width = {}", number(from.distance(to) * width)));
        let aside = (to - from).normalize().perp() * width / 2.0;
        trace.outline(&[from - aside, to - aside, to + aside, from + aside], Role::Ideal);
        for found in covered {
            let count = samples
                .map(|n| format!("{} of {}", (found.coverage * f64::from(n * n)).round(), n * n));
            trace.row([pair(found.pixel), number(found.coverage), count.unwrap_or_default()]);
            trace.shade([found.pixel], Tone::Lit(found.coverage as f32));
        }
        trace.result(format!("total coverage = {}", number(coverages.iter().sum())));
        trace.state(json!({ "coverage": coverages }));
        trace.finish_as_lit();
        Ok(trace)
    }
}
