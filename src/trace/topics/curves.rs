//! Traces circles, ellipses, arcs and markers.

use clap::Args;
use glam::{DVec2, IVec2, dvec2, ivec2};
use serde_json::json;

use super::lines::heading;
use super::require;
use crate::Result;
use crate::planar::Engine;
use crate::planar::conic::{CircleStart, Conic, InitialDecision};
use crate::planar::marker::Marker;
use crate::trace::Trace;
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{
    List, POINT, POINTS, RADIUS, choice, natural, number, pair, pixel, points, real,
};

#[derive(Args)]
pub(super) struct CenterAndRadius {
    /// The centre
    #[arg(long, alias = "centre", default_value = "0,0", value_name = POINT, value_parser = pixel)]
    pub center: IVec2,
    /// The radius, in whole pixels
    #[arg(long, value_name = RADIUS, value_parser = natural::<u32>)]
    pub radius: u32,
}

/// Draws the true ellipse, and marks its centre.
pub(super) fn draw_ideal(trace: &mut Trace, center: IVec2, rx: u32, ry: u32) {
    let at = |step: i32| {
        let (sin, cos) = libm::sincos((f64::from(step) / 2.0).to_radians());
        center.as_dvec2() + dvec2(cos * f64::from(rx), sin * f64::from(ry))
    };
    trace.outline(&(0..720).map(at).collect::<Vec<_>>(), Role::Ideal);
    trace.dot(center.into(), "", Role::Ideal);
}

/// Takes one step for each pixel of the walk, and shades its mirror images. `cells` gives the end
/// of its row.
fn walk(trace: &mut Trace, conic: &Conic, is_circle: bool, cells: impl Fn(usize) -> String) {
    for (k, &pixel) in conic.walk.iter().enumerate() {
        let at = pixel - conic.center;
        trace.step(format!("{k}\t{}\t{}\t{}\t{}", at.x, at.y, pair(pixel), cells(k)));
        for at in [at, ivec2(at.y, at.x)].into_iter().take(1 + usize::from(is_circle)) {
            let images =
                [at, -at, ivec2(-at.x, at.y), ivec2(at.x, -at.y)].map(|at| conic.center + at);
            trace.shade(images, Tone::Mirrored);
        }
        trace.light([pixel]);
    }
    // A mirror image of a later step may fall on a pixel of the walk.
    trace.figure.cells.sort_by_key(|cell| cell.tone != Tone::Mirrored);
    trace.state(json!({ "quadrant": conic.quadrant }));
    trace.finish(conic.pixels());
}

#[derive(Args)]
pub(crate) struct Circle {
    #[command(flatten)]
    round: CenterAndRadius,
    /// Where the walk begins
    #[arg(long, default_value = "top", value_parser = choice::<CircleStart>())]
    start: CircleStart,
}

impl Circle {
    pub fn by_decisions(&self, engine: &Engine, initial: InitialDecision) -> Result<Trace> {
        let circle = engine.circle(self.round.center, self.round.radius, initial, self.start)?;
        let [x, y] = if self.start == CircleStart::Top { ["x", "y"] } else { ["y", "x"] };
        let scale = match initial {
            InitialDecision::Quadrupled => 4,
            InitialDecision::Bresenham => 2,
            _ => 1,
        };
        let twice = 2 * scale;
        let mut trace = Trace::new("k\tx\ty\tpixel\td\tnext");
        trace.notes = vec![
            format!("first d = {initial} = {}", number(circle.decisions[0])),
            format!("d <  0: {x} + 1, then add {twice}{x} + {scale}"),
            format!("d >= 0: {x} + 1 and {y} - 1, then add {twice}{x} - {twice}{y} + {scale}"),
        ];
        trace.state(json!({ "decisions": circle.decisions }));
        Ok(self.show(trace, &circle, |k| {
            format!("{}\t{}", number(circle.decisions[k]), heading(&circle.walk[k..]))
        }))
    }

    pub fn by_angle(&self, engine: &Engine) -> Result<Trace> {
        let circle = engine.polar_circle(self.round.center, self.round.radius, self.start)?;
        let turn = 45.0 / (circle.walk.len() - 1).max(1) as f64;
        let mut trace = Trace::new("k\tx\ty\tpixel\tangle\tr cos\tr sin");
        let degrees = number(turn);
        trace.note(format!("each step turns {degrees} degrees, which is at most 1/r radians"));
        Ok(self.show(trace, &circle, |k| {
            let turned = turn * k as f64;
            let angle = if self.start == CircleStart::Top { 90.0 - turned } else { turned };
            let ((sin, cos), radius) =
                (libm::sincos(angle.to_radians()), f64::from(self.round.radius));
            [angle, radius * cos, radius * sin].map(number).join("\t")
        }))
    }

    fn show(&self, mut trace: Trace, circle: &Conic, cells: impl Fn(usize) -> String) -> Trace {
        draw_ideal(&mut trace, circle.center, self.round.radius, self.round.radius);
        trace.state(json!({ "octant": circle.walk }));
        walk(&mut trace, circle, true, cells);
        trace
    }
}

#[derive(Args)]
pub(crate) struct MidpointCircle {
    #[command(flatten)]
    pub circle: Circle,
    /// The decision variable's first value
    #[arg(long, default_value = "1-r", value_parser = choice::<InitialDecision>())]
    pub initial_decision: InitialDecision,
}

#[derive(Args)]
pub(crate) struct Ellipse {
    /// The centre
    #[arg(long, alias = "centre", default_value = "0,0", value_name = POINT, value_parser = pixel)]
    center: IVec2,
    /// Half the width
    #[arg(long, value_name = RADIUS, value_parser = natural::<u32>)]
    rx: u32,
    /// Half the height
    #[arg(long, value_name = RADIUS, value_parser = natural::<u32>)]
    ry: u32,
}

impl Ellipse {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let ellipse = engine.ellipse(self.center, self.rx, self.ry)?;
        let (first, second) = ellipse.decisions.split_at(ellipse.first_region);
        let (rx2, ry2) = (i64::from(self.rx).pow(2), i64::from(self.ry).pow(2));
        let mut trace = Trace::new("k\tx\ty\tpixel\t2ry²x\t2rx²y\tregion\td\tnext");
        trace.notes = vec![
            format!("f(x, y) = {ry2}x² + {rx2}y² - {}", rx2 * ry2),
            "region 1, while 2ry²x < 2rx²y: d = f(x + 1, y - 1/2)".into(),
            "region 2, while y > 0: d = f(x + 1/2, y - 1)".into(),
        ];
        trace.state(json!({ "decisions_region1": first, "decisions_region2": second }));
        draw_ideal(&mut trace, self.center, self.rx, self.ry);
        walk(&mut trace, &ellipse, false, |k| {
            let at = ellipse.walk[k] - self.center;
            let region = if k < first.len() { 1 } else { 2 };
            let decision = ellipse.decisions.get(k).map(|&d| format!("{region}\t{}", number(d)));
            let (decision, next) = (decision.unwrap_or("\t".into()), heading(&ellipse.walk[k..]));
            let [x, y] = [2 * ry2 * i64::from(at.x), 2 * rx2 * i64::from(at.y)];
            format!("{x}\t{y}\t{decision}\t{next}")
        });
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Arc {
    #[command(flatten)]
    round: CenterAndRadius,
    /// Half the height, for an arc of an ellipse
    #[arg(long, value_name = RADIUS, value_parser = natural::<u32>)]
    ry: Option<u32>,
    /// Where the arc begins, in degrees anticlockwise from the x axis
    #[arg(long, value_name = "DEGREES", value_parser = real)]
    start_angle: f64,
    /// Where it ends, going anticlockwise
    #[arg(long, value_name = "DEGREES", value_parser = real)]
    end_angle: f64,
}

impl Arc {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let CenterAndRadius { center, radius } = self.round;
        let whole = match self.ry {
            Some(ry) => engine.ellipse(center, radius, ry)?,
            None => engine.circle(center, radius, InitialDecision::Rounded, CircleStart::Top)?,
        };
        let mut trace = Trace::new("k\tpixel\tangle");
        let ry = self.ry.unwrap_or(radius);
        draw_ideal(&mut trace, center, radius, ry);
        for angle in [self.start_angle, self.end_angle] {
            let ray = DVec2::from_angle(angle.to_radians()) * f64::from(radius.max(ry) + 1);
            trace.path(&[center.into(), center.as_dvec2() + ray], Role::Guide);
        }
        for (k, pixel) in whole.arc(self.start_angle, self.end_angle).into_iter().enumerate() {
            let angle = (pixel - center).as_dvec2().to_angle().to_degrees().rem_euclid(360.0);
            trace.step(format!("{k}\t{}\t{}", pair(pixel), number(angle)));
            trace.light([pixel]);
        }
        trace.finish_as_lit();
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Markers {
    /// Where the markers go
    #[arg(long, alias = "center", value_name = POINTS, value_parser = points)]
    points: List<DVec2>,
    /// The symbol
    #[arg(long, default_value = "plus", value_parser = choice::<Marker>())]
    shape: Marker,
    /// How far it reaches from its centre, up to 255
    #[arg(long, default_value = "2", value_name = "N", value_parser = natural::<u8>)]
    radius: u8,
}

impl Markers {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        require(self.points.len() <= 256, "too many markers: the limit is 256")?;
        let mut trace = Trace::new("centre\tpixels");
        trace.path(&self.points, Role::Guide);
        for at in &self.points {
            let center = at.round().as_ivec2();
            let pixels = engine.marker(center, self.shape, self.radius.into())?;
            trace.step(format!("{}\t{}", pair(center), pixels.len()));
            trace.light(pixels);
        }
        trace.finish_as_lit();
        Ok(trace)
    }
}
