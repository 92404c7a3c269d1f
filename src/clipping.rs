//! The steps of Sutherland-Hodgman (1974) and Liang-Barsky (1984) that do not depend on the number
//! of dimensions. `planar`, strokes, the visibility methods and `compare` clip with them. The pipeline's
//! triangles have their own clipper, in `stages/classic/clip.rs`.

use std::ops::Div;

/// Keeps the part of a polygon where `distance` is zero or more, and hands its corners to `emit`.
///
/// `cut(inside, outside)` gives the point where an edge crosses the boundary. It always gets the
/// inside end first, so two polygons that share the edge get the same point.
pub(crate) fn clip_polygon_to_boundary<V: Copy, D: PartialOrd + Default>(
    polygon: &[V],
    distance: impl Fn(V) -> D,
    cut: impl Fn(V, V) -> V,
    mut emit: impl FnMut(V),
) {
    let zero = D::default();
    for (index, &start) in polygon.iter().enumerate() {
        let end = polygon[(index + 1) % polygon.len()];
        let (from, to) = (distance(start), distance(end));
        if from >= zero {
            emit(start);
        }
        if from > zero && to < zero {
            emit(cut(start, end));
        } else if from < zero && to > zero {
            emit(cut(end, start));
        }
    }
}

/// Narrows a line's parameter range `[enter, leave]` to where `p * t <= q`.
/// `None` means that nothing is left.
pub(crate) fn narrow_range<T>([enter, leave]: [T; 2], p: T, q: T) -> Option<[T; 2]>
where
    T: Copy + PartialOrd + Default + Div<Output = T>,
{
    let zero = T::default();
    if p == zero {
        return (q >= zero).then_some([enter, leave]);
    }
    let t = q / p;
    let range = if p < zero {
        [if t > enter { t } else { enter }, leave]
    } else {
        [enter, if t < leave { t } else { leave }]
    };
    (range[0] <= range[1]).then_some(range)
}
