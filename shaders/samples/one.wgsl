// The types for one sample to a pixel. A type cannot depend on an `override`, so a pipeline takes one of
// the files in this folder.

const SAMPLES = 1u;
// Whether the targets of `gpu` have a layer for each sample.
const LAYERED = false;

// A word for each sample of a pixel.
alias PixelWords = u32;

fn pixel_words(words: vec4u) -> PixelWords {
    return words.x;
}

// A target of `gpu`.
alias Samples = texture_2d<f32>;

fn load_sample(samples: Samples, pixel: vec2u, sample: u32) -> vec4f {
    return textureLoad(samples, pixel, 0);
}
