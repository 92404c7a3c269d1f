//! Makes a shader's float arithmetic give Rust's bits, in one pass over naga's IR.
//!
//! Each float operator or built-in becomes a call to the function in `shaders/math/exact.wgsl` that has
//! its name and its operands' types. One that has no such function is refused, unless it rounds nothing.

use std::collections::HashMap;

use wgpu::naga::valid::{Capabilities, FunctionInfo, ValidationFlags, Validator};
use wgpu::naga::{
    BinaryOperator, Block, Expression, Function, Handle, MathFunction, Module, Range, ScalarKind,
    Statement, Type, TypeInner, UniqueArena, front,
};

/// The text of an exact module begins with this, as naga wants a function before its callers.
pub(crate) const ARITHMETIC: &str = include_str!("../../../shaders/math/exact.wgsl");

/// The functions of [`ARITHMETIC`], by operation and the types of the operands.
type Forms = HashMap<(String, Vec<TypeInner>), Handle<Function>>;

/// Parses WGSL and makes it exact. An error quotes the line at fault.
pub(crate) fn parse(text: &str) -> Result<Module, String> {
    let mut module = front::wgsl::parse_str(text).map_err(|error| error.emit_to_string(text))?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::default())
        .validate(&module)
        .map_err(|error| error.emit_to_string(text))?;
    let (Module { types, functions, entry_points, .. }, mut forms) = (&mut module, Forms::new());
    let mut formulas = Vec::new();
    for (handle, function) in functions.iter_mut() {
        if let Some(name) = function.name.as_deref().and_then(|it| it.strip_prefix("exact_")) {
            let operands = function.arguments.iter().map(|it| types[it.ty].inner.clone());
            let operation = name.split_once('_').map_or(name, |(operation, _)| operation);
            forms.insert((operation.to_owned(), operands.collect()), handle);
        } else {
            formulas.push((function, &info[handle]));
        }
    }
    let entries = entry_points.iter_mut().enumerate();
    formulas.extend(entries.map(|(index, it)| (&mut it.function, info.get_entry_point(index))));
    for (function, info) in formulas {
        rewrite(function, info, types, &forms).map_err(|(at, operation)| {
            let line = function.expressions.get_span(at).location(text).line_number as usize;
            let quoted = text.lines().nth(line - 1).unwrap_or_default().trim();
            format!("`{operation}` has no exact form for these operands, in `{quoted}`")
        })?;
    }
    Ok(module)
}

/// Fails with the first expression that has no exact form, and the name of its operation.
fn rewrite(
    function: &mut Function,
    info: &FunctionInfo,
    types: &UniqueArena<Type>,
    forms: &Forms,
) -> Result<(), (Handle<Expression>, String)> {
    let mut calls = HashMap::new();
    for (handle, expression) in function.expressions.iter_mut() {
        let Some((operation, arguments)) = rounding_operation(expression) else { continue };
        let type_of = |it: Handle<Expression>| info[it].ty.inner_with(types);
        let is_float = |it| type_of(it).scalar_kind() == Some(ScalarKind::Float);
        if is_float(handle) || arguments.iter().copied().any(is_float) {
            let key = (operation, arguments.iter().map(|&it| type_of(it).clone()).collect());
            let &function = forms.get(&key).ok_or((handle, key.0.clone()))?;
            // The result keeps the handle, so nothing that uses it needs to change.
            *expression = Expression::CallResult(function);
            calls.insert(handle, Statement::Call { function, arguments, result: Some(handle) });
        }
    }
    insert_calls(&mut function.body, &mut calls);
    Ok(())
}

/// The name and the operands of an expression, if on floats it might differ between drivers.
fn rounding_operation(expression: &Expression) -> Option<(String, Vec<Handle<Expression>>)> {
    use BinaryOperator::{Add, Divide, Modulo, Multiply, Subtract};
    use MathFunction::{Abs, Ceil, Clamp, Floor, Max, Min, Round, Saturate, Transpose, Trunc};
    let (name, operands) = match *expression {
        Expression::Binary {
            op: op @ (Add | Subtract | Multiply | Divide | Modulo),
            left,
            right,
        } => (format!("{op:?}"), vec![left, right]),
        Expression::Math { fun, arg, arg1, arg2, arg3 } => match fun {
            Abs | Ceil | Clamp | Floor | Max | Min | Round | Saturate | Transpose | Trunc => {
                return None;
            }
            _ => {
                (format!("{fun:?}"), [Some(arg), arg1, arg2, arg3].into_iter().flatten().collect())
            }
        },
        Expression::Derivative { expr, .. } => ("derivative".into(), vec![expr]),
        Expression::ImageSample { coordinate, .. } => ("sample".into(), vec![coordinate]),
        _ => return None,
    };
    Some((name.to_lowercase(), operands))
}

/// In naga, an `Emit` statement evaluates a range of expressions, and a call is a statement of its own.
/// So each range is cut where one of its expressions has become a call.
fn insert_calls(block: &mut Block, calls: &mut HashMap<Handle<Expression>, Statement>) {
    for (mut statement, span) in std::mem::take(block).span_into_iter() {
        match &mut statement {
            Statement::Emit(range) => {
                let handles: Vec<_> = range.clone().collect();
                for run in handles.split_inclusive(|it| calls.contains_key(it)).collect::<Vec<_>>()
                {
                    let call = calls.remove(&run[run.len() - 1]);
                    if let emitted @ [first, ..] = &run[..run.len() - usize::from(call.is_some())] {
                        let range = Range::new_from_bounds(*first, emitted[emitted.len() - 1]);
                        block.push(Statement::Emit(range), span);
                    }
                    block.extend(call.map(|call| (call, span)));
                }
                continue;
            }
            Statement::Block(inner) => insert_calls(inner, calls),
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                insert_calls(first, calls);
                insert_calls(second, calls);
            }
            Statement::Switch { cases, .. } => {
                cases.iter_mut().for_each(|case| insert_calls(&mut case.body, calls));
            }
            _ => {}
        }
        block.push(statement, span);
    }
}
