//! The panes on an adapter: what stays on it, what is read back, and what happens when it fails.

use super::*;
use crate::device::{Gpu, Tally};
use crate::viewer::drawing::{Drawn, Image};
use crate::viewer::state::Comparison;

/// With `connected`, the screen is taken to share the back ends' device.
fn rig_with(backend: Backend, connected: bool) -> Rig {
    let rig = Rig::new(Launch { backend, ..launch(piped(&cube("cube", 0.0))) });
    rig.app.drawing.shared_device().connect(connected.then(|| Gpu::shared().unwrap()).as_ref());
    rig
}

/// The single or the right pane's answer to the present request.
fn settled(rig: &mut Rig) -> Arc<Drawn> {
    let pane = |rig: &Rig| {
        let pane = rig.app.snapshot.as_ref()?.panes.last().filter(|pane| pane.behind.is_none())?;
        pane.latest.clone()?.ok()
    };
    rig.until("a picture", |rig| pane(rig).is_some());
    pane(rig).unwrap()
}

fn hold_button(rig: &mut Rig, pos: Pos2) {
    let [moved, pressed, ..] = drag_events(PointerButton::Primary, Modifiers::NONE, pos, pos);
    rig.send([moved, pressed]);
}

/// What each step of a drag asked of the adapter, and how many pictures were in memory.
fn orbit(rig: &mut Rig, steps: std::ops::Range<u8>) -> (Vec<Tally>, usize) {
    let (mut traffic, mut in_memory) = (Vec::new(), 0);
    for step in steps {
        rig.send([Event::PointerMoved(pos2(60.0 + 5.0 * f32::from(step), 100.0))]);
        let drawn = settled(rig);
        traffic.push(drawn.traffic);
        in_memory += usize::from(matches!(drawn.image, Image::Memory(_)));
    }
    (traffic, in_memory)
}

#[test]
fn drag_reads_back_nothing_and_creates_nothing_yet_the_picture_can_be_had() {
    for backend in [Backend::Gpu, Backend::Compute] {
        let mut rig = rig_with(backend, true);
        hold_button(&mut rig, pos2(50.0, 100.0));
        orbit(&mut rig, 0..3);
        let (traffic, in_memory) = orbit(&mut rig, 3..13);
        assert_eq!(
            (traffic, in_memory),
            (vec![Tally { submissions: 1, ..Tally::default() }; 10], 0)
        );
        assert!(rig.says("ms to screen") || rig.says(" s to screen"));
        let has_clock =
            Gpu::shared().unwrap().device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        assert!(has_clock || !rig.says("on the GPU"));
        assert!(covered(&rig.picture()) > 100 * 100);
    }
}

#[test]
fn copied_pictures_all_go_into_one_texture() {
    for backend in [Backend::Cpu, Backend::Gpu] {
        let mut rig = rig_with(backend, false);
        hold_button(&mut rig, pos2(50.0, 100.0));
        orbit(&mut rig, 0..2);
        let before = rig.textures_made;
        assert_eq!((orbit(&mut rig, 2..7).1, rig.textures_made), (5, before));
    }
}

#[test]
fn comparison_reads_back_once_the_view_rests() {
    let mut rig = rig_with(Backend::Gpu, true);
    (rig.state().lineup.comparison, rig.state().lineup.against) = (Comparison::Wipe, Backend::Cpu);
    let is_compared = |rig: &Rig| rig.app.snapshot.as_ref().unwrap().current().is_some();
    rig.until("the first comparison", is_compared);
    hold_button(&mut rig, pos2(50.0, 100.0));
    rig.send([Event::PointerMoved(pos2(90.0, 100.0))]);
    assert!(!rig.app.snapshot.as_ref().unwrap().request.read_back);
    assert!(rig.says("compared when the view rests") && rig.repaint_delay < Duration::from_secs(1));
    rig.until("the second comparison", is_compared);
    assert!(rig.says("differ"));
}

#[test]
fn new_device_of_the_screen_gets_the_picture_again() {
    let mut rig = rig_with(Backend::Gpu, true);
    let name = |drawn: Arc<Drawn>| match &drawn.image {
        Image::Adapter(texture) => texture.name,
        Image::Memory(_) => panic!("the picture was copied"),
    };
    let (shared_device, old) = (rig.app.drawing.shared_device(), name(settled(&mut rig)));
    assert!(shared_device.view(old).is_some());
    shared_device.connect(Some(&Gpu::shared().unwrap()));
    let new = name(settled(&mut rig));
    assert!(shared_device.view(old).is_none() && shared_device.view(new).is_some());
}

#[test]
fn shader_that_will_not_compile_hands_over_to_cpu_with_the_reason() {
    crate::backend::wgsl::PLANTED.set(Some(["fn has_map", "fn misspelt"]));
    let mut rig = rig_with(Backend::Compute, true);
    rig.until("the reason", |rig| rig.says("compute back end cannot draw this, so cpu draws"));
    crate::backend::wgsl::PLANTED.set(None);
    assert!(rig.says("has_map"), "{:?}", rig.texts);
    assert_eq!((covered(&rig.picture()), rig.state().lineup.backend()), (100 * 100, Backend::Cpu));
}

#[test]
fn software_adapter_starts_the_single_view_on_cpu_unless_told_otherwise() {
    for (backend_given, expected) in [(false, Backend::Cpu), (true, Backend::Gpu)] {
        let source = piped(&cube("cube", 0.0));
        let mut rig = Rig::new(Launch { backend: Backend::Gpu, backend_given, ..launch(source) });
        rig.app.use_adapter(Some("llvmpipe".to_owned()));
        rig.rest();
        assert_eq!(rig.state().lineup.drawing(), [expected]);
        assert_eq!(rig.says("llvmpipe is a program on the CPU"), !backend_given);
        rig.press(Key::C);
        assert_eq!(rig.state().lineup.backend(), Backend::Gpu);
    }
}
