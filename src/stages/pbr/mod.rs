//! Physically based shading, by the model of the glTF specification's appendix B and its extensions.
//! Phong's model comes this way too if an environment lights it, or it has a normal map.
//! Read `radiance` first.

pub(crate) mod bsdf;
pub(crate) mod environment;
pub(crate) mod inputs;
pub(crate) mod lobes;
pub(crate) mod microfacet;
pub(crate) mod radiance;
pub(crate) mod tangent;
pub(crate) mod tone;
