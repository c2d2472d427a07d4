//! Tests of the shaders: their text, their translation for each backend, what they compute, and what
//! they draw.

mod compute;
mod pictures;
mod studio;
mod twins;
mod variants;

use bevy::shader::{ShaderCache, ShaderCacheSource, ShaderDefVal};

use super::*;

/// Resolves imports and `#ifdef`s as Bevy's renderer does.
struct Composer(ShaderCache<naga::Module, ()>);

impl Composer {
    fn new(shaders: impl Iterator<Item = (AssetId<Shader>, Shader)>) -> Self {
        let mut cache = ShaderCache::new(
            (),
            wgpu::Features::all(),
            wgpu::DownlevelFlags::all(),
            |_, source, _| match source {
                ShaderCacheSource::Naga(module) => Ok(module),
                _ => panic!("the shaders are all WGSL"),
            },
        );
        for (id, shader) in shaders {
            cache.set_shader(id, shader);
        }
        Self(cache)
    }

    /// One shader with its imports, under the given shader defs. Panics if it does not compile.
    fn compose(&mut self, shader: AssetId<Shader>, shader_defs: &[ShaderDefVal]) -> naga::Module {
        match self.0.get(0, shader, shader_defs) {
            Ok(module) => (*module).clone(),
            Err(error) => panic!("with {shader_defs:?}: {error:?}"),
        }
    }
}

/// The identifiers, keywords and numbers of a shader's code, without its comments.
fn code_words(source: &str) -> impl Iterator<Item = &str> {
    let code = source.lines().map(|line| line.split("//").next().unwrap_or(line));
    code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && letter != '_'))
}

#[test]
fn no_shader_uses_what_drivers_do_differently() {
    // These are undefined or inexact for some inputs; `math.wgsl` has safe forms.
    let unsafe_functions = ["normalize", "pow", "log", "log2", "sin", "cos", "tan", "asin", "acos"];
    // Only a `for` shows its bound. SwiftShader also gets a loop wrong that tests at its end.
    let unbounded_loops = ["loop", "while", "continuing"];
    for &(name, source) in SOURCES {
        for word in code_words(source) {
            assert!(
                name == "common/math" || !unsafe_functions.contains(&word),
                "{name}.wgsl calls `{word}`"
            );
            assert!(!unbounded_loops.contains(&word), "{name}.wgsl has a `{word}`");
        }
        // The argument of each `dpdx` and `dpdy`, which must be measured from the eye.
        let arguments = source.split("dpd").skip(1).filter_map(|rest| rest.split(')').next());
        for argument in arguments {
            assert!(
                !argument.contains("position"),
                "{name}.wgsl takes a derivative of a far position"
            );
        }
    }
}
