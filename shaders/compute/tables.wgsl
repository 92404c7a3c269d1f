// The mesh, and the frame's draws and materials.
//
// What is read often lies in tables: textures of four words to a texel, filled row by row. Mesa's
// software drivers fetch a texel many times faster than they load those words from a buffer.
// They also run the body of a loop that tests at its top once more than it needs, with every thread
// masked. So the loops that mostly take one turn test at their bottom.

@group(0) @binding(BIND_MESH) var mesh: texture_2d<u32>;
@group(0) @binding(BIND_DRAWS) var draws: texture_2d<u32>;
@group(0) @binding(BIND_MATERIALS) var materials: texture_2d<u32>;

fn cell(index: u32) -> vec2u {
    return vec2u(index % TABLE_WIDTH, index / TABLE_WIDTH);
}

fn entry(table: texture_2d<u32>, index: u32) -> vec4u {
    return textureLoad(table, cell(index), 0);
}

fn mesh_four(index: u32) -> vec4u {
    return entry(mesh, index);
}

fn mesh_word(index: u32) -> u32 {
    return mesh_four(index / 4u)[index % 4u];
}

// `words[sample]`, which crashes Mesa 22's GLSL compiler where the four words are copies of one.
fn word_of(words: vec4u, sample: u32) -> u32 {
    let pair = select(words.xy, words.zw, sample >= 2u);
    return select(pair.x, pair.y, sample % 2u == 1u);
}

// A bit for each of a pixel's samples.
fn sample_bits(flags: vec4<bool>) -> u32 {
    return dot(vec4u(flags), vec4u(1u, 2u, 4u, 8u)) & ((1u << SAMPLES) - 1u);
}

fn row_at(index: u32) -> vec4f {
    return bitcast<vec4f>(entry(draws, index));
}

fn placement_at(at: u32) -> Placement {
    let last = entry(draws, at + 11u);
    return Placement(
        array(row_at(at), row_at(at + 1u), row_at(at + 2u), row_at(at + 3u)),
        array(row_at(at + 4u), row_at(at + 5u), row_at(at + 6u)),
        array(row_at(at + 7u), row_at(at + 8u), row_at(at + 9u)),
        row_at(at + 10u), bitcast<f32>(last.x), last.y, vec2u(),
    );
}

// The last of the job's draws that starts at or before one of its primitives, or else its first.
// If the job has many instances, that draw's becomes the one that the stages work on.
fn draw_of(primitive: u32) -> Draw {
    var first = job.first_draw;
    var count = job.draw_count;
    while count > 1u {
        let half = count / 2u;
        first += select(0u, half, entry(draws, 2u * (first + half) + 1u).x <= job.first_index + primitive);
        count -= half;
    }
    let look = entry(draws, 2u * first);
    let range = entry(draws, 2u * first + 1u);
    if INSTANCED {
        own_placement = placement_at(2u * range.z);
        earlier_primitives = range.w;
    }
    return Draw(bitcast<vec3f>(look.xyz), look.w, range.x, range.y, range.z, range.w);
}

const ONE_MATERIAL = false;

fn material_row(row: u32) -> vec4u {
    return entry(materials, row);
}
