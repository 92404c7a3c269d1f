//! A prototype's area, and the volume that it encloses.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::Prototype;
use super::shells::OPEN;
use crate::model::geometry::bounds::{self, Bounds};

/// Only so many of the largest shells are tried as the one around a cavity.
const MOST_AROUND: usize = 256;

/// A prototype's measures, in mesh space.
#[derive(Debug)]
pub(crate) struct Measures {
    pub area: f64,
    pub volume: Option<f64>,
}

impl Prototype {
    pub(crate) fn measures(&self) -> &Measures {
        let (shells, flaws) = (self.shells(), self.flaws());
        self.derived.measures.get_or_init(|| Measures {
            area: self.all_corners().map(area).sum(),
            volume: shells
                .iter()
                .all(|shell| shell & OPEN == 0)
                .then(|| self.volume(flaws.misoriented > 0)),
        })
    }

    fn all_corners(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.mesh.triangles.iter().map(|triangle| triangle.map(|vertex| self.mesh.position(vertex)))
    }

    /// By the divergence theorem: the sum of the signed tetrahedra from the origin to each triangle.
    fn volume(&self, is_misoriented: bool) -> f64 {
        let turned = if is_misoriented { self.in_minority() } else { Vec::new() };
        let mut by_shell: FxHashMap<u32, (f64, Bounds)> = FxHashMap::default();
        for (triangle, (corners @ [a, b, c], &shell)) in
            self.all_corners().zip(self.shells()).enumerate()
        {
            let (volume, around) = by_shell.entry(shell).or_insert((0.0, bounds::EMPTY));
            let sign = if turned.get(triangle) == Some(&true) { -1.0 } else { 1.0 };
            *volume += sign * a.dot(b.cross(c));
            *around = bounds::union(*around, bounds::around(corners));
        }
        let mut shells: Vec<_> = by_shell.into_iter().collect();
        shells.sort_by(|(a, one), (b, other)| other.0.abs().total_cmp(&one.0.abs()).then(a.cmp(b)));
        // A shell is a cavity if it faces the other way than the outermost one around it.
        let own_share = |at: usize| {
            let (volume, [low, high]) = shells[at].1;
            let larger = shells[..at.min(MOST_AROUND)].iter().map(|(_, shell)| shell);
            let mut around =
                larger.filter(|(_, other)| other[0].cmplt(low).all() && high.cmplt(other[1]).all());
            volume * around.next().map_or(volume, |outermost| outermost.0).signum()
        };
        (0..shells.len()).map(own_share).sum::<f64>() / 6.0
    }

    /// For each triangle, whether it winds against most of those that it is joined to.
    fn in_minority(&self) -> Vec<bool> {
        let (mut sets, count) = (self.orientations(), self.mesh.triangles.len() as u32);
        let mut votes = vec![0i32; count as usize];
        for (set, turned) in (0..count).map(|triangle| sets.find(triangle)) {
            votes[set as usize] += if turned { 1 } else { -1 };
        }
        (0..count)
            .map(|triangle| sets.find(triangle))
            .map(|(set, turned)| turned != (votes[set as usize] > 0))
            .collect()
    }
}

pub(crate) fn area([a, b, c]: [DVec3; 3]) -> f64 {
    (b - a).cross(c - a).length() / 2.0
}
