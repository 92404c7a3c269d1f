// The parts of `shade` in `compute/shading.wgsl`, which gives a point of a surface its colour. Flat,
// Gouraud and Phong shading differ only in where the light is worked out: `light_corners` and `light_at`.
// Twin: `src/stages/classic/shade.rs`.

// The light at a triangle's corners, with a column for each.
struct CornerLight {
    diffuse: mat3x3f,
    specular: mat3x3f,
}

// For flat and Gouraud shading. Phong shading lights each pixel instead.
fn light_corners(material: Material, facet: Facet) -> CornerLight {
    if SHADING == SHADING_FLAT {
        // Light the face's centre.
        let a = light_point(material, facet_centre(facet), facet.normal_view[0], facet.side);
        return CornerLight(mat3x3f(a.diffuse, a.diffuse, a.diffuse), mat3x3f(a.specular, a.specular, a.specular));
    }
    // Light the corners (Gouraud, 1971).
    let a = light_point(material, facet.position_view[0], facet.normal_view[0], facet.side);
    let b = light_point(material, facet.position_view[1], facet.normal_view[1], facet.side);
    let c = light_point(material, facet.position_view[2], facet.normal_view[2], facet.side);
    return CornerLight(mat3x3f(a.diffuse, b.diffuse, c.diffuse), mat3x3f(a.specular, b.specular, c.specular));
}

// Twin: part of `light_corners`.
fn facet_centre(facet: Facet) -> vec3f {
    return weigh(vec3f(1.0 / 3.0), facet.position_view);
}

// Twin: part of `light_corners`.
fn light_point(material: Material, position: vec3f, normal: vec3f, side: f32) -> Illumination {
    return illuminate(material, position, facing_normal(normal, side), toward_eye(position));
}

// The light at the point that has these weights, and is seen at `pixel`.
fn light_at(material: Material, facet: Facet, weights: vec3f, surface: Surface, pixel: vec2f) -> Illumination {
    if SHADING != SHADING_PHONG {
        // Flat and Gouraud shading: light, and then interpolate.
        let corners = light_corners(material, facet);
        return Illumination(weigh(weights, corners.diffuse), weigh(weights, corners.specular));
    }
    // Phong shading (Phong, 1975): interpolate, and then light.
    return illuminate(material, surface.position_view, surface.normal_view, view_direction(pixel));
}

// The four terms of Phong's model: a material's colours, or the light that leaves it.
struct Terms {
    ambient: vec3f,
    diffuse: vec3f,
    specular: vec3f,
    emissive: vec3f,
}

// Twin: `Terms::sum`.
fn sum_of_terms(terms: Terms) -> vec3f {
    return (terms.ambient + terms.emissive) + (terms.diffuse + terms.specular);
}

// A material's colours at one point, after its textures and the vertex colour.
fn material_colors(material: Material, vertex_color: vec3f, texels: Texels) -> Terms {
    var colors = Terms(material.ambient, material.diffuse, material.specular, material.emissive);
    if has(material, VERTEX_COLORS | TEXTURED) {
        let tint = apply_map(vertex_tint(material, vertex_color), material, DIFFUSE_MAP, texels);
        colors.ambient *= tint;
        colors.diffuse *= tint;
        colors.specular = apply_map(colors.specular, material, SPECULAR_MAP, texels);
        colors.emissive = apply_map(colors.emissive, material, EMISSIVE_MAP, texels);
    }
    return colors;
}

// What the vertex colour multiplies the material's by.
fn vertex_tint(material: Material, color: vec3f) -> vec3f {
    let decoded = select(decode_srgb(color), color, has(material, LINEAR_COLORS));
    return select(vec3f(1.0), decoded, has(material, VERTEX_COLORS));
}

// Multiplies each of the material's colours by the light of its kind.
fn apply_light(material: Material, colors: Terms, light: Illumination) -> Terms {
    if has(material, UNLIT) {
        return Terms(vec3f(0.0), colors.diffuse, vec3f(0.0), colors.emissive);
    }
    let ambient = colors.ambient * light_color(globals.ambient);
    return Terms(ambient, colors.diffuse * light.diffuse, colors.specular * light.specular, colors.emissive);
}

// A surface's alpha, after its vertex colour and its texture. A cut-out's is 0 or 1.
fn opacity(material: Material, vertex_alpha: f32, texels: Texels) -> f32 {
    var alpha = material.opacity;
    if has(material, VERTEX_COLORS) {
        alpha *= vertex_alpha;
    }
    let map = map_of(material, OPACITY_MAP);
    if has_map(material, OPACITY_MAP) {
        alpha *= texels[OPACITY_MAP].a * map.gain + map.base;
    }
    return select(alpha, f32(alpha >= material.alpha_cutoff), has(material, CUTOUT));
}
