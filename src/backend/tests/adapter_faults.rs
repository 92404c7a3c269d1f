//! What real drivers do when they fail, planted on the adapter that is here.

use super::{gpu, own_model};
use crate::device::planted::{self, IGNORES_SUBMISSIONS, KILLED_PASS};
use crate::{Backend, Error, Picture, Renderer, Result, Scene};

#[track_caller]
fn assert_unfinished(outcome: Result<Picture>) {
    assert!(
        matches!(&outcome, Err(Error::Gpu(cause)) if cause.contains("did not finish")),
        "{outcome:?}"
    );
}

/// The buffers still hold the frame before, with a status that says that all went well.
#[test]
fn killed_work_is_an_error_and_never_the_picture_before() {
    let (model, scene) = (own_model("cube"), Scene::new(16, 16));
    for backend in [Backend::Compute, Backend::Gpu] {
        let mut renderer = Renderer::new(backend).unwrap();
        let whole = renderer.render(&model, &scene).unwrap();
        // With a clock, `gpu` has one pass that starts it before the one that draws.
        for pass in [0, 1] {
            KILLED_PASS.set(Some(pass));
            assert_unfinished(renderer.render(&model, &scene));
            assert_eq!(renderer.render(&model, &scene).unwrap().rgba(), whole.rgba());
        }
        IGNORES_SUBMISSIONS.set(true);
        let ignored = renderer.render(&model, &scene);
        IGNORES_SUBMISSIONS.set(false);
        assert_unfinished(ignored);
    }
}

#[test]
fn ignored_work_is_not_read_as_zeros() {
    let gpu = gpu();
    let read = || {
        gpu.checked(|| {
            let buffer = gpu.buffer_with("seven", &[7, 0, 0, 0], wgpu::BufferUsages::COPY_SRC);
            gpu.submit_and_read::<u32>(gpu.encoder(), &buffer)
        })
    };
    assert_eq!(read().unwrap(), [7]);
    IGNORES_SUBMISSIONS.set(true);
    let ignored = read();
    IGNORES_SUBMISSIONS.set(false);
    assert!(matches!(ignored, Err(Error::Gpu(_))));
}

#[test]
fn lost_device_is_let_go_even_by_idle_renderers_before_the_next_is_opened() {
    planted::with_own_device(|| {
        let (model, scene) = (own_model("cube"), Scene::new(16, 16));
        let [mut busy, mut idle] = [0, 1].map(|_| Renderer::new(Backend::Gpu).unwrap());
        let before = busy.render(&model, &scene).unwrap();
        idle.render(&model, &scene).unwrap();
        planted::remove_device();
        assert_eq!(busy.render(&model, &scene).unwrap().rgba(), before.rgba());
        assert_eq!(idle.render(&model, &scene).unwrap().rgba(), before.rgba());
        assert_eq!(planted::REMOVED.with_borrow(std::sync::Weak::strong_count), 0);
    });
}

#[cfg(feature = "viewer")]
#[test]
fn closing_waits_for_a_thread_at_work_and_lets_no_other_open_the_device_again() {
    use std::sync::{Arc, Mutex};

    use crate::device::Gpu;
    use crate::threads::lock;

    planted::with_own_device(|| {
        let _idle = Renderer::new(Backend::Gpu).unwrap();
        let (held, lent) = (gpu(), Arc::new(Mutex::new(Some(()))));
        let device = Arc::downgrade(&held);
        held.lend_to(&lent);
        let worker = planted::spawn(move || {
            // It sets to work only when closing has begun.
            while lock(&lent).is_some() {
                std::thread::yield_now();
            }
            let word = held.buffer_with("seven", &[7, 0, 0, 0], wgpu::BufferUsages::COPY_SRC);
            held.checked(|| held.submit_and_read::<u32>(held.encoder(), &word))
        });
        Gpu::close();
        assert_eq!(device.strong_count(), 0);
        assert_eq!(worker.join().unwrap().unwrap(), [7]);
        assert!(planted::spawn(|| Gpu::shared().is_err()).join().unwrap());
        Renderer::new(Backend::Gpu).unwrap();
    });
}
