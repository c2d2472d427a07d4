// Built-in functions in forms that are defined for every input.
//
// WGSL leaves `normalize` of zero, `pow` and `log2` of anything not above zero, and `sin` far from
// zero to the driver. The other shaders call these instead, and a test holds them to that.
#define_import_path landloom::math

const PI: f32 = 3.14159265;
const TAU: f32 = 6.2831853;
const UP: vec3<f32> = vec3(0.0, 1.0, 0.0);
// Too small to see, and far above where a driver may flush a number to zero.
const TINY: f32 = 1e-20;

// Gives `UP` for a vector of no length.
fn safe_normalize(vector: vec3<f32>) -> vec3<f32> {
    let squared = dot(vector, vector);
    return select(UP, vector * inverseSqrt(max(squared, TINY)), squared > TINY);
}

fn safe_pow(base: f32, exponent: f32) -> f32 {
    return pow(max(base, TINY), exponent);
}

fn safe_binary_log(value: f32) -> f32 {
    return log2(max(value, TINY));
}

fn safe_asin(sine: f32) -> f32 {
    return asin(clamp(sine, -1.0, 1.0));
}

fn safe_acos(cosine: f32) -> f32 {
    return acos(clamp(cosine, -1.0, 1.0));
}

// The sines of three angles, given in whole turns.
fn sin_turns_each(turns: vec3<f32>) -> vec3<f32> {
    return sin(TAU * (turns - round(turns)));
}

fn sin_turns(turns: f32) -> f32 {
    return sin(TAU * (turns - round(turns)));
}

fn cos_turns(turns: f32) -> f32 {
    return sin_turns(turns + 0.25);
}

fn square(value: f32) -> f32 {
    return value * value;
}

// Eases from 0 at `start` to 1 at `end`. Unlike with `smoothstep`, `end` may be the smaller.
fn ease(start: f32, end: f32, value: f32) -> f32 {
    return smoothstep(0.0, 1.0, (value - start) / (end - start));
}

// The normal of the triangle that is being drawn, from how a position on it changes across and down
// the screen. Measure that position from the eye, as far ones are too coarse to take differences of.
fn face_normal(across: vec3<f32>, down: vec3<f32>) -> vec3<f32> {
    return safe_normalize(cross(safe_normalize(down), safe_normalize(across)));
}
