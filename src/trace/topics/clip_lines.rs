//! Traces the four line clippers.

use clap::Args;
use glam::DVec2;
use serde_json::{Value, json};

use super::lines::Ends;
use super::outcodes::{Bits, Window};
use crate::Result;
use crate::planar::clip::{Constraint, Parametric, Segment, SideOrder};
use crate::planar::polygon::edges;
use crate::planar::{Engine, Rect};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINTS, RECT, fraction, number, pair, points, real, rect};

impl Ends {
    fn line(&self) -> Segment {
        [self.from, self.to]
    }

    fn draw(&self, trace: &mut Trace) {
        trace.path(&self.line(), Role::Ideal);
        trace.dot(self.from, "P0", Role::Ideal);
        trace.dot(self.to, "P1", Role::Ideal);
    }
}

/// Draws and names the pieces that are left.
fn conclude(trace: &mut Trace, pieces: &[Segment]) {
    if pieces.is_empty() {
        trace.result("Rejected: nothing is left");
    }
    for piece in pieces {
        trace.path(piece, Role::Result);
        piece.iter().for_each(|&end| trace.dot(end, "", Role::Result));
        let decimals = piece.map(pair).join(" to ");
        let fractions =
            piece.map(|end| format!("({}, {})", fraction(end.x), fraction(end.y))).join(" to ");
        trace.result(format!("Visible from {decimals}"));
        if fractions != decimals {
            trace.result(format!("  or exactly {fractions}"));
        }
    }
}

#[derive(Args)]
pub(crate) struct CohenSutherland {
    #[command(flatten)]
    window: Window,
    #[command(flatten)]
    ends: Ends,
    #[command(flatten)]
    bits: Bits,
    /// The order in which the sides are tried
    #[arg(long, default_value = "TBRL", value_name = "SIDES")]
    edge_order: SideOrder,
}

impl CohenSutherland {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let (mut ends, order) = (self.ends.line(), self.bits.bit_order);
        let clip = engine.cohen_sutherland(self.window.window, ends, self.edge_order)?;
        let mut trace = Trace::new(&format!("step\tP0\t{order}\tP1\t{order}\tverdict"));
        self.window.draw(&mut trace, &ends);
        self.ends.draw(&mut trace);
        let (mut codes, mut steps) = (clip.outcodes, Vec::new());
        for cut in std::iter::once(None).chain(clip.cuts.iter().map(Some)) {
            let mut action = "as given".to_owned();
            if let Some(cut) = cut {
                (ends[cut.end], codes[cut.end]) = (cut.point, cut.outcode);
                action = format!("P{} to {}", cut.end, cut.side);
                let (edge, outcode) = (cut.side.to_string(), cut.outcode.digits(order));
                steps.push(json!({ "endpoint": cut.end, "edge": edge, "point": cut.point, "outcode": outcode }));
            }
            let [first, second] =
                [0, 1].map(|end| format!("{}\t{}", pair(ends[end]), codes[end].digits(order)));
            trace.step(format!("{action}\t{first}\t{second}\t{}", codes[0].verdict(codes[1])));
            trace.path(&ends, Role::Working);
            cut.inspect(|cut| trace.dot(cut.point, cut.outcode.digits(order), Role::Guide));
        }
        trace.state(json!({
            "outcodes": clip.outcodes.map(|code| code.digits(order)),
            "first_test": clip.outcodes[0].verdict(clip.outcodes[1]).to_string(),
            "steps": steps,
            "segment": clip.segment,
        }));
        conclude(&mut trace, clip.segment.as_slice());
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Subdivision {
    #[command(flatten)]
    window: Window,
    #[command(flatten)]
    ends: Ends,
    #[command(flatten)]
    bits: Bits,
    /// How close each end must come
    #[arg(long, default_value = "1/1024", value_parser = real)]
    tolerance: f64,
}

impl Subdivision {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let (line, order) = (self.ends.line(), self.bits.bit_order);
        let clip = engine.midpoint_subdivision(self.window.window, line, self.tolerance)?;
        let mut trace = Trace::new(&format!("towards\tfrom\tto\tmidpoint\t{order}"));
        self.window.draw(&mut trace, &line);
        self.ends.draw(&mut trace);
        let mut steps = Vec::new();
        for (end, search) in clip.searches.iter().enumerate() {
            for halving in search {
                let (at, outcode) = (halving.midpoint, halving.outcode.digits(order));
                let [from, to] = halving.piece.map(pair);
                trace.row([format!("P{end}"), from, to, pair(at), outcode.clone()]);
                trace.path(&halving.piece, Role::Working);
                trace.dot(at, "", Role::Guide);
                steps.push(json!({ "endpoint": end, "point": at, "outcode": outcode }));
            }
        }
        if steps.is_empty() {
            trace.note("The outcodes of the ends decide it, with no halving");
        }
        trace.state(json!({ "steps": steps, "segment": clip.segment }));
        conclude(&mut trace, clip.segment.as_slice());
        trace.results.truncate(1);
        Ok(trace)
    }
}

fn kind(constraint: &Constraint) -> &'static str {
    match constraint.t {
        None => "parallel",
        Some(_) if constraint.p < 0.0 => "enter",
        Some(_) => "leave",
    }
}

#[derive(Args)]
struct Narrowing {
    #[command(flatten)]
    ends: Ends,
    /// Keeps what lies outside instead
    #[arg(long)]
    exterior: bool,
}

impl Narrowing {
    /// Takes one step for each side, given by its name and its ends.
    fn show(
        &self,
        trace: &mut Trace,
        clip: &Parametric,
        sides: impl IntoIterator<Item = (String, Segment)>,
    ) {
        let [from, to] = clip.line;
        self.ends.draw(trace);
        for ((name, side), constraint) in sides.into_iter().zip(&clip.constraints) {
            let &Constraint { p, q, t, range } = constraint;
            let kind = if t.is_none() && q < 0.0 { "parallel, outside" } else { kind(constraint) };
            let (ratio, limits) = (t.map(number).unwrap_or_default(), range.map(number).join("\t"));
            trace.step(format!("{name}\t{}\t{}\t{ratio}\t{kind}\t{limits}", number(p), number(q)));
            trace.path(&side, Role::Working);
            if range[0] <= range[1] {
                trace.path(&range.map(|t| from.lerp(to, t)), Role::Working);
            }
            if let Some(t) = t.filter(|t| (0.0..=1.0).contains(t)) {
                trace.dot(from.lerp(to, t), format!("t = {}", fraction(t)), Role::Guide);
            }
        }
        let [enter, leave] = clip.range;
        trace.state(json!({ "t_enter": enter, "t_leave": leave, "segment": clip.segment }));
        if self.exterior {
            trace.state(json!({ "exterior": clip.exterior() }));
        }
        let inside = Vec::from_iter(clip.segment);
        conclude(trace, &if self.exterior { clip.exterior() } else { inside });
    }
}

#[derive(Args)]
pub(crate) struct LiangBarsky {
    #[command(flatten)]
    window: Window,
    #[command(flatten)]
    line: Narrowing,
}

impl LiangBarsky {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let clip = engine.liang_barsky(self.window.window, self.line.ends.line())?;
        let mut trace = Trace::new("side\tp\tq\tq/p\tkind\tt enter\tt leave");
        let delta = clip.line[1] - clip.line[0];
        trace.note(format!("dx = {}, dy = {}", number(delta.x), number(delta.y)));
        let column = |pick: fn(&Constraint) -> Option<f64>| {
            clip.constraints.iter().map(pick).collect::<Value>()
        };
        trace.state(json!({ "p": column(|c| Some(c.p)), "q": column(|c| Some(c.q)), "ratios": column(|c| c.t) }));
        self.window.draw(&mut trace, &clip.line);
        let [a, b, c, d] = self.window.window.corners();
        let sides = [("left", [d, a]), ("right", [b, c]), ("bottom", [a, b]), ("top", [c, d])];
        self.line.show(&mut trace, &clip, sides.map(|(name, side)| (name.to_owned(), side)));
        Ok(trace)
    }
}

/// A convex clip region, given either way.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct Convex {
    /// The vertices of a convex window, either way round
    #[arg(long, value_name = POINTS, value_parser = points)]
    clip_polygon: Option<List<DVec2>>,
    /// A rectangular window, instead
    #[arg(long, value_name = RECT, value_parser = rect)]
    window: Option<Rect>,
}

impl Convex {
    pub(super) fn polygon(&self) -> Vec<DVec2> {
        let corners = self.window.map(|window| window.corners().into());
        corners.or(self.clip_polygon.clone()).unwrap_or_default()
    }

    /// Each side's name and ends.
    pub(super) fn sides(&self) -> Vec<(String, Segment)> {
        edges(&self.polygon()).map(|side| (side.map(pair).join(" to "), side)).collect()
    }
}

#[derive(Args)]
pub(crate) struct CyrusBeck {
    #[command(flatten)]
    region: Convex,
    #[command(flatten)]
    line: Narrowing,
}

impl CyrusBeck {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let polygon = self.region.polygon();
        let clip = engine.cyrus_beck(&polygon, self.line.ends.line())?;
        let mut trace = Trace::new("edge\tN·D\tN·(E - P0)\tt\tkind\tt enter\tt leave");
        trace.note(format!("D = P1 - P0 = {}", pair(clip.line[1] - clip.line[0])));
        trace.note("N is an edge's outward normal, as long as the edge; E is its start");
        let fact = |edge: &Constraint| json!({ "t": edge.t, "kind": kind(edge) });
        let edges: Value = clip.constraints.iter().map(fact).collect();
        trace.state(json!({ "edges": edges }));
        trace.outline(&polygon, Role::Window);
        self.line.show(&mut trace, &clip, self.region.sides());
        Ok(trace)
    }
}
