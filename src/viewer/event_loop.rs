//! The event loop: hands the system's events to egui, and draws a frame only when one is wanted.

use std::sync::mpsc::channel;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use egui::{ViewportCommand, ViewportId};
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use super::app::App;
use super::background::Wake;
use super::screen::Screen;
use super::{Launch, theme};
use crate::Backend;
use crate::device::Gpu;

/// The first model gets this long before the window opens, so that a wrong name flashes none.
const HEAD_START: Duration = Duration::from_millis(300);
const RETRY: Duration = Duration::from_millis(50);
/// A picture's time is known only once it is on the screen. Its label then waits this long for a
/// frame that comes anyway.
const LABEL_DELAY: Duration = Duration::from_millis(150);
const USUAL_SIZE: LogicalSize<f64> = LogicalSize::new(1360.0, 860.0);
const LEAST_SIZE: LogicalSize<f64> = LogicalSize::new(320.0, 240.0);

/// Shows the window until it is closed.
///
/// # Errors
/// If the first model cannot be read or does not suit the scene, or there is no display.
pub(crate) fn run(launch: Launch) -> Result<()> {
    let proxy = Arc::new(OnceLock::<EventLoopProxy<()>>::new());
    let (early, woken) = channel();
    let wake: Wake = {
        let proxy = Arc::clone(&proxy);
        // Sending fails only when nobody is left to wake.
        Arc::new(move || match proxy.get() {
            Some(proxy) => drop(proxy.send_event(())),
            None => drop(early.send(())),
        })
    };
    let picture_size = launch.size_given.then_some(launch.scene.size);
    let starts_on_adapter =
        launch.backend_given && matches!(launch.backend, Backend::Compute | Backend::Gpu);
    let mut app = App::new(launch, Arc::clone(&wake))?;
    let deadline = Instant::now() + HEAD_START;
    while !app.ready()
        && woken.recv_timeout(deadline.saturating_duration_since(Instant::now())).is_ok()
    {
        app.receive_model()?;
    }

    let event_loop = EventLoop::new().map_err(|cause| {
        // winit begins its messages with a place in its own source.
        let cause = cause.to_string();
        let parts = cause.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
        let cause = parts.map_or(&*cause, |(_, message)| message);
        anyhow!(
            "there is no display for the window ({}). `rasterscope render` and \
             `rasterscope compare` need none",
            cause.trim_end_matches('.')
        )
    })?;
    proxy.get_or_init(|| event_loop.create_proxy());
    let mut handler = Handler {
        open: None,
        app,
        wake,
        picture_size,
        size_given: picture_size.is_some(),
        starts_on_adapter,
        next_frame: None,
        outcome: Ok(()),
    };
    event_loop.run_app(&mut handler).context("the connection to the display was lost")?;
    handler.outcome
}

struct Handler {
    open: Option<OpenWindow>,
    app: App,
    wake: Wake,
    /// What `--size` gave, until the user begins to work in the window.
    picture_size: Option<[u32; 2]>,
    size_given: bool,
    /// Whether `--backend` named one that runs shaders.
    starts_on_adapter: bool,
    next_frame: Option<Instant>,
    outcome: Result<()>,
}

struct OpenWindow {
    screen: Screen,
    input: egui_winit::State,
    window: Arc<Window>,
    /// Minimised, or wholly covered.
    hidden: bool,
    /// Whether its scale has changed since the last frame.
    rescaled: bool,
    /// Its last size in points while it was not maximized, and whether it is now; `None` if that is
    /// not to be remembered. A window that has been destroyed can no longer be asked.
    shape: Option<(Option<[u32; 2]>, bool)>,
}

impl Handler {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<OpenWindow> {
        let monitor =
            event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let room = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
        let (remembered, maximized) = self.app.remembered.window();
        let wished = remembered.map_or(USUAL_SIZE, |size| LogicalSize::<u32>::from(size).cast());
        let size = room.filter(|room| room.width > LEAST_SIZE.width).map_or(wished, |room| {
            let width = wished.width.min(0.92 * room.width);
            LogicalSize::new(width, wished.height.min(0.88 * room.height))
        });
        let attributes = Window::default_attributes()
            .with_title(self.app.title())
            .with_theme(Some(winit::window::Theme::Dark))
            .with_inner_size(size)
            .with_maximized(maximized && !self.size_given)
            .with_min_inner_size(LEAST_SIZE);
        // The name by which a desktop finds the window's entry, under Wayland and X11 alike.
        #[cfg(all(unix, not(target_vendor = "apple"), not(target_os = "android")))]
        let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(
            attributes,
            "rasterscope",
            "rasterscope",
        );
        let window =
            Arc::new(event_loop.create_window(attributes).context("the window cannot be opened")?);
        let scale = window.scale_factor() as f32;
        fit_to_picture(&window, &mut self.app, self.picture_size, scale);
        let screen = Screen::new(
            Arc::clone(&window),
            event_loop.owned_display_handle(),
            self.app.drawing.shared_device(),
            self.starts_on_adapter,
            Arc::clone(&self.wake),
        )?;
        self.app.use_adapter(screen.software_adapter.clone());
        let longest_side = screen.longest_side();
        let input = egui_winit::State::new(
            theme::context(),
            ViewportId::ROOT,
            &window,
            Some(scale),
            None,
            longest_side,
        );
        window.request_redraw();
        Ok(OpenWindow { screen, input, window, hidden: false, rescaled: false, shape: None })
    }

    fn frame(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        self.next_frame = None;
        self.app.receive_model()?;
        let Some(OpenWindow { screen, input, window, rescaled, .. }) = &mut self.open else {
            return Ok(());
        };
        if std::mem::take(rescaled) {
            fit_to_picture(window, &mut self.app, self.picture_size, window.scale_factor() as f32);
        }
        let context = input.egui_ctx().clone();
        let info = input.egui_input_mut().viewports.entry(ViewportId::ROOT).or_default();
        egui_winit::update_viewport_info(info, &context, window, false);
        let mut info = info.clone();
        let mut output = self.app.frame(&context, input.take_egui_input(window));
        input.handle_platform_output(window, output.platform_output);

        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        let mut delay = Duration::MAX;
        if screen.paint(shapes, &mut output.textures_delta, output.pixels_per_point)? {
            delay = RETRY;
        } else if self.app.drawing.note_presented() {
            delay = LABEL_DELAY;
        }
        if let Some(root) = output.viewport_output.remove(&ViewportId::ROOT) {
            delay = delay.min(root.repaint_delay);
            if root.commands.contains(&ViewportCommand::Close) {
                event_loop.exit();
            }
            egui_winit::process_viewport_commands(
                &context,
                &mut info,
                root.commands,
                window,
                &mut Vec::new(),
            );
        }
        self.next_frame = Instant::now().checked_add(delay);
        Ok(())
    }

    fn redraw(&self) {
        if let Some(open) = self.open.as_ref().filter(|open| !open.hidden) {
            open.window.request_redraw();
        }
    }

    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

/// Sizes the window so that its pictures have the size that `--size` gave, if it gave one.
fn fit_to_picture(window: &Window, app: &mut App, picture: Option<[u32; 2]>, scale: f32) {
    if let Some(picture) = picture {
        let [width, height] = app.window_size(picture, scale);
        // The size is read back for every frame, whatever the system makes of this.
        let _ = window.request_inner_size(PhysicalSize::new(width, height));
    }
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = self.open(event_loop).map(|open| self.open = Some(open));
            self.stop_on_error(event_loop, opened);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.redraw();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                let outcome = self.frame(event_loop);
                self.stop_on_error(event_loop, outcome);
            }
            _ => {
                match event {
                    WindowEvent::Occluded(hidden) => open.hidden = hidden,
                    // Wayland tells a window its scale only once it is on a screen.
                    WindowEvent::ScaleFactorChanged { .. } => open.rescaled = true,
                    WindowEvent::Resized(size)
                        if !self.size_given && open.window.fullscreen().is_none() =>
                    {
                        let maximized = open.window.is_maximized();
                        let points = size.to_logical::<u32>(open.window.scale_factor());
                        let own = Some(points.into()).filter(|_| !maximized && points.width > 0);
                        open.shape =
                            Some((own.or(open.shape.and_then(|shape| shape.0)), maximized));
                    }
                    WindowEvent::MouseInput { .. } => self.picture_size = None,
                    _ => {}
                }
                // Keys reach even a covered window, and one of them may be the one that quits.
                if open.input.on_window_event(&open.window, &event).repaint {
                    open.window.request_redraw();
                }
            }
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if self.next_frame.take_if(|due| *due <= Instant::now()).is_some() {
            self.redraw();
        }
        event_loop
            .set_control_flow(self.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface and the clipboard must go while the display is still connected. On macOS the
    /// process may end right after this, with nothing dropped.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(state) = &self.app.state {
            self.app.remembered.note_scene(state);
        }
        if let Some((size, maximized)) = self.open.take().and_then(|open| open.shape) {
            self.app.remembered.note_window(size, maximized);
        }
        self.app.drawing.close();
        // The comparison, the pixel history and the 2D tab use the adapter from threads of their own.
        Gpu::close();
    }
}
