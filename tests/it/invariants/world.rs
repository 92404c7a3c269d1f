//! A random model, described apart from any way to store it.

use rasterscope::glam::{DMat4, DQuat, DVec3};
use serde_json::Value;

use super::Dice;
use super::materials::{Finish, random_material, random_textures};
use super::shapes::{Corner, Mode, Shape};

/// The names of a world's pieces, in order.
pub(super) const PIECES: [&str; 10] =
    ["slab", "block", "mirrored", "glass", "film", "leaf", "limb", "bulge", "wires", "cloud"];

/// The ways to store a world in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// Every vertex is where it is drawn.
    Baked,
    /// Nodes place the meshes, and each is an instance.
    Instanced,
    /// The file is baked elsewhere, and a `ModelBuilder` brings the whole of it into place.
    Built,
    /// The model rests elsewhere, and a clip poses its nodes, joints and morph targets.
    Posed,
}

/// A scale, a turn and a shift, each exact in single precision as the keys of a clip are.
#[derive(Clone, Copy)]
pub(super) struct Stance {
    pub scale: DVec3,
    pub turn: DQuat,
    pub shift: DVec3,
}

#[derive(Clone, Copy)]
pub(super) enum Bend {
    None,
    /// How the upper of two joints stands to the lower.
    Skin(Stance),
    /// The weight of the only morph target.
    Morph(f64),
}

#[derive(Clone)]
pub(super) struct Piece {
    pub name: &'static str,
    pub shape: usize,
    pub stance: Stance,
    pub bend: Bend,
    /// Where it stands in [`Form::Posed`] until the clip is played.
    pub rest: Stance,
    /// Added to its place, before [`World::frame`].
    pub offset: DVec3,
}

#[derive(Clone)]
pub(super) struct World {
    pub form: Form,
    pub shapes: Vec<Shape>,
    pub pieces: Vec<Piece>,
    /// One for each shape, and then one for the variant.
    pub materials: Vec<Value>,
    pub textures: Value,
    pub has_lights: bool,
    /// Moves, turns, mirrors or evenly scales all that the file holds.
    pub frame: DMat4,
    /// In [`Form::Posed`], where the node that carries all pieces rests. The clip takes it to zero.
    pub depot: DVec3,
}

impl Stance {
    pub(super) const STILL: Self =
        Self { scale: DVec3::ONE, turn: DQuat::IDENTITY, shift: DVec3::ZERO };

    fn new(scale: DVec3, turn: DQuat, shift: DVec3) -> Self {
        let [scale, shift] = [scale, shift].map(|vector| vector.as_vec3().as_dvec3());
        Self { scale, turn: turn.as_quat().as_dquat(), shift }
    }

    pub(super) fn matrix(&self) -> DMat4 {
        DMat4::from_scale_rotation_translation(self.scale, self.turn.normalize(), self.shift)
    }
}

/// The weight of the upper joint. Like [`morph_target`], it is exact in single precision.
pub(super) fn upper_weight(corner: &Corner) -> f64 {
    ((corner.position.y + 0.5) * 64.0).round() / 64.0
}

/// What the morph target adds to a corner's position, normal and tangent.
pub(super) fn morph_target(corner: &Corner) -> [DVec3; 3] {
    let lean = |vector: DVec3| DVec3::new(vector.y, 0.0, vector.x) / 2.0;
    let normal = corner.normal;
    [
        lean(corner.position),
        -DVec3::new(normal.z, normal.x, 0.0) / 4.0,
        lean(corner.tangent.truncate()),
    ]
    .map(|delta| delta.as_vec3().as_dvec3())
}

impl Bend {
    /// By the formulas of glTF 2.0.
    pub(super) fn apply(self, corner: Corner) -> Corner {
        match self {
            Self::None => corner,
            Self::Skin(upper) => {
                let weight = upper_weight(&corner);
                corner.moved(DMat4::IDENTITY * (1.0 - weight) + upper.matrix() * weight)
            }
            Self::Morph(weight) => {
                let [position, normal, tangent] = morph_target(&corner).map(|delta| delta * weight);
                Corner {
                    position: corner.position + position,
                    normal: corner.normal + normal,
                    tangent: corner.tangent + tangent.extend(0.0),
                    ..corner
                }
            }
        }
    }
}

impl World {
    /// Pieces that stand on a slab and cut into one another, within two units of the origin.
    pub(super) fn random(dice: &mut Dice) -> Self {
        let any = [Finish::Solid, Finish::Solid, Finish::Blended, Finish::CutOut];
        let kinds = [
            (Shape::cube(), Finish::Solid),
            (Shape::cube(), dice.pick(&any)),
            (Shape::cube(), Finish::Glass),
            (Shape::sheet(), Finish::Blended),
            (Shape::sheet(), Finish::CutOut),
            (Shape::ball(), Finish::Solid),
            (Shape::ball(), dice.pick(&any)),
            (Shape::scattered(dice, Mode::Lines, 12), dice.pick(&any)),
            // Enough points that they count as a cloud.
            (Shape::scattered(dice, Mode::Points, 260), dice.pick(&any)),
        ];
        let (mut shapes, mut materials) = (Vec::new(), Vec::new());
        for (material, (shape, finish)) in kinds.into_iter().enumerate() {
            shapes.push(Shape { material, has_colors: dice.one_in(2), ..shape });
            materials.push(random_material(dice, finish));
        }
        materials.push(random_material(dice, Finish::Solid));

        let piece = |(name, shape): (&'static str, usize)| {
            let mut scale = match name {
                "slab" => DVec3::new(2.5, 0.2, 2.0),
                "glass" => DVec3::splat(0.75),
                "block" | "mirrored" | "film" | "leaf" => DVec3::splat(0.9) + dice.vector() * 0.4,
                _ => DVec3::splat(dice.between(0.8, 1.2)),
            };
            if name == "mirrored" || dice.one_in(4) {
                scale.x = -scale.x;
            }
            let mut stance = || match name {
                "slab" => Stance::new(
                    scale,
                    DQuat::from_scaled_axis(dice.vector() * 0.1),
                    DVec3::NEG_Y * 0.7,
                ),
                _ => Stance::new(scale, dice.turn(), dice.vector() * DVec3::new(1.2, 0.5, 1.0)),
            };
            let (stance, rest) = (stance(), stance());
            let bend = match name {
                "limb" => {
                    let turn = DQuat::from_scaled_axis(dice.vector() * 0.4);
                    Bend::Skin(Stance::new(DVec3::splat(1.25), turn, dice.vector() * 0.2))
                }
                "bulge" => Bend::Morph(dice.pick(&[-0.5, 0.25, 1.0])),
                _ => Bend::None,
            };
            Piece { name, shape, stance, bend, rest, offset: DVec3::ZERO }
        };
        let pieces = PIECES.into_iter().zip([0, 1, 1, 2, 3, 4, 5, 6, 7, 8]).map(piece).collect();
        Self {
            form: dice.pick(&[Form::Baked, Form::Instanced, Form::Built, Form::Posed]),
            shapes,
            pieces,
            materials,
            textures: random_textures(dice),
            has_lights: dice.one_in(3),
            frame: DMat4::IDENTITY,
            depot: DVec3::new(dice.signed(), 0.0, dice.signed()).normalize() * 12.0,
        }
    }

    pub(super) fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }

    /// A piece's corners, bent and then moved by a matrix.
    pub(super) fn corners(&self, piece: &Piece, matrix: DMat4) -> Vec<Corner> {
        let shape = &self.shapes[piece.shape];
        let mut corners: Vec<_> =
            shape.corners.iter().map(|&corner| piece.bend.apply(corner).moved(matrix)).collect();
        if shape.mode == Mode::Triangles && matrix.determinant() < 0.0 {
            corners.as_chunks_mut::<3>().0.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        corners
    }
}
