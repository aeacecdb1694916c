/**
 * WGSL lets a GPU assume that NaN and infinity never occur, and its built-ins are loose: `sin` may be off by
 * 2⁻¹¹ and is unspecified beyond ±π, `atan2` by 4096 ulp, and `tanh` may overflow. So special values are told by
 * their bits, and the functions are built from arithmetic, by range reduction and Taylor series.
 */
export const MATH: string = /* wgsl */ `
const PI = 3.14159265358979;
const SIGN_BIT = 0x80000000u;
const INFINITY_BITS = 0x7f800000u;

// As a constant expression, NaN or infinity would not compile.
fn fromBits(bits: u32) -> f32 { return bitcast<f32>(bits); }
fn nan() -> f32 { return fromBits(0x7fc00000u); }
fn infinity() -> f32 { return fromBits(INFINITY_BITS); }
fn minusInfinity() -> f32 { return fromBits(INFINITY_BITS | SIGN_BIT); }
fn magnitudeBits(x: f32) -> u32 { return bitcast<u32>(x) & ~SIGN_BIT; }
fn isNan(x: f32) -> bool { return magnitudeBits(x) > INFINITY_BITS; }
fn isInfinite(x: f32) -> bool { return magnitudeBits(x) == INFINITY_BITS; }
fn isZero(x: f32) -> bool { return magnitudeBits(x) == 0u; }
fn hasSign(x: f32) -> bool { return bitcast<u32>(x) >= SIGN_BIT; }
fn isPositive(x: f32) -> bool { return bitcast<u32>(x) - 1u < INFINITY_BITS; }
fn areOrdered(a: f32, b: f32) -> bool { return max(magnitudeBits(a), magnitudeBits(b)) <= INFINITY_BITS; }
fn withSignOf(x: f32, model: f32) -> f32 { return fromBits(magnitudeBits(x) | (bitcast<u32>(model) & SIGN_BIT)); }
fn keepNan(x: f32, result: f32) -> f32 { return select(result, x, isNan(x)); }

fn larger(a: f32, b: f32) -> f32 { return select(nan(), max(a, b), areOrdered(a, b)); }
fn smaller(a: f32, b: f32) -> f32 { return select(nan(), min(a, b), areOrdered(a, b)); }
fn relu(x: f32, slope: f32) -> f32 { return select(slope * x, x, isPositive(x)); }

fn squareRoot(x: f32) -> f32 {
  let finite = select(sqrt(x), x, isInfinite(x));
  return select(select(nan(), finite, isPositive(x)), x, isZero(x));
}

// For |r| up to ln(2) / 2.
fn expm1Series(r: f32) -> f32 {
  let tail = 1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040)));
  return r + r * r * (0.5 + r * (1.0 / 6 + r * tail));
}

fn powerOfTwo(n: i32) -> f32 { return fromBits(u32(n + 127) << 23u); }

fn exponential(x: f32) -> f32 {
  let bounded = clamp(x, -104.0, 89.0);
  let n = round(bounded * 1.44269504089);
  // ln(2) in two parts, of which the first is short enough for an exact product.
  let r = fma(n, -1.42860682030942e-6, fma(n, -0.693145751953125, bounded));
  let half = i32(n) >> 1u;
  let result = (1.0 + expm1Series(r)) * powerOfTwo(half) * powerOfTwo(i32(n) - half);
  return keepNan(x, select(select(result, 0.0, x < -103.9), infinity(), x > 88.722835));
}

fn expm1(x: f32) -> f32 { return keepNan(x, select(exponential(x) - 1.0, expm1Series(x), abs(x) < 0.35)); }

// For y from -0.3 to 1, as 2 atanh(y / (2 + y)).
fn log1p(y: f32) -> f32 {
  let s = y / (2.0 + y);
  let t = s * s;
  let tail = 1.0 / 9 + t * (1.0 / 11 + t * (1.0 / 13 + t * (1.0 / 15)));
  return 2.0 * (s + s * t * (1.0 / 3 + t * (1.0 / 5 + t * (1.0 / 7 + t * tail))));
}

fn logarithm(x: f32) -> f32 {
  let isSubnormal = magnitudeBits(x) < 0x00800000u;
  let bits = select(bitcast<i32>(x), bitcast<i32>(f32(magnitudeBits(x))), isSubnormal);
  // Leaves a fraction between sqrt(1/2) and sqrt(2).
  let exponent = (bits - 0x3f3504f3) >> 23u;
  let fraction = bitcast<f32>(bits - (exponent << 23u));
  let result = f32(exponent - select(0, 149, isSubnormal)) * 0.693147180559945 + log1p(fraction - 1.0);
  return select(select(nan(), select(result, x, isInfinite(x)), isPositive(x)), minusInfinity(), isZero(x));
}

fn power(x: f32, exponent: f32) -> f32 {
  let isWhole = floor(exponent) == exponent;
  if (isWhole && abs(exponent) <= 16.0) {
    var product = 1.0;
    for (var i = 0; i < i32(abs(exponent)); i++) { product *= x; }
    return keepNan(exponent, select(product, 1.0 / product, exponent < 0.0));
  }
  let size = exponential(exponent * logarithm(fromBits(magnitudeBits(x))));
  let ofNegative = select(nan(), select(size, -size, fract(0.5 * exponent) != 0.0), isWhole);
  return select(size, ofNegative, hasSign(x) && !isZero(x));
}

// The high word of a product whose first factor has 24 bits.
fn highProduct(a: u32, b: u32) -> u32 {
  let low = (a & 0xffffu) * (b >> 16u) + (((a & 0xffffu) * (b & 0xffffu)) >> 16u);
  return (a >> 16u) * (b >> 16u) + (low >> 16u) + (((low & 0xffffu) + (a >> 16u) * (b & 0xffffu)) >> 16u);
}

// sin(|x| + quarters * π / 2). Whole turns are removed in integers, which is right for any float.
fn wave(x: f32, quarters: u32) -> f32 {
  // The bits of 1 / 2π, from 32 places before the point.
  var inverseTurn = array(0u, 0x28be60dbu, 0x9391054au, 0x7f09d5f4u, 0x7d4d3770u, 0x36d8a566u, 0x4f10e410u);
  let bits = magnitudeBits(x);
  let place = max(bits >> 23u, 126u) - 118u;
  let word = place >> 5u;
  let shift = place & 31u;
  let window = (vec2(inverseTurn[word], inverseTurn[word + 1u]) << vec2(shift))
    | ((vec2(inverseTurn[word + 1u], inverseTurn[word + 2u]) >> vec2(1u)) >> vec2(31u - shift));
  let mantissa = (bits & 0x7fffffu) | 0x800000u;
  let turns = mantissa * window.x + highProduct(mantissa, window.y);
  let nearest = (turns + 0x20000000u) >> 30u;
  let rest = f32(bitcast<i32>(turns - (nearest << 30u))) + f32(mantissa * window.y) / 4294967296.0;

  let isSmall = abs(x) < 0.75;
  let r = select(rest * (PI / 2147483648.0), abs(x), isSmall);
  let quadrant = select(nearest, 0u, isSmall) + quarters;
  let t = r * r;
  let odd = r + r * t * (-1.0 / 6 + t * (1.0 / 120 + t * (-1.0 / 5040 + t * (1.0 / 362880))));
  let even = 1.0 + t * (-0.5 + t * (1.0 / 24 + t * (-1.0 / 720 + t * (1.0 / 40320 - t * (1.0 / 3628800)))));
  let size = select(odd, even, (quadrant & 1u) != 0u);
  return select(select(size, -size, (quadrant & 2u) != 0u), nan(), bits >= INFINITY_BITS);
}

fn sine(x: f32) -> f32 { return wave(x, select(0u, 2u, hasSign(x))); }
fn cosine(x: f32) -> f32 { return wave(x, 1u); }

fn angle(y: f32, x: f32) -> f32 {
  let sides = abs(vec2(x, y));
  var ratio = min(sides.x, sides.y) / max(sides.x, sides.y);
  ratio = select(ratio, f32(isInfinite(x) && isInfinite(y)), isInfinite(x) || isInfinite(y));
  ratio = select(ratio, 0.0, max(sides.x, sides.y) == 0.0);
  let isWide = ratio > 0.41421356;
  let r = select(ratio, (ratio - 1.0) / (ratio + 1.0), isWide);
  let t = r * r;
  let tail = 1.0 / 9 - t * (1.0 / 11 - t * (1.0 / 13 - t * (1.0 / 15 - t * (1.0 / 17))));
  var result = r - r * t * (1.0 / 3 - t * (1.0 / 5 - t * (1.0 / 7 - t * tail))) + select(0.0, PI / 4, isWide);
  result = select(result, PI / 2 - result, magnitudeBits(y) > magnitudeBits(x));
  result = select(result, PI - result, hasSign(x));
  return select(nan(), withSignOf(result, y), areOrdered(x, y));
}

fn hyperbolicTangent(x: f32) -> f32 {
  let grown = expm1(2.0 * min(abs(x), 10.0));
  return keepNan(x, withSignOf(select(min(grown / (grown + 2.0), 1.0), 1.0, abs(x) > 9.1), x));
}

fn sigmoid(x: f32) -> f32 {
  let small = exponential(-abs(x));
  return keepNan(x, select(1.0, small, hasSign(x)) / (1.0 + small));
}

fn softplus(x: f32) -> f32 { return keepNan(x, max(x, 0.0) + log1p(exponential(-abs(x)))); }

fn erf(x: f32) -> f32 {
  let a = min(abs(x), 6.0);
  let t = a * a;
  let tail = 1.0 / 216 - t * (1.0 / 1320 - t * (1.0 / 9360 - t * (1.0 / 75600)));
  let near = 1.12837916709551 * a * (1.0 - t * (1.0 / 3 - t * (1.0 / 10 - t * (1.0 / 42 - t * tail))));
  // Abramowitz and Stegun's formula 7.1.26, within 1.5e-7.
  let u = 1.0 / (1.0 + 0.3275911 * a);
  let factor = u * (0.254829592 + u * (-0.284496736 + u * (1.421413741 + u * (-1.453152027 + u * 1.061405429))));
  return keepNan(x, withSignOf(select(1.0 - factor * exponential(-t), near, a < 0.7), x));
}

fn complexProduct(a: vec2f, b: vec2f) -> vec2f { return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }

fn divideUp(a: i32, b: i32) -> i32 { return (a + b - 1) / b; }
`;
