//! Built-in functions in forms that are defined for every input, and a few other helpers.
//!
//! WGSL leaves `normalize` of zero, `pow` and `log2` of anything not above zero, and `sin` far from
//! zero to the driver. The other shaders call these instead, and a test holds them to that.
#define_import_path landloom::math

const PI: f32 = 3.14159265;
const TAU: f32 = 6.2831853;
const UP: vec3<f32> = vec3(0.0, 1.0, 0.0);
// Multiplying a vector by this drops its vertical part.
const HORIZONTAL: vec3<f32> = vec3(1.0, 0.0, 1.0);
// Too small to see, and far above where a driver may flush a number to zero.
const TINY: f32 = 1e-20;

// `normalize`, but a vector of no length gives `UP`.
fn safe_normalize(vector: vec3<f32>) -> vec3<f32> {
    let length_squared = dot(vector, vector);
    return select(UP, vector * inverseSqrt(max(length_squared, TINY)), length_squared > TINY);
}

// `pow`, with the base held above zero.
fn safe_pow(base: f32, exponent: f32) -> f32 {
    return pow(max(base, TINY), exponent);
}

// `log2`, with the value held above zero. An imported name cannot end in a digit.
fn safe_binary_log(value: f32) -> f32 {
    return log2(max(value, TINY));
}

// `asin` in radians, with the sine clamped to ±1.
fn safe_asin(sine: f32) -> f32 {
    return asin(clamp(sine, -1.0, 1.0));
}

// `acos` in radians, with the cosine clamped to ±1.
fn safe_acos(cosine: f32) -> f32 {
    return acos(clamp(cosine, -1.0, 1.0));
}

// `smoothstep` from 0 at `start` to 1 at `end`. Unlike in the built-in, `end` may be the smaller.
fn safe_smoothstep(start: f32, end: f32, value: f32) -> f32 {
    return smoothstep(0.0, 1.0, (value - start) / (end - start));
}

// The sine of an angle in turns, where one turn is 2π. It stays accurate far from zero.
fn sin_turns(turns: f32) -> f32 {
    return sin(TAU * (turns - round(turns)));
}

// `sin_turns` of each component.
fn sin_turns_each(turns: vec3<f32>) -> vec3<f32> {
    return sin(TAU * (turns - round(turns)));
}

// The cosine of an angle in turns.
fn cos_turns(turns: f32) -> f32 {
    return sin_turns(turns + 0.25);
}

// The value times itself.
fn square(value: f32) -> f32 {
    return value * value;
}

// The normal of the triangle that is being drawn, from the screen-space derivatives of a position on
// it. Measure that position from the eye, as far ones are too coarse to take differences of.
fn face_normal(position_dx: vec3<f32>, position_dy: vec3<f32>) -> vec3<f32> {
    return safe_normalize(cross(safe_normalize(position_dy), safe_normalize(position_dx)));
}
