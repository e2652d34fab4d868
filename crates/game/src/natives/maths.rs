//! Arithmetic. The game's own approximations are not known, so results are the nearest reals.

use senf_ir::arith;

natives! { game;
    read I2R(value: integer) -> real => value as f32;
    read R2I(value: real) -> integer => arith::real_to_int(value);
    read MathRound(value: real) -> integer => arith::real_to_int(value.round());
    read Deg2Rad(degrees: real) -> real => precisely(degrees, f64::to_radians);
    read Rad2Deg(radians: real) -> real => precisely(radians, f64::to_degrees);
    read Sin(radians: real) -> real => precisely(radians, f64::sin);
    read Cos(radians: real) -> real => precisely(radians, f64::cos);
    read Tan(radians: real) -> real => precisely(radians, f64::tan);
    read Asin(value: real) -> real => precisely(value, f64::asin);
    read Acos(value: real) -> real => precisely(value, f64::acos);
    read Atan(value: real) -> real => precisely(value, f64::atan);
    read Atan2(y: real, x: real) -> real =>
        if y == 0.0 && x == 0.0 { 0.0 } else { precisely(y, |y| y.atan2(x.into())) };
    read SquareRoot(value: real) -> real => precisely(value, f64::sqrt);
    read Pow(base: real, exponent: real) -> real =>
        if base == 0.0 && exponent < 0.0 { 0.0 } else { precisely(base, |base| base.powf(exponent.into())) };
    read BlzBitAnd(left: integer, right: integer) -> integer => left & right;
    read BlzBitOr(left: integer, right: integer) -> integer => left | right;
    read BlzBitXor(left: integer, right: integer) -> integer => left ^ right;
    read GetHandleId(object: handle) -> integer => object.0 as i32;
}

/// Works in doubles, so that the result is the same on every platform. Known: outside the domain it is 0.
fn precisely(value: f32, function: impl Fn(f64) -> f64) -> f32 {
    let result = function(value.into()) as f32;
    if result.is_nan() { 0.0 } else { result }
}
