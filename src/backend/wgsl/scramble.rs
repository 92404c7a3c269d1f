//! For tests: changes which thread of a workgroup does which work.
//!
//! A software driver runs a workgroup's threads in order, a vector at a time, from one barrier to the
//! next. What the first thread writes is then there for the others, barrier or not. Scrambled, the
//! thread that takes itself for the first has some before it and some after it.

use std::cell::Cell;

thread_local! {
    /// Whether the shaders that are compiled next are scrambled.
    pub(in crate::backend) static SCRAMBLED: Cell<bool> = const { Cell::new(false) };
}

const KERNEL: &str = "@compute @workgroup_size(GROUP_SIZE)";

/// An odd factor permutes the places, and neighbours end up far apart. Thread 29 comes to place 0.
const PERMUTATION: &str = "
fn scrambled(thread: u32) -> u32 {
    return thread / GROUP_SIZE * GROUP_SIZE + (thread + GROUP_SIZE - 29u) * 37u % GROUP_SIZE;
}
";

/// The built-in values that tell a workgroup's threads apart, and what each becomes.
const BUILT_INS: [(&str, &str); 2] = [
    ("local_invocation_index", "scrambled(true_local_invocation_index)"),
    (
        "global_invocation_id",
        "vec3u(scrambled(true_global_invocation_id.x), true_global_invocation_id.yz)",
    ),
];

/// The module with each kernel of `GROUP_SIZE` threads in a row scrambled.
pub(super) fn scrambled(module: &str) -> String {
    let mut parts = module.split(KERNEL);
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (head, body) = part.split_once('{').unwrap();
        let (mut head, mut lets) = (head.to_owned(), String::new());
        for (built_in, value) in BUILT_INS {
            if let Some((before, rest)) = head.split_once(&format!("@builtin({built_in}) ")) {
                let (name, after) = rest.split_once(':').unwrap();
                lets += &format!("let {name} = {value};");
                head = format!("{before}@builtin({built_in}) true_{built_in}:{after}");
            }
        }
        text += &format!("{KERNEL}{head}{{{lets}{body}");
    }
    text + PERMUTATION
}
