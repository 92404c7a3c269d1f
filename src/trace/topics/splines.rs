//! Traces Bézier curves and B-splines.

use clap::Args;
use glam::DVec2;
use serde_json::json;

use crate::Result;
use crate::planar::curve::{Knots, b_spline, bernstein_weights, bezier, de_casteljau_levels};
use crate::planar::{Engine, MAX_VERTICES};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINTS, choice, listed, natural, number, pair, points};

/// De Casteljau's points grow as the square of the control points, so more are not listed.
const MOST_WORKED_POINTS: usize = 16;

#[derive(Args)]
pub(crate) struct Polyline {
    /// The control points
    #[arg(long, alias = "control", value_name = POINTS, value_parser = points)]
    points: List<DVec2>,
    /// How many lines stand for the curve
    #[arg(long, default_value = "12", value_name = "N", value_parser = natural::<u32>)]
    segments: u32,
}

impl Polyline {
    pub fn bezier(&self, engine: &Engine) -> Result<Trace> {
        let (control, degree) = (&self.points, self.points.len() - 1);
        let worked = if control.len() <= MOST_WORKED_POINTS { degree } else { 0 };
        let headings = (0..=degree).map(|k| format!("\tB{k}"));
        let headings = headings.chain((1..worked).map(|level| format!("\tlevel {level}")));
        let (mut all_weights, mut all_levels) = (Vec::new(), Vec::new());
        let working = |t| {
            let weights = bernstein_weights(degree, t);
            let levels: Vec<_> = de_casteljau_levels(control, t).take(worked).collect();
            // The last level is the point itself, which the row begins with.
            let lines = &levels[..worked.saturating_sub(1)];
            let cells = weights.iter().map(|&weight| number(weight));
            let cells = cells.chain(lines.iter().map(|line| listed(line, " ", |&at| pair(at))));
            let row = cells.map(|cell| format!("\t{cell}")).collect();
            all_weights.push(weights);
            all_levels.push(levels.clone());
            (row, lines.to_vec())
        };
        let curve = |segments| bezier(control, segments);
        let mut trace = self.show(engine, curve, &headings.collect::<String>(), working)?;
        trace.notes = vec![
            format!("Pk has the weight Bk = C({degree}, k) t^k (1 - t)^({degree} - k)"),
            "Each level lies t of the way along the lines of the one before".into(),
        ];
        let levels = (worked > 0).then_some(all_levels);
        trace.state(json!({ "weights": all_weights, "de_casteljau": levels }));
        Ok(trace)
    }

    /// `working` gives, for a value of t, the cells under the further `headings` and the lines that
    /// construct its point.
    fn show(
        &self,
        engine: &Engine,
        curve: impl Fn(u32) -> Result<Vec<DVec2>>,
        headings: &str,
        mut working: impl FnMut(f64) -> (String, Vec<Vec<DVec2>>),
    ) -> Result<Trace> {
        let vertices = curve(self.segments)?;
        let mut trace = Trace::new(&format!("t\tx\ty{headings}"));
        trace.state(json!({ "points": vertices }));
        trace.path(&self.points, Role::Guide);
        (0..).zip(&self.points).for_each(|(i, &at)| trace.dot(at, format!("P{i}"), Role::Guide));
        trace.path(&curve(MAX_VERTICES / 4)?, Role::Ideal);
        let added = std::iter::once(Vec::new()).chain(engine.polyline(&vertices)?);
        for (k, (&at, pixels)) in vertices.iter().zip(added).enumerate() {
            let t = k as f64 / f64::from(self.segments);
            let (cells, lines) = working(t);
            trace.step([t, at.x, at.y].map(number).join("\t") + &cells);
            for line in lines {
                trace.path(&line, Role::Working);
                line.into_iter().for_each(|at| trace.dot(at, "", Role::Working));
            }
            trace.dot(at, "", Role::Ideal);
            trace.light(pixels);
        }
        trace.finish_as_lit();
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Spline {
    #[command(flatten)]
    polyline: Polyline,
    /// 2 is quadratic and 3 cubic
    #[arg(long, default_value = "3", value_name = "N", value_parser = natural::<u32>)]
    degree: u32,
    /// The knot vector
    #[arg(long, default_value = "clamped", value_parser = choice::<Knots>())]
    knots: Knots,
}

impl Spline {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let curve = |segments| b_spline(&self.polyline.points, self.degree, self.knots, segments);
        self.polyline.show(engine, curve, "", |_| Default::default())
    }
}
