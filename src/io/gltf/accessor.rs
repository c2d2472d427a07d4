//! Reads an accessor of any component type: interleaved or not, normalised or not, sparse or not.

use gltf::json::{
    Accessor, Index,
    accessor::{ComponentType, GenericComponentType, IndexComponentType},
    buffer::View,
    validation::Checked::Valid,
};

use super::file::GltfFile;
use crate::io::{Cause, damaged};

/// One item of an accessor. Components that it lacks are 1, which makes a colour opaque.
/// `f64` holds any index exactly.
pub(super) type Element = [f64; 4];

#[derive(Clone, Copy)]
struct Layout {
    component: ComponentType,
    components: usize,
    is_normalised: bool,
}

/// The caller has checked that its count is not too large.
pub(super) fn read(file: &GltfFile, accessor: &Accessor) -> Result<Vec<Element>, Cause> {
    let (Valid(GenericComponentType(component)), Valid(kind)) =
        (accessor.component_type, accessor.type_)
    else {
        return Err(unreadable());
    };
    let layout =
        Layout { component, components: kind.multiplicity(), is_normalised: accessor.normalized };
    let count = accessor.count.0;
    let mut elements = match accessor.buffer_view {
        Some(view) => {
            layout.read(file, view, accessor.byte_offset.map_or(0, |offset| offset.0), count)?
        }
        None => vec![[0.0; 4]; count as usize],
    };
    if let Some(sparse) = &accessor.sparse {
        let Valid(IndexComponentType(component)) = sparse.indices.component_type else {
            return Err(unreadable());
        };
        let count = sparse.count.0.min(count);
        let index_layout = Layout { component, components: 1, is_normalised: false };
        let indices = index_layout.read(
            file,
            sparse.indices.buffer_view,
            sparse.indices.byte_offset.0,
            count,
        )?;
        let values =
            layout.read(file, sparse.values.buffer_view, sparse.values.byte_offset.0, count)?;
        for ([index, ..], value) in indices.into_iter().zip(values) {
            *elements.get_mut(index as usize).ok_or_else(unreadable)? = value;
        }
    }
    Ok(elements)
}

fn unreadable() -> Cause {
    damaged("its vertices cannot be read")
}

impl Layout {
    fn read(
        self,
        file: &GltfFile,
        view: Index<View>,
        offset: u64,
        count: u64,
    ) -> Result<Vec<Element>, Cause> {
        let length = self.component.size() * self.components;
        let stride = file
            .get(view, "buffer view")?
            .byte_stride
            .map_or(length, |stride| stride.0.max(length));
        let bytes = file.view(view)?;
        let element = |at: u64| {
            let start =
                usize::try_from(at.checked_mul(stride as u64)?.checked_add(offset)?).ok()?;
            let components = bytes.get(start..)?.get(..length)?.chunks_exact(self.component.size());
            let mut element = [1.0; 4];
            for (number, bytes) in element.iter_mut().zip(components) {
                *number = self.number(bytes);
            }
            Some(element)
        };
        (0..count).map(element).collect::<Option<_>>().ok_or_else(unreadable)
    }

    fn number(self, bytes: &[u8]) -> f64 {
        let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
        let (number, greatest) = match self.component {
            ComponentType::F32 => return f32::from_bits(bits).into(),
            ComponentType::I8 => (f64::from(bits as i8), f64::from(i8::MAX)),
            ComponentType::I16 => (f64::from(bits as i16), f64::from(i16::MAX)),
            ComponentType::U8 => (f64::from(bits), f64::from(u8::MAX)),
            ComponentType::U16 => (f64::from(bits), f64::from(u16::MAX)),
            ComponentType::U32 => (f64::from(bits), f64::from(u32::MAX)),
        };
        if self.is_normalised { (number / greatest).max(-1.0) } else { number }
    }
}
