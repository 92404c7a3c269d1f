//! Works the exercise off the window's thread, once on the CPU and once in WGSL.

use std::sync::{Arc, Mutex};

use egui::Context;

use super::canvas::Pane;
use crate::device::Gpu;
use crate::planar::Engine;
use crate::threads::lock;
use crate::trace::{Trace, parse};
use crate::viewer::background::{BackgroundTask, Wake};
use crate::viewer::theme;
use crate::{Error, Result};

/// One of the two ways to work the exercise.
pub(super) struct Solution {
    task: BackgroundTask<Option<Trace>>,
    asked: Vec<String>,
    /// The last answer, kept while the flags are half typed. `None` if there is no twin.
    trace: Option<Trace>,
    pub problem: Option<String>,
}

impl Solution {
    fn new(name: &str, wake: Wake) -> Self {
        let task = BackgroundTask::new(name, wake);
        Self { task, asked: Vec::new(), trace: None, problem: None }
    }

    pub fn trace(&self) -> Option<&Trace> {
        self.trace.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.task.busy()
    }

    fn ask(
        &mut self,
        arguments: &[String],
        work: impl FnOnce(&[String]) -> Result<Option<Trace>> + Send + 'static,
    ) {
        if self.asked != arguments {
            if self.asked.first() != arguments.first() {
                (self.trace, self.problem) = (None, None);
            }
            self.asked = arguments.to_vec();
            let arguments = self.asked.clone();
            self.task.start(move || work(&arguments));
        }
    }

    /// Whether an answer has come.
    fn poll(&mut self) -> bool {
        match self.task.poll() {
            Some(Ok(trace)) => (self.trace, self.problem) = (trace, None),
            Some(Err(problem)) => self.problem = Some(problem.to_string()),
            None => return false,
        }
        true
    }
}

pub(super) struct Solver {
    pub cpu: Solution,
    pub wgsl: Solution,
    /// Kept, since it holds the compiled shaders.
    engine: Arc<Mutex<Option<Engine>>>,
    /// Whether the two answers are equal.
    pub agree: bool,
}

impl Solver {
    pub fn new(context: Context) -> Self {
        let wake: Wake = Arc::new(move || context.request_repaint());
        let cpu = Solution::new("2D on the CPU", Arc::clone(&wake));
        Self { cpu, wgsl: Solution::new("2D in WGSL", wake), engine: Arc::default(), agree: false }
    }

    pub fn ask(&mut self, arguments: Vec<String>, in_wgsl: bool) {
        self.cpu
            .ask(&arguments, |arguments| parse(arguments)?.work(|| Ok(Engine::cpu())).map(Some));
        if !in_wgsl {
            return;
        }
        let kept = Arc::clone(&self.engine);
        self.wgsl.ask(&arguments, move |arguments| {
            let mut used = None;
            let engine = || {
                let known = lock(&kept).take();
                known.map_or_else(Engine::compute, Ok).map(|engine| used.insert(engine).clone())
            };
            let outcome = parse(arguments)?.work_in_wgsl(engine).transpose();
            // After a fault, such as a lost device, the next exercise gets a new engine.
            if used.is_some() && !matches!(outcome, Err(Error::Gpu(_))) {
                Gpu::shared()?.lend_to(&kept);
                *lock(&kept) = used;
            }
            outcome
        });
    }

    /// Takes in new answers, and gives the CPU's if it is one of them.
    pub fn poll(&mut self) -> Option<&Trace> {
        let is_new = self.cpu.poll();
        if is_new | self.wgsl.poll() {
            let both = self.cpu.trace().zip(self.wgsl.trace());
            self.agree = both.is_some_and(|(cpu, wgsl)| cpu.agrees_with(wgsl));
        }
        self.cpu.trace().filter(|_| is_new)
    }

    pub fn panes(&self, with_wgsl: bool) -> Vec<Pane<'_>> {
        let pane = |title, trace, (status, color)| Pane { title, trace, status, color };
        let stale = if self.cpu.problem.is_some() { "out of date" } else { "" };
        let has_twin =
            self.wgsl.is_busy() || self.wgsl.trace.is_some() || self.wgsl.problem.is_some();
        if !with_wgsl || !has_twin {
            let status = if with_wgsl && stale.is_empty() {
                ("no WGSL twin", theme::DIM)
            } else {
                (stale, theme::PROBLEM)
            };
            return vec![pane("CPU", self.cpu.trace(), status)];
        }
        let status = match &self.wgsl.problem {
            _ if self.cpu.is_busy() || self.wgsl.is_busy() => ("working…", theme::DIM),
            _ if !stale.is_empty() => (stale, theme::PROBLEM),
            Some(problem) => (problem.as_str(), theme::PROBLEM),
            None if self.agree => ("same as the CPU", theme::ACCENT),
            None => ("differs from the CPU", theme::PROBLEM),
        };
        let cpu = pane("CPU", self.cpu.trace(), (stale, theme::PROBLEM));
        vec![cpu, pane("WGSL", self.wgsl.trace(), status)]
    }
}
