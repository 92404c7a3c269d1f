//! Writes a world as glTF, and loads it.

use rasterscope::glam::{DMat4, DQuat, DVec3};
use rasterscope::{LoadOptions, Model, ModelBuilder};
use serde_json::{Value, json};

use super::shapes::{Corner, Mode, Shape};
use super::world::{Bend, Form, Piece, Stance, World, morph_target, upper_weight};
use crate::instances::gltf::Arrays;

/// The time in seconds from which the clip holds its pose.
pub(super) const POSED: f64 = 1.0;

#[derive(Default)]
struct Writer {
    arrays: Arrays,
    nodes: Vec<Value>,
    meshes: Vec<Value>,
    skins: Vec<Value>,
    samplers: Vec<Value>,
    channels: Vec<Value>,
}

fn push(list: &mut Vec<Value>, item: Value) -> usize {
    list.push(item);
    list.len() - 1
}

impl Writer {
    fn column<const N: usize>(
        &mut self,
        all: &[Corner],
        of: impl Fn(&Corner) -> [f64; N],
    ) -> usize {
        let rows: Vec<_> = all.iter().map(|corner| of(corner).map(|it| it as f32)).collect();
        self.arrays.floats(&rows)
    }

    fn mesh(&mut self, world: &World, shape: &Shape, corners: &[Corner], bend: Bend) -> usize {
        let mut attributes = json!({
            "POSITION": self.column(corners, |it| it.position.into()),
            "NORMAL": self.column(corners, |it| it.normal.into()),
            "TANGENT": self.column(corners, |it| it.tangent.into()),
            "TEXCOORD_0": self.column(corners, |it| it.uv.into()),
            "TEXCOORD_1": self.column(corners, |it| (it.uv.perp() * 1.5).into()),
        });
        if shape.has_colors {
            attributes["COLOR_0"] = self.column(corners, |it| it.color.into()).into();
        }
        let mut primitive = json!({"mode": shape.mode as u8, "material": shape.material});
        if let Bend::Skin(_) = bend {
            let weights = |it: &Corner| [1.0 - upper_weight(it), upper_weight(it), 0.0, 0.0];
            attributes["WEIGHTS_0"] = self.column(corners, weights).into();
            attributes["JOINTS_0"] = self.arrays.shorts(&vec![[0, 1, 0, 0]; corners.len()]).into();
        } else if let Bend::Morph(_) = bend {
            let [position, normal, tangent] =
                [0, 1, 2].map(|which| self.column(corners, |it| morph_target(it)[which].into()));
            primitive["targets"] =
                json!([{"POSITION": position, "NORMAL": normal, "TANGENT": tangent}]);
        }
        if shape.mode == Mode::Triangles && shape.material.is_multiple_of(3) {
            let mappings = json!([{"material": world.materials.len() - 1, "variants": [0]}]);
            primitive["extensions"] = json!({"KHR_materials_variants": {"mappings": mappings}});
        }
        primitive["attributes"] = attributes;
        push(&mut self.meshes, json!({"primitives": [primitive]}))
    }

    fn channel<const N: usize>(&mut self, node: usize, path: &str, keys: [[f64; N]; 2]) {
        let input = self.arrays.floats(&[[0.0], [POSED as f32]]);
        let output = self.arrays.floats(&keys.map(|key| key.map(|it| it as f32)));
        let sampler = push(&mut self.samplers, json!({"input": input, "output": output}));
        self.channels.push(json!({"sampler": sampler, "target": {"node": node, "path": path}}));
    }

    /// Adds a node that rests in one stance, and that the clip brings to another.
    fn moving_node(&mut self, mut node: Value, stances: [Stance; 2]) -> usize {
        node["scale"] = json!(stances[0].scale.to_array());
        node["rotation"] = json!(stances[0].turn.to_array());
        node["translation"] = json!(stances[0].shift.to_array());
        let node = push(&mut self.nodes, node);
        self.channel(node, "scale", stances.map(|it| it.scale.into()));
        self.channel(node, "rotation", stances.map(|it| it.turn.into()));
        self.channel(node, "translation", stances.map(|it| it.shift.into()));
        node
    }

    fn baked(&mut self, world: &World, piece: &Piece, frame: DMat4) -> usize {
        let matrix = frame * DMat4::from_translation(piece.offset) * piece.stance.matrix();
        let corners = world.corners(piece, matrix);
        let mesh = self.mesh(world, &world.shapes[piece.shape], &corners, Bend::None);
        push(&mut self.nodes, json!({"name": piece.name, "mesh": mesh}))
    }

    /// Adds the pieces as nodes that move, and gives the node that carries them.
    fn jointed(&mut self, world: &World) -> usize {
        let (mut children, mut meshes) = (Vec::new(), vec![None; world.shapes.len()]);
        let is_posed = world.form == Form::Posed;
        for piece in &world.pieces {
            let shape = &world.shapes[piece.shape];
            let (bend, rest, corners) = match is_posed {
                true => (piece.bend, piece.rest, shape.corners.clone()),
                false => (Bend::None, piece.stance, world.corners(piece, DMat4::IDENTITY)),
            };
            let mesh =
                *meshes[piece.shape].get_or_insert_with(|| self.mesh(world, shape, &corners, bend));
            let mut node = json!({"name": piece.name, "mesh": mesh});
            if let Bend::Skin(stance) = bend {
                let upper = self.moving_node(json!({}), [Stance::STILL, stance]);
                node["children"] = json!([upper]);
                node["skin"] = push(&mut self.skins, json!({"joints": [upper + 1, upper]})).into();
            }
            let node = self.moving_node(node, [rest, piece.stance]);
            if let Bend::Morph(weight) = bend {
                self.channel(node, "weights", [[0.0], [weight]]);
            }
            let holder = json!({"translation": piece.offset.to_array(), "children": [node]});
            children.push(push(&mut self.nodes, holder));
        }
        let shift = if is_posed { world.depot } else { DVec3::ZERO };
        self.moving_node(
            json!({"children": children}),
            [Stance { shift, ..Stance::STILL }, Stance::STILL],
        )
    }

    /// Adds a camera, and the lights if there are any. `size` is the length of one of their units.
    fn fittings(&mut self, world: &World, size: f64, document: &mut Value) -> Vec<usize> {
        let aimed = |from: [f64; 3]| {
            let turn = DQuat::from_rotation_arc(DVec3::Z, DVec3::from(from).normalize());
            DMat4::from_rotation_translation(turn, from.into()).to_cols_array()
        };
        document["cameras"] = json!([{
            "name": "lens",
            "type": "perspective",
            "perspective": {"yfov": 0.7, "znear": 0.5 * size, "zfar": 40.0 * size},
        }]);
        let mut nodes = vec![json!({"camera": 0, "matrix": aimed([2.0, 2.5, 4.5])})];
        if world.has_lights {
            // They are too weak to be dimmed, which goes by the model at rest so as not to flicker.
            let candela = 4.0 * size * size;
            document["extensions"]["KHR_lights_punctual"]["lights"] = json!([
                {"type": "directional", "intensity": 1.5},
                {"type": "point", "intensity": candela, "range": 9.0 * size, "color": [1.0, 0.6, 0.3]},
                {"type": "spot", "intensity": 3.0 * candela, "spot": {"outerConeAngle": 0.4}},
            ]);
            for (light, from) in
                [[1.0, 3.0, 2.0], [-2.0, 2.0, 2.0], [2.0, 3.0, -1.0]].iter().enumerate()
            {
                let light = json!({"KHR_lights_punctual": {"light": light}});
                nodes.push(json!({"extensions": light, "matrix": aimed(*from)}));
            }
        }
        nodes.into_iter().map(|node| push(&mut self.nodes, node)).collect()
    }
}

impl World {
    pub(super) fn model(&self) -> Model {
        if self.form != Form::Built {
            return self.load(self.frame);
        }
        let matrix = DMat4::from_scale_rotation_translation(
            DVec3::new(-1.0, 1.0, 1.0),
            DQuat::from_scaled_axis(DVec3::new(0.4, 1.1, -0.7)),
            self.frame.transform_vector3(DVec3::new(1.0, -2.0, 0.5)),
        );
        let elsewhere = self.load(matrix.inverse() * self.frame);
        ModelBuilder::new().instance("", &elsewhere, matrix).build().unwrap()
    }

    fn load(&self, frame: DMat4) -> Model {
        let (mut writer, mut document) = (Writer::default(), self.textures.clone());
        let size = self.frame.x_axis.length();
        let mut framed = writer.fittings(self, size, &mut document);
        let mut tops = Vec::new();
        let is_baked = matches!(self.form, Form::Baked | Form::Built);
        if is_baked {
            tops.extend(self.pieces.iter().map(|piece| writer.baked(self, piece, frame)));
        } else {
            framed.push(writer.jointed(self));
            let clip =
                json!({"name": "act", "samplers": writer.samplers, "channels": writer.channels});
            (document["animations"], document["skins"]) = (json!([clip]), json!(writer.skins));
        }
        tops.push(push(
            &mut writer.nodes,
            json!({"matrix": frame.to_cols_array(), "children": framed}),
        ));

        let mut materials = self.materials.clone();
        for volume in
            materials.iter_mut().filter_map(|it| it.pointer_mut("/extensions/KHR_materials_volume"))
        {
            // Thickness is measured in the mesh, which the glass's node scales by 0.75.
            volume["thicknessFactor"] = json!(if is_baked { 0.75 * size } else { 1.0 });
            volume["attenuationDistance"] = json!(size);
        }
        document["extensions"]["KHR_materials_variants"] = json!({"variants": [{"name": "other"}]});
        (document["materials"], document["meshes"]) = (json!(materials), json!(writer.meshes));
        (document["nodes"], document["scenes"]) = (json!(writer.nodes), json!([{"nodes": tops}]));
        let text = writer.arrays.file(document);
        let model =
            Model::from_bytes("world.gltf", text.as_bytes(), &LoadOptions::default()).unwrap();
        assert_eq!(model.warnings(), [""; 0]);
        model
    }
}
