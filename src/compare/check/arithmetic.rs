//! Holds the adapter's fenced sums and products, and its corrected quotients and roots, to Rust's.
//! Twin: `shaders/standalone/self_test.wgsl`.

use wgpu::BufferUsages;

use super::Case;
use crate::Result;
use crate::backend::wgsl::programs::exact_module;
use crate::device::Gpu;

const SELF_TEST: &str = include_str!("../../../shaders/standalone/self_test.wgsl");
const OPERANDS: usize = 1 << 18;
const WORKGROUP_SIZE: usize = 64;

type Formula = fn(f32, f32, f32) -> f32;

/// The middle three come out differently if a driver fuses, factors or regroups.
const FORMULAS: [(&str, Formula); 8] = [
    ("a + b", |a, b, _| a + b),
    ("a - b", |a, b, _| a - b),
    ("a * b", |a, b, _| a * b),
    ("a * b + c", |a, b, c| a * b + c),
    ("a * b + a * c", |a, b, c| a * b + a * c),
    ("(a + b) - b", |a, b, _| (a + b) - b),
    ("a / b", |a, b, _| a / b),
    ("sqrt b", |_, b, _| b.abs().sqrt()),
];

/// Every pair of some awkward numbers, and then seeded ones. Like all that the pipeline holds, they
/// are between 2^-40 and 2^40 in size, or zero; `b` is never zero.
fn operands() -> Vec<[f32; 4]> {
    let float =
        |exponent: i32, mantissa: u32| f32::from_bits((((127 + exponent) as u32) << 23) | mantissa);
    // Exponents 23 to 25 apart make sums that tie, and sparse mantissas products that do.
    let mantissas =
        [0, 1, 2, 3, 0x800, 0x35_04f3, 0x3f_ffff, 0x40_0000, 0x40_0001, 0x7f_fffe, 0x7f_ffff];
    let awkward: Vec<f32> = [-40, -25, -24, -23, -1, 0, 1, 23, 39]
        .into_iter()
        .flat_map(|exponent| mantissas.map(|mantissa| float(exponent, mantissa)))
        .flat_map(|size| [size, -size])
        .collect();
    let pairs = awkward
        .iter()
        .chain(&[0.0])
        .flat_map(|&a| awkward.iter().map(move |&b| [a, b, -(a * b), 0.0]));

    // Marsaglia's xorshift. Exponents stay close within a case, so that sums keep digits of both.
    let mut state = 0x9e37_79b9_u32;
    let mut next = move || {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        state
    };
    let seeded = std::iter::repeat_with(|| {
        let scale = (next() % 64) as i32 - 32;
        [scale, scale, 2 * scale, 0].map(|about| {
            float((about + (next() % 8) as i32 - 4).clamp(-40, 39), next() & 0x807f_ffff)
        })
    });
    let within_range =
        |[a, b, c, unused]: [f32; 4]| [a, b, crate::model::safe_f32(c.into()), unused];
    pairs.chain(seeded).map(within_range).take(OPERANDS).collect()
}

/// One case for each formula, as computed with the WGSL functions in `arithmetic`.
pub(super) fn test(gpu: &Gpu, arithmetic: &str) -> Result<Vec<Case>> {
    let operands = operands();
    let results: Vec<[f32; FORMULAS.len()]> = gpu.checked(|| {
        let module = exact_module(gpu, "self-test", &format!("{arithmetic}{SELF_TEST}"))?;
        let kernel = gpu.kernel(&module, "self_test", None, &[]);
        let size = (OPERANDS * FORMULAS.len() * size_of::<f32>()) as u64;
        let buffers = [
            gpu.buffer_with("zero", &[0; 16], BufferUsages::UNIFORM),
            gpu.buffer_with("operands", bytemuck::cast_slice(&operands), BufferUsages::STORAGE),
            gpu.buffer("results", size, BufferUsages::STORAGE | BufferUsages::COPY_SRC),
        ];
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("self-test"),
            layout: &kernel.get_bind_group_layout(0),
            entries: &[0, 1, 2].map(|binding| wgpu::BindGroupEntry {
                binding,
                resource: buffers[binding as usize].as_entire_binding(),
            }),
        });
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&kernel);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups((OPERANDS / WORKGROUP_SIZE) as u32, 1, 1);
        drop(pass);
        gpu.submit_and_read(encoder, &buffers[2])
    })?;

    let cases = FORMULAS.iter().enumerate().map(|(index, (name, formula))| {
        // Compared as numbers: a driver need not keep the sign of a zero, and no picture shows it.
        let mut wrong = (operands.iter().zip(&results))
            .map(|(&[a, b, c, _], found)| ([a, b, c], found[index], formula(a, b, c)))
            .filter(|(_, found, expected)| found != expected);
        let first = wrong.next();
        let detail = match first {
            None => format!("all {OPERANDS} results are Rust's"),
            Some(([a, b, c], found, expected)) => format!(
                "{} of {OPERANDS} results are wrong; a = {a:e}, b = {b:e}, c = {c:e} gave {found:e}, not {expected:e}",
                1 + wrong.count()
            ),
        };
        Case { name: (*name).into(), kind: "arithmetic", passed: first.is_none(), detail }
    });
    Ok(cases.collect())
}
