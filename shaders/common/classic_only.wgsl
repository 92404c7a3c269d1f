// Stands in for the per-pixel path where no material takes it, since a driver would spend time compiling
// it before finding that out. It is never called, but keeps the bindings of all variants alike.

@group(0) @binding(BIND_ENVIRONMENT) var hdr_texels: texture_2d<u32>;

fn shade_per_pixel(material: Material, point: Point, texels: Texels, pixel: vec2f) -> Shaded {
    return Shaded(vec4f(), textureDimensions(hdr_texels).x + textureDimensions(ground_image).x);
}
