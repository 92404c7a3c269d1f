//! Runs the twins that clip.

use glam::DVec2;

use super::Twins;
use super::source::{BOUNDARIES, OUTCODES};
use super::words::{Reader, words};
use crate::Result;
use crate::planar::Rect;
use crate::planar::clip::{
    Boundary, CohenSutherland, Constraint, Cut, Halving, Outcode, Parametric, Search, Segment,
    SideOrder, Subdivision,
};

fn outcode(out: &mut Reader) -> Outcode {
    Outcode(out.word())
}

impl Twins {
    pub fn outcodes(&self, window: Rect, points: &[DVec2]) -> Result<Vec<Outcode>> {
        let count = points.len();
        let parameters = words![window, count, *points];
        Ok(self.run(OUTCODES, &[("outcodes", count)], &parameters, count)?.list(count, outcode))
    }

    pub fn cohen_sutherland(
        &self,
        window: Rect,
        line: Segment,
        order: SideOrder,
    ) -> Result<CohenSutherland> {
        let parameters = words![window, line[..], order.0.map(|side| side as u32)[..]];
        let mut out = self.run(OUTCODES, &[("cohen_sutherland", 1)], &parameters, 12 + 4 * 7)?;
        Ok(CohenSutherland {
            outcodes: [outcode(&mut out), outcode(&mut out)],
            segment: out.optional(Reader::segment),
            cuts: out.counted(|out| Cut {
                end: out.count() % 2,
                side: order.0[out.count() % 4],
                point: out.point(),
                outcode: outcode(out),
            }),
        })
    }

    pub fn search_both_ends(
        &self,
        window: Rect,
        line: Segment,
        tolerance: f64,
    ) -> Result<[Search; 2]> {
        let room = 6 + 13 * Subdivision::MAX_HALVINGS;
        let parameters = words![window, line[..], tolerance];
        let mut out = self.run(OUTCODES, &[("search_both_ends", 2)], &parameters, 2 * room)?;
        let halving = |out: &mut Reader| Halving {
            piece: out.segment(),
            midpoint: out.point(),
            outcode: outcode(out),
        };
        Ok([0, room].map(|start| {
            out.at = start;
            let found = out.optional(Reader::point);
            (out.counted(halving), found)
        }))
    }

    pub fn narrow(&self, sides: &[Boundary], line: Segment) -> Result<Parametric> {
        let parameters = words![line[..], sides.len(), *sides];
        let mut out = self.run(BOUNDARIES, &[("narrow", 1)], &parameters, 11 * sides.len() + 9)?;
        let constraints = out.list(sides.len(), |out| Constraint {
            p: out.double(),
            q: out.double(),
            t: out.optional(Reader::double),
            range: [out.double(), out.double()],
        });
        let range = constraints.last().map_or([0.0, 1.0], |last| last.range);
        Ok(Parametric { line, constraints, range, segment: out.optional(Reader::segment) })
    }

    pub fn clip_to_boundary(
        &self,
        vertices: &[DVec2],
        closed: bool,
        side: Boundary,
    ) -> Result<Vec<DVec2>> {
        let count = vertices.len();
        let parameters = words![side, closed, count, *vertices];
        let mut out =
            self.run(BOUNDARIES, &[("clip_to_boundary", count)], &parameters, 10 * count)?;
        Ok((0..2 * count).filter_map(|_| out.optional(Reader::point)).collect())
    }
}
