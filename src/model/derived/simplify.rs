//! A coarse copy of a model, by vertex clustering (Rossignac and Borrel, 1993): the corners in each
//! cell of a grid are drawn together, and only triangles that span three cells are left.

use std::sync::Arc;

use glam::{IVec3, Vec3};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::model::geometry::weld::hash_of;
use crate::model::{Mesh, Model, Prototype, Run, Strokes, Vertex};

/// A mesh of fewer primitives is left as it is.
const SMALLEST: usize = 64;

impl Model {
    /// The same model with about `share` of its triangles and points. Meshes that deform, and lines,
    /// are kept whole.
    pub(crate) fn simplified(&self, share: f64) -> Result<Self> {
        let mut coarse = Self::merge([self])?;
        let mut is_kept = vec![false; coarse.instances.len()];
        for attached in &coarse.rigs {
            for binding in attached.rig.bindings.iter().filter(|binding| binding.deformer.is_some())
            {
                is_kept[(attached.first_instance + binding.instance) as usize] = true;
            }
        }
        let (mut made, mut first_triangle) = (FxHashMap::default(), 0);
        for (instance, is_kept) in coarse.instances.iter_mut().zip(is_kept) {
            let fine = &instance.prototype;
            if !is_kept && fine.primitive_count() >= SMALLEST {
                let known = made.entry(Arc::as_ptr(fine));
                instance.prototype =
                    known.or_insert_with(|| Arc::new(simplify(fine, share))).clone();
            }
            instance.first_triangle = first_triangle;
            first_triangle += instance.prototype.mesh.triangles.len() as u32;
        }
        Ok(coarse)
    }
}

/// The side of the cells that leave about `share` of the triangles. A surface keeps two for each
/// cell that it crosses, and crosses about one and a half for each square of that side.
fn cell_size(mesh: &Mesh, share: f64) -> f32 {
    let sample = mesh.triangles.iter().step_by(mesh.triangles.len() / 10_007 + 1);
    let doubled_area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| mesh.position(vertex));
        (b - a).cross(c - a).length()
    };
    let mut areas: Vec<f64> = sample.map(doubled_area).collect();
    // The median, since a few large faces say nothing of where the many small ones are.
    areas.sort_unstable_by(f64::total_cmp);
    let usual = areas.get(areas.len() / 2).copied().unwrap_or_default();
    (1.5 * usual / share).sqrt().max(1e-6) as f32
}

fn simplify(fine: &Prototype, share: f64) -> Prototype {
    let (mesh, per_cell) = (&fine.mesh, cell_size(&fine.mesh, share).recip());
    let position = |vertex: u32| mesh.vertices[vertex as usize].position;
    let cell_of = |vertex: u32| (Vec3::from(position(vertex)) * per_cell + 4e6).as_ivec3();

    // For each new vertex, the one whose attributes it has, and its position.
    let mut sources: Vec<(u32, [f32; 3])> = Vec::new();
    let (mut numbers, mut cells) = (FxHashMap::default(), FxHashMap::<IVec3, [f32; 3]>::default());
    let mut keep = |vertex: u32, cell: Option<IVec3>| {
        *numbers.entry(vertex).or_insert_with(|| {
            let own = position(vertex);
            sources.push((vertex, cell.map_or(own, |cell| *cells.entry(cell).or_insert(own))));
            sources.len() as u32 - 1
        })
    };

    let (mut triangles, mut strokes) = (Vec::new(), Vec::new());
    let triangle_runs = thin(&fine.triangle_runs, &mut triangles, |index| {
        let corners = mesh.triangles[index];
        let cells @ [a, b, c] = corners.map(cell_of);
        (a != b && b != c && c != a).then(|| [0, 1, 2].map(|k| keep(corners[k], Some(cells[k]))))
    });
    let mut stroke = |index: usize| mesh.strokes.get(index as u32).map(|vertex| keep(vertex, None));
    let line_runs = thin(&fine.line_runs, &mut strokes, |index| Some(stroke(index)));
    // One point is taken from each stretch, at no regular place: a scan's rows would make stripes.
    let stretch = share.recip().round().max(1.0) as usize;
    let is_drawn = |index: usize| {
        let scrambled = hash_of([(index / stretch) as u64, 0, 0]);
        index % stretch == (scrambled % stretch as u64) as usize
    };
    let point_runs =
        thin(&fine.point_runs, &mut strokes, |index| is_drawn(index).then(|| stroke(index)));

    let vertices =
        sources.iter().map(|&(at, position)| Vertex { position, ..mesh.vertices[at as usize] });
    let kept = || sources.iter().map(|&(at, _)| at as usize);
    let coarse = Mesh {
        vertices: Arc::new(vertices.collect()),
        colors: Arc::new(kept().filter_map(|at| mesh.colors.get(at)).copied().collect()),
        extras: Arc::new(kept().filter_map(|at| mesh.extras.get(at)).copied().collect()),
        triangles,
        strokes: Strokes::Listed(strokes),
    };
    Prototype {
        polygon_edges: vec![0b111; coarse.triangles.len()],
        mesh: Arc::new(coarse),
        triangle_runs,
        line_runs,
        point_runs,
        part_count: fine.part_count,
        ..Prototype::default()
    }
}

/// Adds what `kept` makes of each primitive to `list`, and gives the runs that are left.
fn thin<T>(runs: &[Run], list: &mut Vec<T>, mut kept: impl FnMut(usize) -> Option<T>) -> Vec<Run> {
    let thinned = runs.iter().map(|run| {
        let start = list.len() as u32;
        list.extend(run.primitives.clone().filter_map(|index| kept(index as usize)));
        Run { primitives: start..list.len() as u32, ..run.clone() }
    });
    thinned.filter(|run| !run.primitives.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Backend, MeshData, Model, Renderer, Scene};

    #[test]
    fn simplified_model_has_about_its_share_and_covers_the_same_pixels() {
        let knot = Model::sample();
        let coarse = knot.simplified(0.2).unwrap();
        let share = coarse.triangle_count() as f64 / knot.triangle_count() as f64;
        assert!((0.1..0.3).contains(&share), "{share}");
        let mut scene = Scene { samples: 1, ..Scene::new(64, 48) };
        scene.pin_camera(&knot).unwrap();
        let mut cpu = Renderer::new(Backend::Cpu).unwrap();
        let [fine, coarse] =
            [&knot, &coarse].map(|model| cpu.render_buffers(model, &scene).unwrap().triangles());
        let differing = fine.iter().zip(coarse).filter(|(a, b)| a.is_some() != b.is_some()).count();
        assert!(differing * 8 < fine.iter().flatten().count(), "{differing}");

        let places: Vec<_> = (0..1000).map(|x| [f64::from(x), 0.0, 0.0]).collect();
        let cloud = Model::from_mesh(&MeshData::new(places, [])).unwrap();
        assert!(cloud.simplified(0.1).unwrap().point_count().abs_diff(100) < 3);
    }
}
