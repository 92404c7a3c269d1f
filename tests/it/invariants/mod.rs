//! Changes that must change nothing, on seeded random models and scenes that mix every feature.
//!
//! `PROPTEST_CASES=2000` tries more seeds, and `RASTERSCOPE_SEED=7` tries that one alone. A failure
//! names its seed, and saves both pictures and the scene.

mod chance;
mod changes;
#[path = "../../../src/backend/tests/dice.rs"]
mod dice;
mod file;
mod judge;
mod materials;
mod scenes;
mod shapes;
mod world;

use rasterscope::scene::Visibility;
use rasterscope::{Backend, Renderer, Scene};

use self::dice::Dice;
use self::judge::Judge;
use self::world::World;

/// Enough that every option has each of its values in some case.
const CASES: u64 = 48;

struct Case {
    seed: u64,
    world: World,
    scene: Scene,
    /// For the test's own choices.
    dice: Dice,
}

fn case(seed: u64) -> Case {
    let mut dice = Dice(seed);
    let world = World::random(&mut dice);
    let mut scene = scenes::random_scene(&mut dice, &world);
    // So few scenes have another method than the z-buffer that chance could miss one.
    scene.visibility = *Visibility::ALL.get(seed as usize).unwrap_or(&scene.visibility);
    Case { seed, world, scene, dice }
}

#[track_caller]
fn for_each_case(name: &str, test: impl Fn(&mut Judge, Case)) {
    let setting = |name| std::env::var(name).ok().map(|number| number.parse::<u64>().unwrap());
    let all = 0..setting("PROPTEST_CASES").unwrap_or(CASES);
    let renderer = Renderer::with_threads(Backend::Cpu, 1).unwrap();
    let mut judge = Judge { renderer, case: String::new(), faults: Vec::new() };
    for seed in setting("RASTERSCOPE_SEED").map_or(all, |seed| seed..seed + 1) {
        judge.case = format!("{name} seed {seed}");
        test(&mut judge, case(seed));
    }
    assert!(judge.faults.is_empty(), "\n{}", judge.faults.join("\n"));
}
