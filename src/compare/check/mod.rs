//! Tests an adapter: its arithmetic, and what `compute` and `gpu` draw of some built-in scenes.

mod arithmetic;
mod scenes;
mod showcase;

use serde::Serialize;

pub(super) use showcase::showcase;

use super::Comparison;
use super::quirks::Quirks;
use crate::backend::wgsl::exact::ARITHMETIC;
use crate::compose::plan;
use crate::device::Gpu;
use crate::{Backend, Renderer, Result};

/// What was found out about an adapter.
#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub adapter: String,
    #[serde(flatten)]
    pub quirks: Quirks,
    /// Whether the arithmetic is Rust's, and `compute` drew the same bits as `cpu`.
    pub exact: bool,
    /// Whether every pixel in which `gpu` differed had a cause.
    pub explained: bool,
    pub cases: Vec<Case>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Case {
    pub name: String,
    /// `arithmetic`, or the back end that drew a scene.
    pub kind: &'static str,
    pub passed: bool,
    pub detail: String,
}

/// Tests the process's adapter. `progress` is told how much is done, from 0 to 1.
pub(crate) fn check(progress: impl Fn(f64)) -> Result<Report> {
    let mut renderers = [Renderer::new(Backend::Compute)?, Renderer::new(Backend::Gpu)?];
    let gpu = Gpu::shared()?;
    let mut cases = arithmetic::test(&gpu, ARITHMETIC)?;
    let (mut cpu, scenes) = (Renderer::new(Backend::Cpu)?, scenes::built_in()?);
    for (turn, renderer) in renderers.iter_mut().enumerate() {
        let kind = renderer.backend().name();
        for (index, (name, model, scene)) in scenes.iter().enumerate() {
            progress((turn * scenes.len() + index) as f64 / (2 * scenes.len()) as f64);
            // A shader that the driver cannot compile or run is a finding too.
            let (passed, detail) =
                match Comparison::of_plan(&plan(model, scene)?, [&mut cpu, renderer]) {
                    Ok(comparison) => (comparison.is_explained(), comparison.to_string()),
                    Err(fault) => (false, fault.to_string()),
                };
            cases.push(Case { name: (*name).into(), kind, passed, detail });
        }
    }
    let passed = |hardware: bool| {
        cases.iter().all(|case| case.passed || (case.kind == Backend::Gpu.name()) != hardware)
    };
    let (exact, explained) = (passed(false), passed(true));
    Ok(Report { adapter: gpu.name(), quirks: Quirks::of_adapter()?, exact, explained, cases })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adapter_check_fails_for_a_root_that_is_not_rounded_to_nearest() {
        let rounding = "result += i32(remainder > result) - i32(remainder <= -result);";
        assert!(ARITHMETIC.contains(rounding));
        let cut_off = ARITHMETIC.replace(rounding, "result -= i32(remainder < 0);");
        let cases = arithmetic::test(&Gpu::shared().unwrap(), &cut_off).unwrap();
        let failed: Vec<_> =
            cases.iter().filter(|case| !case.passed).map(|case| &case.name).collect();
        assert_eq!(failed, ["sqrt b"]);
    }

    #[test]
    fn adapter_check_fails_for_shaders_that_light_wrongly() {
        let planted = ["n * 0.5), seen", "n * 0.75), seen"];
        // The probe is made only once, so it must not see the fault.
        Quirks::of_adapter().unwrap();
        crate::backend::wgsl::PLANTED.set(Some(planted));
        let report = check(|_| ());
        crate::backend::wgsl::PLANTED.set(None);
        let report = report.unwrap();
        assert!(!report.exact && !report.explained, "{report:#?}");
    }
}
