// As `one.wgsl`, for four samples to a pixel, where `gpu` keeps each in a layer of its own.

const SAMPLES = 4u;
const LAYERED = true;

alias PixelWords = vec4u;

fn pixel_words(words: vec4u) -> PixelWords {
    return words;
}

alias Samples = texture_2d_array<f32>;

fn load_sample(samples: Samples, pixel: vec2u, sample: u32) -> vec4f {
    return textureLoad(samples, pixel, i32(sample), 0);
}
