//! The settings of every property test.

use proptest::test_runner::{Config, RngSeed};

/// The same `count` cases on every run. `PROPTEST_CASES` asks for more of them. A failure prints
/// its input as it was: most are seeds, which shrinking would not make plainer.
pub(crate) fn cases(count: u32) -> Config {
    Config {
        cases: std::env::var("PROPTEST_CASES").map_or(count, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    }
}
