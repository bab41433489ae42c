//! What spirv-reflect does not read of a SPIR-V module, and what GLSL cannot write.

use std::collections::HashMap;

use crate::{Binding, BindingKind, Block, Feature};

const HEADER_WORDS: usize = 5;
const OP_EXTENSION: u32 = 10;
const OP_ENTRY_POINT: u32 = 15;
const OP_EXECUTION_MODE: u32 = 16;
const OP_CAPABILITY: u32 = 17;

/// Each instruction after the header: its opcode, and all its words.
fn instructions(module: &[u32]) -> impl Iterator<Item = (u32, &[u32])> {
    let mut rest = module.get(HEADER_WORDS..).unwrap_or_default();
    std::iter::from_fn(move || {
        let first = *rest.first()?;
        let words = rest.split_off(..(first as usize >> 16).max(1))?;
        Some((first & 0xffff, words))
    })
}

/// The optional features that the module's capabilities call for.
pub(crate) fn features(module: &[u32]) -> Vec<Feature> {
    instructions(module)
        .take_while(|&(opcode, _)| opcode == OP_CAPABILITY)
        .filter_map(|(_, words)| match words.get(1)? {
            2 => Some(Feature::Geometry),
            3 => Some(Feature::Tessellation),
            53 => Some(Feature::TransformFeedback),
            5283 => Some(Feature::MeshShader),
            _ => None,
        })
        .collect()
}

/// The descriptors of a module of SPIR-V 1.3 or later, without the layouts of their blocks.
pub(crate) fn bindings(module: &[u32]) -> Vec<Binding> {
    const OP_TYPE_IMAGE: u32 = 25;
    const OP_TYPE_SAMPLED_IMAGE: u32 = 27;
    const OP_TYPE_POINTER: u32 = 32;
    const OP_VARIABLE: u32 = 59;
    const OP_DECORATE: u32 = 71;
    const BINDING: u32 = 33;
    const DIM_3D: u32 = 2;
    const UNIFORM: u32 = 2;
    const STORAGE_BUFFER: u32 = 12;
    let (mut numbers, mut kinds, mut bindings) = (HashMap::new(), HashMap::new(), Vec::new());
    for (opcode, words) in instructions(module) {
        let kind = match (opcode, &words[1..]) {
            (OP_DECORATE, &[id, BINDING, number]) => {
                numbers.insert(id, number);
                None
            }
            (OP_TYPE_IMAGE, &[_, _, DIM_3D, ..]) => Some(BindingKind::Texture3D),
            (OP_TYPE_IMAGE, &[_, _, _, _, _, 1, ..]) => Some(BindingKind::Multisampled),
            (OP_TYPE_IMAGE, _) => Some(BindingKind::Texture2D),
            (OP_TYPE_POINTER, &[_, UNIFORM, _]) => Some(BindingKind::Uniform),
            (OP_TYPE_POINTER, &[_, STORAGE_BUFFER, _]) => Some(BindingKind::Storage),
            (OP_TYPE_SAMPLED_IMAGE | OP_TYPE_POINTER, [.., inner]) => kinds.get(inner).copied(),
            (OP_VARIABLE, [pointer, id, ..]) => {
                let found = numbers.get(id).zip(kinds.get(pointer));
                bindings.extend(found.map(|(&number, &kind)| Binding {
                    number,
                    name: format!("binding {number}"),
                    kind,
                    block: Block::default(),
                }));
                None
            }
            _ => None,
        };
        kinds.extend(words.get(1).copied().zip(kind));
    }
    bindings.sort_by_key(|binding| binding.number);
    bindings
}

/// The module with the execution mode `SignedZeroInfNanPreserve` for `float`. Without that a driver
/// may assume that no NaN or infinity arises, and drop every test for one.
pub(crate) fn preserving_nan(module: &[u32]) -> Vec<u32> {
    const CAPABILITY: u32 = 4466;
    const MODE: u32 = 4461;
    const EXTENSION: &[u8; 24] = b"SPV_KHR_float_controls\0\0";
    let mut patched: Vec<u32> = module.iter().take(HEADER_WORDS).copied().collect();
    let mut has_capabilities_left = true;
    for (opcode, words) in instructions(module) {
        if opcode != OP_CAPABILITY && std::mem::take(&mut has_capabilities_left) {
            let name = EXTENSION.as_chunks().0.iter();
            let name: Vec<u32> = name.copied().map(u32::from_le_bytes).collect();
            emit(&mut patched, OP_CAPABILITY, &[CAPABILITY]);
            emit(&mut patched, OP_EXTENSION, &name);
        }
        patched.extend(words);
        if let (OP_ENTRY_POINT, Some(&function)) = (opcode, words.get(2)) {
            emit(&mut patched, OP_EXECUTION_MODE, &[function, MODE, 32]);
        }
    }
    patched
}

fn emit(module: &mut Vec<u32>, opcode: u32, operands: &[u32]) {
    module.push((operands.len() as u32 + 1) << 16 | opcode);
    module.extend(operands);
}
