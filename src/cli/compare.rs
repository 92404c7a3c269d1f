//! `compare`: where and why two back ends differ, or a picture and its golden image.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use serde_json::json;

use super::flags::backend_parser;
use super::given::Given;
use super::idle::Idle;
use super::{console, files};
use crate::error::escaped;
use crate::request::DrawFlags;
use crate::trace::values::listed;
use crate::{Backend, Cause, Comparison, Scene, compare};

/// So many unexplained pixels are named.
const MOST_NAMED: usize = 8;

/// Draws with two back ends, and gives each pixel that differs a cause
///
/// Exits with 1 if a difference is unexplained. Between reference, cpu and compute, and against a golden
/// image, every difference is.
#[derive(clap::Args)]
pub(super) struct Compare {
    /// A model file, or - for standard input [default: the built-in model]
    pub model: Option<PathBuf>,
    /// The two back ends; --backend B is short for cpu,B [default: cpu,gpu]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = backend_parser())]
    #[arg(action = clap::ArgAction::Set, conflicts_with_all = ["backend", "against"])]
    pub backends: Vec<Backend>,
    /// Compares with this golden image instead, drawing as `render` does
    #[arg(long, value_name = "FILE.png")]
    against: Option<PathBuf>,
    /// Compares two settings instead: the second picture takes these flags too. Exits with 0
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true, conflicts_with = "against")]
    pub versus: Option<String>,
    /// Saves both pictures and their difference on one sheet; - for standard output
    #[arg(short, long, value_name = "FILE.png")]
    pub output: Option<PathBuf>,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub draw: DrawFlags,
}

impl Compare {
    /// Fails if its flags contradict each other.
    pub(super) fn check_flags(&self) -> anyhow::Result<()> {
        let count = self.backends.len();
        ensure!(matches!(count, 0 | 2), "--backends takes two names, such as cpu,gpu, not {count}");
        ensure!(
            !(self.is_piped() && self.json),
            "`-o -` and --json both need standard output; name a file for -o"
        );
        Ok(())
    }

    pub(super) fn is_piped(&self) -> bool {
        self.output.as_deref().is_some_and(files::is_piped)
    }

    /// Without `--versus`, which has a file of its own.
    pub(super) fn run(self, given: &Given) -> anyhow::Result<ExitCode> {
        self.check_flags()?;
        let pair = match self.backends[..] {
            [first, second] => [first, second],
            _ => [Backend::Cpu, self.draw.backend.unwrap_or(Backend::Gpu)],
        };
        // A golden image comes from `render`, so the same flags must give the same picture.
        let samples = if self.against.is_some() { Scene::default().samples } else { 1 };
        let scene = self.draw.scene(Scene { samples, ..Scene::default() })?;
        let model = self.draw.load.model(self.model.as_deref())?;
        self.against.iter().for_each(|golden| crate::output::note_input(golden));
        self.output.iter().try_for_each(|path| files::check_png(path))?;
        let backends = if self.against.is_some() { &[self.draw.backend()][..] } else { &pair };
        let idle = self.draw.idle(backends, self.model.is_some());
        self.draw.warn(given, idle.or(Idle::in_pictures(&model, [&scene])));

        let comparison = if let Some(golden) = &self.against {
            let mut renderer = self.draw.renderer()?;
            let mut comparison =
                Comparison::against_golden(renderer.render(&model, &scene)?, golden)?;
            (comparison.labels[0], comparison.adapter) =
                (renderer.backend().to_string(), renderer.adapter_name());
            comparison
        } else {
            let [first, second] = pair.map(|backend| self.draw.renderer_of(backend));
            compare(&model, &scene, &mut first?, &mut second?)?
        };
        comparison.pictures().iter().for_each(console::log_drawn);
        if let Some(output) = &self.output {
            files::write_png(&comparison.sheet(), output)?;
        }
        match (self.json, self.is_piped()) {
            (true, _) => console::print(format_args!("{:#}", as_json(&comparison)))?,
            (_, true) => console::note(escaped(&comparison)),
            _ => print_report(&comparison)?,
        }
        Ok(ExitCode::from(u8::from(!comparison.is_explained())))
    }
}

fn first_unexplained(comparison: &Comparison) -> impl Iterator<Item = [u32; 2]> {
    comparison.differences.unexplained_pixels().take(MOST_NAMED)
}

fn as_json(comparison: &Comparison) -> serde_json::Value {
    let explained = Cause::ALL.iter().filter(|&&cause| cause != Cause::Unexplained);
    let causes: serde_json::Map<_, _> =
        explained.map(|&cause| (cause.name().into(), comparison.count(cause).into())).collect();
    json!({
        "compared": comparison.labels,
        "adapter": comparison.adapter,
        "subpixel_bits": comparison.subpixel_bits(),
        "pixels": comparison.pixels(),
        "differing": comparison.differing(),
        "differing_in_color": comparison.differences.recolored,
        "unexplained": comparison.unexplained(),
        "outside_bounds": comparison.outside_bounds(),
        "causes": causes,
        "passes": comparison.differences.passes,
        "max_channel_error": comparison.max_channel_error(),
        "first_unexplained": first_unexplained(comparison).collect::<Vec<_>>(),
    })
}

fn print_report(comparison: &Comparison) -> anyhow::Result<()> {
    let mut rows = Vec::new();
    if let Some(adapter) = &comparison.adapter {
        let bits = comparison.subpixel_bits().map(|bits| format!(", {bits} sub-pixel bits"));
        rows.push(("adapter", format!("{adapter}{}", bits.unwrap_or_default())));
    }
    let digits = comparison.differing().to_string().len();
    for &cause in Cause::ALL.iter().filter(|&&cause| comparison.count(cause) > 0) {
        let count = comparison.count(cause);
        rows.push((cause.name(), format!("{count:digits$}  {}", cause.description())));
    }
    if comparison.differing() > 0 {
        let error = comparison.max_channel_error();
        rows.push(("largest error", format!("{error:digits$}  of 255, in one channel")));
    }
    if comparison.unexplained() > 0 {
        let places = listed(first_unexplained(comparison), " ", |[x, y]| format!("{x},{y}"));
        rows.push(("first at", places));
    }
    for pass in &comparison.differences.passes {
        let verdict = match pass.unexplained {
            0 if pass.differing == 0 => String::new(),
            0 => ", all explained".into(),
            unexplained => format!(", {unexplained} UNEXPLAINED"),
        };
        let counts = format!("{} of {} texels differ{verdict}", pass.differing, pass.texels);
        rows.push((pass.name, counts));
    }
    console::print_table(&rows)?;
    console::print(escaped(comparison))
}
