//! Checks every shader for the graphics APIs that cannot run here: it is valid, naga translates it
//! to each one's language, and it avoids what FXC, DirectX 12's fallback compiler, rejects.
//! If `RASTERSCOPE_HLSL` names a folder, the HLSL is saved there, to be given to FXC itself.

use std::path::{Path, PathBuf};

use naga::back::{glsl, hlsl, msl, pipeline_constants, spv};
use naga::valid::{Capabilities, FunctionInfo, ModuleInfo, ValidationFlags, Validator};
use naga::{AddressSpace, Block, Expression, Function, Handle, Module, Statement, TypeInner};

use super::exact;
use super::programs::Program;
use super::variant::Variant;
use crate::frame::{SHADING_FLAT, SHADING_GOURAUD, SHADING_PHONG};

const PROGRAMS: &[Program] = &[
    Program::ComputeGeometry,
    Program::ComputeTiles,
    Program::ComputeShading,
    Program::GpuTriangles,
    Program::GpuStrokes,
    Program::Filters,
];

/// A variant changes the type of the targets and the values of constants, and nothing else. These
/// have each type of target, each kind of shading, and every other constant both off and on.
fn variants() -> [Variant; 3] {
    let nothing = Variant { samples: 1, shading: SHADING_FLAT, ..Variant::default() };
    let everything = Variant {
        samples: 4,
        shading: SHADING_PHONG,
        used_flags: !0,
        used_maps: !0,
        used_modes: !0,
        // Ten textures are left to filter, as many as a material may have.
        shared_maps: 0x94c2,
        light_count: 32,
        placed_lights: !0,
        shiny_lights: !0,
        traits: !0,
        clear_background: true,
        ground: true,
        detailed: true,
        instanced: true,
        ..nothing
    };
    [
        nothing,
        everything,
        Variant { shading: SHADING_GOURAUD, strokes: true, layered: true, ..everything },
    ]
}

pub(in crate::backend) fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// A module's name, its text, whether it is made exact, and the variant that sets its overrides.
type Listed = (String, String, bool, Option<Variant>);

/// Every module. A file under `shaders/` that is part of none of the programs listed here is taken for
/// a module by itself, so that no file goes unchecked.
fn modules() -> Vec<Listed> {
    let mut modules = Vec::new();
    for &program in PROGRAMS {
        modules.extend(variants().map(|variant| {
            let name = format!("{program:?} for {variant:?}");
            (name, program.source(variant), program.is_exact(), Some(variant))
        }));
    }
    let planar = crate::planar::shader_sources().into_iter().enumerate();
    modules.extend(planar.map(|(index, text)| (format!("2D shader {index}"), text, false, None)));
    let self_test = include_str!("../../../shaders/standalone/self_test.wgsl");
    modules.push(("the self-test".into(), [exact::ARITHMETIC, self_test].concat(), true, None));
    for path in files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders")) {
        let text = std::fs::read_to_string(&path).unwrap();
        if !modules.iter().any(|(_, module, ..)| module.contains(&text)) {
            let name = format!("{}, which is in none of PROGRAMS", path.display());
            modules.push((name, text, false, None));
        }
    }
    modules
}

pub(super) fn validate(module: &Module) -> Result<ModuleInfo, String> {
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
    validator.validate(module).map_err(|error| format!("{error:?}"))
}

/// A module as a driver gets it: exact if it should be, and with its overrides set.
fn try_parse(
    text: &str,
    is_exact: bool,
    variant: Option<Variant>,
) -> Result<(Module, ModuleInfo), String> {
    let module = match is_exact {
        true => exact::parse(text)?,
        false => naga::front::wgsl::parse_str(text).map_err(|error| error.emit_to_string(text))?,
    };
    let info = validate(&module)?;
    let Some(variant) = variant else { return Ok((module, info)) };
    let constants = variant.overrides().map(|(name, value)| (name.to_owned(), value));
    let set = pipeline_constants::process_overrides(
        &module,
        &info,
        None,
        &constants.into_iter().collect(),
    );
    set.map(|(module, info)| (module.into_owned(), info.into_owned()))
        .map_err(|it| format!("{it:?}"))
}

pub(super) fn parse(text: &str) -> (Module, ModuleInfo) {
    try_parse(text, false, None).unwrap_or_else(|error| panic!("{error}"))
}

/// Translates to the oldest version of each language that has compute shaders under wgpu, and returns
/// the HLSL.
fn translate(module: &Module, info: &ModuleInfo) -> Result<String, Box<dyn std::error::Error>> {
    let options = hlsl::Options { shader_model: hlsl::ShaderModel::V5_1, ..Default::default() };
    let mut hlsl = String::new();
    hlsl::Writer::new(&mut hlsl, &options, &Default::default())
        .write(module, info, None)?
        .entry_point_names
        .into_iter()
        .try_for_each(|name| name.map(drop))?;
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, written) = msl::write_string(module, info, &options, &Default::default())?;
    written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    spv::write_vec(module, info, &Default::default(), None)?;
    let options = glsl::Options { version: glsl::Version::new_gles(310), ..Default::default() };
    for entry in &module.entry_points {
        let entry = glsl::PipelineOptions {
            shader_stage: entry.stage,
            entry_point: entry.name.clone(),
            multiview: None,
        };
        glsl::Writer::new(String::new(), module, info, &options, &entry, Default::default())?
            .write()?;
    }
    Ok(hlsl)
}

/// Visits every statement of a block, and of the blocks within it.
fn for_each_statement(block: &Block, visit: &mut impl FnMut(&Statement)) {
    for statement in block.iter() {
        visit(statement);
        let inner = match statement {
            Statement::Block(inner) => vec![inner],
            Statement::If { accept, reject, .. } => vec![accept, reject],
            Statement::Loop { body, continuing, .. } => vec![body, continuing],
            Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
            _ => Vec::new(),
        };
        inner.into_iter().for_each(|inner| for_each_statement(inner, visit));
    }
}

/// Whether FXC refuses a write through this pointer (error X3500). Of a thread's own memory, it can
/// index only an array that is not a struct's field, and never a vector or a matrix.
fn is_unaddressable(
    module: &Module,
    (function, info): (&Function, &FunctionInfo),
    mut pointer: Handle<Expression>,
) -> bool {
    let type_of = |expression: Handle<Expression>| info[expression].ty.inner_with(&module.types);
    let space = type_of(pointer).pointer_space();
    if !matches!(space, Some(AddressSpace::Function | AddressSpace::Private)) {
        return false;
    }
    let mut varies = false;
    loop {
        pointer = match function.expressions[pointer] {
            Expression::Access { base, .. } => {
                varies = true;
                base
            }
            Expression::AccessIndex { base, .. } => base,
            _ => return false,
        };
        let is_array = matches!(
            *type_of(pointer),
            TypeInner::Pointer { base, .. } if matches!(module.types[base].inner, TypeInner::Array { .. })
        );
        if varies && !is_array {
            return true;
        }
    }
}

/// The names of the functions with a write that FXC refuses.
fn refused_by_fxc(module: &Module, info: &ModuleInfo) -> Vec<String> {
    let helpers = module.functions.iter().map(|(handle, function)| (function, &info[handle]));
    let entries = (module.entry_points.iter().enumerate())
        .map(|(index, entry)| (&entry.function, info.get_entry_point(index)));
    let is_refused = |&(function, info): &(&Function, &FunctionInfo)| {
        let mut refused = false;
        for_each_statement(&function.body, &mut |statement| {
            if let Statement::Store { pointer, .. } = *statement {
                refused |= is_unaddressable(module, (function, info), pointer);
            }
        });
        refused
    };
    helpers.chain(entries).filter(is_refused).filter_map(|it| it.0.name.clone()).collect()
}

#[test]
fn shaders_translate_to_hlsl_msl_glsl_and_spirv_and_suit_fxc() {
    for (index, (name, text, is_exact, variant)) in modules().into_iter().enumerate() {
        let (module, info) =
            try_parse(&text, is_exact, variant).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(!module.entry_points.is_empty(), "{name} has no entry point");
        let hlsl = translate(&module, &info).unwrap_or_else(|error| panic!("{name}: {error}"));
        if let Some(folder) = std::env::var_os("RASTERSCOPE_HLSL") {
            let path = Path::new(&folder).join(format!("{index}.hlsl"));
            std::fs::write(path, format!("// {name}\n{hlsl}")).unwrap();
        }
        let refused = refused_by_fxc(&module, &info);
        assert!(
            refused.is_empty(),
            "{name}: {refused:?} write at a varying index into a vector, a matrix or an array \
             within a struct, which FXC refuses. Use an array that stands alone, or `select`"
        );
    }
}

#[test]
fn fxc_rule_finds_each_kind_of_refused_write_and_no_other() {
    let (module, info) = parse(
        "struct List { items: array<vec4f, 4>, count: u32 }
        var<private> own: List;
        @group(0) @binding(0) var<storage, read_write> stored: List;
        fn in_struct(i: u32) { var list: List; list.items[i].x = 1.0; }
        fn by_pointer(list: ptr<function, List>, i: u32) { (*list).items[i] = vec4f(); }
        fn in_private(i: u32) { if i > 0u { own.items[i] = vec4f(); } }
        fn in_vector(i: u32) { var v: vec4f; loop { v[i] = 1.0; break; } }
        fn in_matrix(i: u32) { var m: mat3x3f; m[i] = vec3f(); }
        fn plain_array(i: u32) { var lists: array<vec4f, 4>; lists[i].y = 1.0; }
        fn fixed_index(i: u32) { var list: List; list.items[2] = list.items[i]; }
        fn in_buffer(i: u32) { stored.items[i] = vec4f(); }",
    );
    assert_eq!(
        refused_by_fxc(&module, &info),
        ["in_struct", "by_pointer", "in_private", "in_vector", "in_matrix"]
    );
}
