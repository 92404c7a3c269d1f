// Writes a kernel's results in the order in which `src/planar/twins` reads them. They start as zeros.

@group(0) @binding(1) var<storage, read_write> results: array<u32>;

var<private> write_at: u32 = 0u;

fn put(word: u32) {
    results[write_at] = word;
    write_at++;
}

fn put_int(value: i32) {
    put(bitcast<u32>(value));
}

fn put_pair(words: vec2u) {
    put(words.x);
    put(words.y);
}

fn put_pixel(pixel: vec2i) {
    put_pair(bitcast<vec2u>(pixel));
}

fn put_point(point: Point) {
    put_pair(point.xy);
    put_pair(point.zw);
}
