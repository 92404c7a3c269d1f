//! Traces the side, convexity and inside tests.

use clap::Args;
use glam::DVec2;
use serde_json::json;

use super::require;
use crate::Result;
use crate::planar::polygon::{
    FillRule, crossing, edges, is_convex, side, signed_area, winding_number,
};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINT, POINTS, number, pair, point, points};

/// Names the sign of [`side`].
fn side_name(cross: f64, neither: &'static str) -> &'static str {
    if cross == 0.0 {
        neither
    } else if cross < 0.0 {
        "left"
    } else {
        "right"
    }
}

#[derive(Args)]
pub(crate) struct PointSide {
    /// A point of the line
    #[arg(long, alias = "from", value_name = POINT, value_parser = point)]
    a: DVec2,
    /// A second point, towards which the line runs
    #[arg(long, alias = "to", value_name = POINT, value_parser = point)]
    b: DVec2,
    /// The point to test
    #[arg(long, value_name = POINT, value_parser = point)]
    point: DVec2,
}

impl PointSide {
    pub fn work(&self) -> Result<Trace> {
        let &Self { a, b, point } = self;
        require(a != b, "a line needs two different points")?;
        let cross = side(a, b, point);
        let mut trace = Trace::new("AP\tAB\tAP x AB\tside");
        trace.path(&[a, b], Role::Ideal);
        trace.dot(a, "A", Role::Ideal);
        trace.dot(b, "B", Role::Ideal);
        let name = side_name(cross, "on");
        trace.row([pair(point - a), pair(b - a), number(cross), name.into()]);
        trace.path(&[a, point], Role::Guide);
        trace.dot(point, format!("P: {name}"), Role::Result);
        trace.state(json!({ "ap_cross_ab": cross, "side": name }));
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Convexity {
    /// The vertices
    #[arg(long, value_name = POINTS, value_parser = points)]
    polygon: List<DVec2>,
}

fn begin(columns: &str, polygon: &[DVec2]) -> Result<Trace> {
    require(polygon.len() >= 3, "a polygon needs at least 3 vertices")?;
    let mut trace = Trace::new(columns);
    trace.outline(polygon, Role::Ideal);
    Ok(trace)
}

impl Convexity {
    pub fn work(&self) -> Result<Trace> {
        let mut trace = begin("vertex\tedge in\tedge out\tcross\tturn", &self.polygon)?;
        let mut crosses = Vec::new();
        let previous = self.polygon.last().into_iter().chain(&self.polygon);
        for (&before, [at, after]) in previous.zip(edges(&self.polygon)) {
            let cross = -side(before, at, after);
            let turn = side_name(-cross, "none");
            trace.row([pair(at), pair(at - before), pair(after - at), number(cross), turn.into()]);
            trace.path(&[before, at, after], Role::Working);
            trace.dot(at, turn, Role::Result);
            crosses.push(cross);
        }
        let (convex, area) = (is_convex(&self.polygon), signed_area(&self.polygon));
        let turns_both_ways = crosses.iter().any(|&c| c < 0.0) && crosses.iter().any(|&c| c > 0.0);
        trace.result(match (convex, turns_both_ways) {
            (true, _) => "Convex",
            (false, true) => "Not convex: it turns both ways",
            (false, false) => "Not convex: it doubles back, or goes round more than once",
        });
        trace.result(format!("signed area = {}", number(area)));
        trace.state(json!({ "cross_products": crosses, "convex": convex, "signed_area": area }));
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Inside {
    /// The vertices
    #[arg(long, value_name = POINTS, value_parser = points)]
    polygon: List<DVec2>,
    /// The point to test
    #[arg(long, value_name = POINT, value_parser = point)]
    point: DVec2,
}

impl Inside {
    pub fn work(&self) -> Result<Trace> {
        let (polygon, point) = (&self.polygon, self.point);
        let mut trace = begin("edge\tcrosses the ray\twinding", polygon)?;
        let right = polygon.iter().fold(point.x, |right, at| right.max(at.x));
        trace.path(&[point, point.with_x(right + 1.0)], Role::Window);
        trace.dot(point, "P", Role::Window);
        let (mut so_far, mut count, mut on_outline) = (0, 0, false);
        for [from, to] in edges(polygon) {
            let added = crossing(from, to, point);
            (so_far, count) = (so_far + added, count + added.abs());
            on_outline |= side(from, to, point) == 0.0 && (from - point).dot(to - point) <= 0.0;
            let how = ["downwards", "no", "upwards"][(added + 1) as usize];
            trace.step(format!("{} to {}\t{how}\t{so_far}", pair(from), pair(to)));
            trace.path(&[from, to], Role::Working);
            if added != 0 {
                let at = from.lerp(to, (point.y - from.y) / (to.y - from.y));
                trace.dot(at, format!("{added:+}"), Role::Result);
            }
        }
        let winding = winding_number(polygon, point);
        let [even_odd, nonzero] =
            [FillRule::EvenOdd, FillRule::Nonzero].map(|rule| rule.includes(winding));
        let [by_count, by_winding] =
            [even_odd, nonzero].map(|it| if it { "inside" } else { "outside" });
        trace.result(format!("even-odd: {by_count}, as the ray crosses {count} of the edges"));
        trace.result(format!("nonzero: {by_winding}, as the winding number is {winding}"));
        if on_outline {
            trace.result("The point is on the outline, and counts as just right of and above it");
        }
        trace.state(json!({
            "crossings": count, "winding": winding, "even_odd": even_odd, "nonzero": nonzero, "on_outline": on_outline,
        }));
        Ok(trace)
    }
}
