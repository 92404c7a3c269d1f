//! `check`: whether the promises hold on this machine's adapter.

use std::process::ExitCode;

use super::console::{self, Progress};
use crate::compare::check::{Report, check};
use crate::device::adapters::{self, Listed};

/// Tests the graphics adapter: is `compute` exact on it, and is `gpu` explained?
///
/// Exits with 1 if not. It first lists the adapters, among which --adapter chooses.
#[derive(clap::Args)]
pub(super) struct Check {
    /// Prints JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn run(self) -> anyhow::Result<ExitCode> {
        // The list comes first, as it helps most when the usual adapter fails or hangs.
        let adapters = adapters::list();
        if !self.json {
            print_adapters(&adapters)?;
        }
        let progress = Progress::new("Checking", 100);
        let report = check(|done| progress.set((done * 100.0) as u64))?;
        drop(progress);
        if self.json {
            let mut json = serde_json::to_value(&report)?;
            json["adapters"] = serde_json::to_value(adapters)?;
            console::print(format_args!("{json:#}"))?;
        } else {
            print_report(&report)?;
        }
        Ok(ExitCode::from(u8::from(!(report.exact && report.explained))))
    }
}

fn print_adapters(adapters: &[Listed]) -> anyhow::Result<()> {
    for Listed { number, name, kind, driver, chosen } in adapters {
        let driver = if driver.is_empty() { String::new() } else { format!(", {driver}") };
        let mark = if *chosen { "; tested below" } else { "" };
        console::print(format_args!("--adapter {number}  {name}: {kind}{driver}{mark}"))?;
    }
    if adapters.is_empty() { Ok(()) } else { console::print("") }
}

fn print_report(report: &Report) -> anyhow::Result<()> {
    let width = report.cases.iter().map(|case| case.name.len()).max().unwrap_or(0);
    for case in &report.cases {
        let mark = if case.passed { "ok" } else { "FAILED" };
        console::print(format_args!("{mark:6}  {:width$}  {}", case.name, case.detail))?;
    }
    let quirks = &report.quirks;
    let either = |holds: bool, yes: &str, no: &str| if holds { yes } else { no }.to_owned();
    let clipping = either(
        quirks.guard_band,
        "in a guard band, which is allowed for",
        "at the picture's sides",
    );
    let depth_range =
        either(quirks.signed_depth, "-1 to 1, which is coarser and allowed for", "0 to 1");
    let interpolation = either(
        quirks.fits_uncut,
        "from the uncut corners, which is coarser and allowed for",
        "from the clipped corners",
    );
    let sample_depth = either(
        quirks.mirrors_depth,
        "at mirrored places, which is allowed for",
        "at the standard places",
    );
    let gpu = either(report.explained, "every difference explained", "has UNEXPLAINED differences");
    console::print("")?;
    console::print_table(&[
        ("adapter", report.adapter.clone()),
        ("sub-pixel bits", quirks.subpixel_bits.to_string()),
        ("sub-texel bits", quirks.subtexel_bits.to_string()),
        ("mipmap bits", quirks.mipmap_bits.to_string()),
        ("clipping", clipping),
        ("depth range", depth_range),
        ("interpolation", interpolation),
        ("sample depth", sample_depth),
        ("compute", either(report.exact, "exact", "NOT EXACT here; use cpu where bytes matter")),
        ("gpu", gpu),
    ])
}
