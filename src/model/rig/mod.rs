//! What can move in a model: a tree of nodes, the clips that drive them, and the instances and
//! cameras that hang from them. The rules are those of glTF 2.0.
//!
//! Poses are worked out on the host in `f64`, so every back end is handed the same vertices.

mod cameras;
mod clips;
mod deform;
mod keys;
mod moment;
mod pose;

use std::sync::Arc;

use glam::{DMat4, DQuat, DVec3};

pub(crate) use cameras::{FileCamera, Lens};
pub use clips::Clip;
pub(super) use deform::{Deformable, Deformation, Deformer, MorphDelta, VertexSource};
pub(super) use keys::{Channel, Interpolation, Property};
pub(crate) use moment::Moment;
pub(crate) use pose::Pose;
pub(super) use pose::PoseKey;

use super::{Checked, Prototype};

/// The moving parts of one file, in that file's coordinates.
#[derive(Debug, Default)]
pub(super) struct Rig {
    /// Each comes after its parent.
    pub nodes: Vec<Node>,
    pub skins: Vec<Skin>,
    pub bindings: Vec<Binding>,
    pub clips: Vec<ClipChannels>,
    /// Each with its name and its node.
    pub cameras: Vec<(String, u32, Lens)>,
}

/// A rig as one model uses it. A merged model has one for each file that can move.
#[derive(Clone, Debug)]
pub(super) struct AttachedRig {
    pub rig: Arc<Rig>,
    /// Added to the index of each instance that the rig binds.
    pub first_instance: u32,
    pub file_from_rig: DMat4,
}

impl AttachedRig {
    /// The only rig of a model that was read from one file.
    pub(super) fn whole(rig: Rig) -> Self {
        Self { rig: Arc::new(rig), first_instance: 0, file_from_rig: DMat4::IDENTITY }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub parent: Option<u32>,
    pub translation: DVec3,
    pub rotation: DQuat,
    pub scale: DVec3,
    /// Takes the place of those three until a channel changes one of them.
    pub matrix: Option<DMat4>,
    /// One for each morph target of its mesh.
    pub weights: Vec<f64>,
}

/// For each joint, its node and its inverse bind matrix.
pub(super) type Skin = Vec<(u32, DMat4)>;

/// Ties an instance to a node.
#[derive(Debug)]
pub(super) struct Binding {
    pub instance: u32,
    pub node: u32,
    pub node_from_mesh: DMat4,
    pub skin: Option<u32>,
    /// Whether a skin or morph targets change the mesh's shape. Assembling then makes `deformer`.
    pub deforms: bool,
    pub deformer: Option<Arc<Deformer>>,
}

/// The channels of one clip.
#[derive(Debug)]
pub(super) struct ClipChannels {
    pub name: String,
    /// Or what is wrong with them, which matters only if the clip is played.
    pub channels: Checked<Vec<Channel>>,
}

/// The nodes of a rig at one moment.
pub(super) struct Posture {
    nodes: Vec<Node>,
    file_from_node: Vec<DMat4>,
}

impl Node {
    pub(super) fn parent_from_node(&self) -> DMat4 {
        let Self { scale, rotation, translation, .. } = *self;
        self.matrix
            .unwrap_or_else(|| DMat4::from_scale_rotation_translation(scale, rotation, translation))
    }
}

impl Rig {
    /// The memory that one posture takes.
    pub(super) fn posture_bytes(&self) -> usize {
        let bytes = |node: &Node| size_of::<(Node, DMat4)>() + size_of_val(&node.weights[..]);
        self.nodes.iter().map(bytes).sum()
    }

    /// The posture at rest, as `channels` change it at a time in seconds.
    pub(super) fn posture(&self, channels: &[Channel], time: f64) -> Posture {
        let mut nodes = self.nodes.clone();
        for channel in channels {
            channel.apply(&mut nodes[channel.node as usize], time);
        }
        let mut file_from_node: Vec<DMat4> = Vec::with_capacity(nodes.len());
        for node in &nodes {
            let file_from_parent =
                node.parent.map_or(DMat4::IDENTITY, |at| file_from_node[at as usize]);
            file_from_node.push(file_from_parent * node.parent_from_node());
        }
        Posture { nodes, file_from_node }
    }

    /// Where a binding puts its mesh in the file's coordinates, and the mesh if it is deformed.
    pub(super) fn place(
        &self,
        binding: &Binding,
        posture: &Posture,
    ) -> (DMat4, Option<Arc<Prototype>>) {
        let file_from_node = posture.file_from_node(binding.node);
        let Some(deformer) = &binding.deformer else {
            return (file_from_node * binding.node_from_mesh, None);
        };
        let weights = &posture.nodes[binding.node as usize].weights;
        let Some(skin) = binding.skin else {
            let (own_from_mesh, prototype) = deformer.deform(weights, Vec::new());
            return (file_from_node * binding.node_from_mesh * own_from_mesh, Some(prototype));
        };
        // A skinned mesh goes where its joints put it, whatever its own node does. That node comes
        // last, for vertices that no joint has.
        let joint = |&(node, joint_from_mesh): &(u32, DMat4)| {
            posture.file_from_node(node) * joint_from_mesh * binding.node_from_mesh
        };
        let joints = self.skins[skin as usize].iter().map(joint);
        let joints = joints.chain([file_from_node * binding.node_from_mesh]).collect();
        let (file_from_mesh, prototype) = deformer.deform(weights, joints);
        (file_from_mesh, Some(prototype))
    }
}

impl Posture {
    pub(super) fn file_from_node(&self, node: u32) -> DMat4 {
        self.file_from_node[node as usize]
    }
}
