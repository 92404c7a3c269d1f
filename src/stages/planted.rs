//! Faults for tests to plant in the stages. `reference` and `compare` then share the mistake, as they
//! would share a real one.

use std::cell::Cell;

use super::classic::viewport::DevicePoint;
use super::primitive::Interpolated;

#[derive(Clone, Copy)]
pub(crate) enum Fault {
    /// Changes each corner of a triangle on the screen.
    Corner(fn(&mut DevicePoint<f32>)),
    Interpolation(Interpolation),
}

/// Changes what is found at a pixel, given the picture's size and the pixel's centre.
pub(crate) type Interpolation = fn([u32; 2], [f32; 2], &mut Interpolated);

thread_local! {
    static PLANTED: Cell<Option<Fault>> = const { Cell::new(None) };
}

/// Runs `work` on threads of its own, whose stages have the fault.
pub(crate) fn with_fault<T: Send>(fault: Fault, work: impl FnOnce() -> T + Send) -> T {
    let threads = rayon::ThreadPoolBuilder::new().start_handler(move |_| PLANTED.set(Some(fault)));
    threads.build().unwrap().install(work)
}

pub(super) fn in_corner(mut corner: DevicePoint<f32>) -> DevicePoint<f32> {
    if let Some(Fault::Corner(change)) = PLANTED.get() {
        change(&mut corner);
    }
    corner
}

pub(super) fn in_interpolation(
    size: [u32; 2],
    centre: [f32; 2],
    mut found: Interpolated,
) -> Interpolated {
    if let Some(Fault::Interpolation(change)) = PLANTED.get() {
        change(size, centre, &mut found);
    }
    found
}
