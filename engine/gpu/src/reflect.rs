//! What a shader declares, through spirv-reflect.

use spirv_reflect::{
    ShaderModule,
    types::{
        ReflectBlockVariable, ReflectDecorationFlags, ReflectDescriptorBinding,
        ReflectDescriptorType, ReflectDimension, ReflectFormat, ReflectInterfaceVariable,
    },
};

use crate::{Feature, Stage};

/// The interface of one shader. Declarations count whether or not they are used.
#[derive(Clone, Debug)]
pub struct Reflection {
    /// The descriptors of set 0, by ascending number.
    pub bindings: Vec<Binding>,
    /// A vertex shader's inputs, by ascending location.
    pub vertex_inputs: Vec<VertexInput>,
    /// The optional features that its code needs.
    pub features: Vec<Feature>,
}

/// One descriptor.
#[derive(Clone, Debug)]
pub struct Binding {
    /// Its `binding = n`.
    pub number: u32,
    /// The block's type name, or the sampler's name.
    pub name: String,
    /// What must be bound.
    pub kind: BindingKind,
    /// A buffer's layout; empty for a texture.
    pub block: Block,
}

/// The kinds of descriptor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    /// A `uniform` block.
    Uniform,
    /// A `buffer` block.
    Storage,
    /// A `sampler2D`.
    Texture2D,
    /// A `sampler2DMS`.
    Multisampled,
    /// A `sampler3D`.
    Texture3D,
}

/// The layout of a block.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// Bytes to the end of the last member, without padding or any array of unknown length.
    pub size: u32,
    /// Its members, in order.
    pub members: Vec<Member>,
}

/// A member of a block or of a struct in it.
#[derive(Clone, Debug)]
pub struct Member {
    /// Its name.
    pub name: String,
    /// Bytes from the start of the enclosing block or struct.
    pub offset: u32,
    /// Bytes without trailing padding; 0 for an array of unknown length.
    pub size: u32,
    /// The members of a struct, or of one element of an array of structs.
    pub members: Vec<Member>,
}

/// One vertex attribute. Attributes are packed without gaps, in the order of their locations.
#[derive(Clone, Debug)]
pub struct VertexInput {
    /// Its name.
    pub name: String,
    /// Its `location = n`.
    pub location: u32,
    /// The type of each component.
    pub scalar: Scalar,
    /// From 1 to 4.
    pub components: u32,
    /// Bytes from the start of the vertex.
    pub offset: u32,
}

/// A 32-bit component type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// `float`
    Float,
    /// `int`
    Int,
    /// `uint`
    Uint,
}

impl Reflection {
    pub(crate) fn of(stage: Stage, spirv: &[u32]) -> Result<Self, String> {
        puffin::profile_function!();
        if stage.is_for_meshes() {
            return Ok(Self {
                bindings: crate::spirv::bindings(spirv),
                vertex_inputs: Vec::new(),
                features: crate::spirv::features(spirv),
            });
        }
        // Never clone this: the clone would free the module a second time.
        let module = ShaderModule::load_u32_data(spirv)?;
        let bindings = module.enumerate_descriptor_bindings(None)?;
        let mut bindings = (bindings.iter().map(binding)).collect::<Result<Vec<_>, _>>()?;
        bindings.sort_by_key(|binding| binding.number);
        // A compute shader may have one, for the round of an indirect dispatch.
        let is_round = |block: &ReflectBlockVariable| {
            stage == Stage::Compute && matches!(&block.members[..], [one] if one.size == 4)
        };
        if !(module.enumerate_push_constant_blocks(None)?.iter()).all(is_round) {
            return Err("it has push constants; use a uniform block".into());
        }
        Ok(Self {
            bindings,
            vertex_inputs: match stage {
                Stage::Vertex => vertex_inputs(module.enumerate_input_variables(None)?)?,
                _ => Vec::new(),
            },
            features: crate::spirv::features(spirv),
        })
    }

    /// The descriptor with this number.
    pub fn binding(&self, number: u32) -> Option<&Binding> {
        self.bindings.iter().find(|b| b.number == number)
    }

    /// The bytes of one vertex.
    pub fn vertex_stride(&self) -> u32 {
        self.vertex_inputs.iter().map(|i| 4 * i.components).sum()
    }
}

fn binding(raw: &ReflectDescriptorBinding) -> Result<Binding, String> {
    use ReflectDescriptorType as Type;
    let number = raw.binding;
    if raw.set != 0 || raw.count != 1 {
        return Err(format!("binding {number} is an array or outside set 0"));
    }
    let is_plain = raw.image.arrayed == 0;
    let kind = match (raw.descriptor_type, raw.image.dim) {
        (Type::UniformBuffer, _) => BindingKind::Uniform,
        (Type::StorageBuffer, _) => BindingKind::Storage,
        (Type::CombinedImageSampler, ReflectDimension::Type2d) if is_plain => {
            if raw.image.ms == 0 {
                BindingKind::Texture2D
            } else {
                BindingKind::Multisampled
            }
        }
        (Type::CombinedImageSampler, ReflectDimension::Type3d) => BindingKind::Texture3D,
        _ => {
            return Err(format!(
                "binding {number} is not a block, sampler2D or sampler3D"
            ));
        }
    };
    let type_name = raw.type_description.as_ref().map(|t| &t.type_name);
    let name = type_name.filter(|name| !name.is_empty());
    Ok(Binding {
        number,
        name: name.unwrap_or(&raw.name).clone(),
        kind,
        block: block(&raw.block),
    })
}

/// Sizes are worked out from the members, because spirv-reflect pads those of structs to 16.
fn block(raw: &ReflectBlockVariable) -> Block {
    let members: Vec<_> = raw.members.iter().map(member).collect();
    let size = members.iter().map(|m| m.offset + m.size).max();
    Block {
        size: size.unwrap_or(0),
        members,
    }
}

fn member(raw: &ReflectBlockVariable) -> Member {
    const OP_TYPE_RUNTIME_ARRAY: u32 = 29;
    const OP_TYPE_STRUCT: u32 = 30;
    let inner = block(raw);
    Member {
        name: raw.name.clone(),
        offset: raw.offset,
        size: match raw.type_description.as_ref().map(|t| *t.op as u32) {
            Some(OP_TYPE_RUNTIME_ARRAY) => 0,
            Some(OP_TYPE_STRUCT) => inner.size,
            _ => raw.size,
        },
        members: inner.members,
    }
}

fn vertex_inputs(mut raw: Vec<ReflectInterfaceVariable>) -> Result<Vec<VertexInput>, String> {
    use ReflectFormat::*;
    raw.retain(|input| !(input.decoration_flags).contains(ReflectDecorationFlags::BUILT_IN));
    raw.sort_by_key(|input| input.location);
    let mut inputs = Vec::new();
    let mut offset = 0;
    for input in raw {
        let is_plain = input.numeric.scalar.width == 32
            && input.numeric.matrix.column_count == 0
            && input.array.dims.is_empty();
        let scalar = match input.format {
            R32_SFLOAT | R32G32_SFLOAT | R32G32B32_SFLOAT | R32G32B32A32_SFLOAT => {
                Some(Scalar::Float)
            }
            R32_SINT | R32G32_SINT | R32G32B32_SINT | R32G32B32A32_SINT => Some(Scalar::Int),
            R32_UINT | R32G32_UINT | R32G32B32_UINT | R32G32B32A32_UINT => Some(Scalar::Uint),
            Undefined => None,
        };
        let scalar = scalar
            .filter(|_| is_plain)
            .ok_or_else(|| format!("input {} is not a 32-bit scalar or vector", input.name))?;
        let components = input.numeric.vector.component_count.max(1);
        inputs.push(VertexInput {
            name: input.name,
            location: input.location,
            scalar,
            components,
            offset,
        });
        offset += 4 * components;
    }
    Ok(inputs)
}
