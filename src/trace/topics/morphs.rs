//! Traces the in-betweens of two polygons.

use clap::Args;
use glam::DVec2;
use serde_json::json;

use super::require;
use crate::Result;
use crate::planar::MAX_VERTICES;
use crate::planar::polygon::edges;
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINTS, listed, number, pair, points};

#[derive(Args)]
pub(crate) struct Morph {
    /// The vertices in the first key frame
    #[arg(long, value_name = POINTS, value_parser = points)]
    from: List<DVec2>,
    /// The vertices in the second; there may be more or fewer
    #[arg(long, value_name = POINTS, value_parser = points)]
    to: List<DVec2>,
    /// How many frames lie between the two, up to 255
    #[arg(long, default_value = "3", value_name = "N")]
    in_betweens: u8,
}

/// Cuts a polygon's edges into equal parts until it has `count` of them. Where they cannot all have
/// as many parts, the first ones have one more.
fn with_edges(polygon: &[DVec2], count: usize) -> Vec<DVec2> {
    let cut = |(index, [from, to]): (usize, [DVec2; 2])| {
        let parts = count / polygon.len() + usize::from(index < count % polygon.len());
        (0..parts).map(move |part| from + (to - from) * part as f64 / parts as f64)
    };
    edges(polygon).enumerate().flat_map(cut).collect()
}

impl Morph {
    pub fn work(&self) -> Result<Trace> {
        let (fewer, count) =
            (self.from.len().min(self.to.len()), self.from.len().max(self.to.len()));
        let why = format!("each key frame needs from 2 to {MAX_VERTICES} vertices");
        require(fewer >= 2 && count <= MAX_VERTICES as usize, &why)?;
        let [from, to] = [&self.from, &self.to].map(|polygon| with_edges(polygon, count));
        let mut trace = Trace::new("frame\tt\tvertices");
        if fewer < count {
            let (each, more) = (count / fewer, count % fewer);
            trace.note(format!("{fewer} edges become {count}: each is cut into {each},"));
            trace.note(format!("  and the first {more} into {}", each + 1));
        }
        trace.note("P = (1 - t) P(from) + t P(to)");
        from.iter().zip(&to).for_each(|(&start, &end)| trace.path(&[start, end], Role::Guide));
        trace.outline(&from, Role::Ideal);
        trace.outline(&to, Role::Window);

        let (last, mut frames) = (u32::from(self.in_betweens) + 1, Vec::new());
        for frame in 0..=last {
            let t = f64::from(frame) / f64::from(last);
            let polygon: Vec<DVec2> =
                from.iter().zip(&to).map(|(start, &end)| start.lerp(end, t)).collect();
            trace.row([frame.to_string(), number(t), listed(&polygon, " ", |&at| pair(at))]);
            trace.outline(&polygon, if frame % last == 0 { Role::Working } else { Role::Result });
            frames.push(polygon);
        }
        trace.state(json!({ "frames": frames }));
        Ok(trace)
    }
}
