//! Every spelling of a number that depends on x and y.

use std::f64::consts::{E, FRAC_PI_2, PI};

use super::{Typed, assert_close, assert_graphs};
use crate::formula_to_source;

const NAN: f64 = f64::NAN;

#[test]
fn the_source_spells_out_every_product_and_bracket() {
    let cases = [
        ("2x + xy - 3(x+1)(y-1)", "2*x + x*y - 3*(x + 1)*(y - 1)"),
        ("2 sin(x)cos y", "2*sin(x)*cos(y)"),
        ("sin 2x cos y^2 / x", "sin(2*x)*cos(y^2)/x"),
        ("xsiny + sin2x", "x*sin(y) + sin(2*x)"),
        (
            "sin^2(x) + cos²y + sin(x)^2 + tan^-1 x",
            "sin(x)^2 + cos(y)^2 + sin(x)^2 + atan(x)",
        ),
        (
            "||x| - |y|| + 2|x||y|",
            "abs(abs(x) - abs(y)) + 2*abs(x)*abs(y)",
        ),
        ("e^-x^2 + e^{2y} + 2e^x", "E^(-x^2) + E^(2*y) + 2*E^x"),
        ("x**2 − 1e-3×y³ · .5x⁻¹", "x^2 - 0.001*y^3*0.5*x^(-1)"),
        (
            "sin(2pix) + πy + √(x) + log10(x) + arctan(y, x)",
            "sin(2*PI*x) + PI*y + sqrt(x) + log10(x) + atan(y, x)",
        ),
        ("Sin[X] - (Y - 1) - -(X + 1)", "sin(x) - (y - 1) - -(x + 1)"),
        (
            "1/2x + 1/(2x) + x^y^2 + (-x)^2",
            "1/2*x + 1/(2*x) + x^(y^2) + (-x)^2",
        ),
        (
            "if 0 < x < 1 or y = 0 then x else (y > 0) y",
            "if 0 < x and x < 1 or y == 0 then x else real(y > 0)*y",
        ),
    ];
    for (line, body) in cases {
        assert_eq!(
            formula_to_source(line).unwrap().text,
            format!("f(x, y : real) : real = {body};\nplot f;\n")
        );
    }
}

#[test]
fn arithmetic_has_many_spellings() {
    assert_graphs(&[
        (
            &[
                "x^2 - y^2",
                "x^2 - y^2 = z;",
                "z=X^2-Y^2",
                "Z = x^2 - Y^2",
                "z=𝑥²−𝑦²",
                "𝐳=𝐱^𝟐-𝐲^𝟐",
                "ｚ＝ｘ＾２－ｙ＾２",
                "z = х^2 - у^2",
                "z = x.^2 - y.^2",
                "z = x.*x - y.*y./1",
                "Z = np.power(X, 2) - np.square(Y)",
                "z == Power[x, 2] - y^2",
                "$z=x^{2}-y^{2}$",
                r"\[ z = x \cdot x - y \times y \]",
                "z = (x+y)(x-y) // a saddle",
                "z = x^2 - y^2 # saddle",
                "z = x^2 /* minus */ - y^2.",
                "f(x, y) = x^2 - y^2",
                "z = f(x, y) = x^2 - y^2",
                "z(x, y) = x^2 - y^2",
                "f(x, y) := X^2 - Y^2",
                "f[x_, y_] := x^2 - y^2",
                "f = x^2 - y^2",
                "f = lambda x, y: x**2 - y**2",
                "f = @(x, y) x.^2 - y.^2;",
                "(x, y) -> x^2 - y^2",
                "f: (x, y) ↦ x² − y²",
                "saddle = x^2 - y^2",
                "z = u^2 - v^2",
                "z = s^2 - t^2",
                "z = x_1^2 - x_2^2",
                "height(a, b) = a^2 - b^2",
            ],
            |x, y| x * x - y * y,
        ),
        (
            &[
                "z=(x+y) 0.5",
                "z = ½(x + y)",
                r"z=\frac{x+y}{2}",
                r"z=\frac12(x+y)",
                r"z=0{,}5\left(x+y\right)",
                r"z=\dfrac{1}{2}\left[x+y\right]",
                "z = (x+y) ÷ 2",
                "z = (x+y) sin(30°)",
                "z = (x+y) sind(30)",
                r"z=(x+y)\sin30^{\circ}",
                r"z=(x+y)\cos 60^\circ",
                "z = (x+y) Sin[30 Degree]",
                "z = (x+y) cos(60deg)",
                "z = (x+y) np.sin(np.deg2rad(30))",
                r"z=\left(x+y\right)2/4",
            ],
            |x, y| (x + y) / 2.0,
        ),
        (
            &[
                "z = e^xy",
                "z = e^(xy)",
                "z = eˣʸ",
                "z = E^(x y)",
                r"z=\mathrm{e}^{xy}",
                "z = math.e**(x*y)",
                "z = Math.exp(x*y)",
                "z = expm1(x y) + 1",
            ],
            |x, y| (x * y).exp(),
        ),
        (&["z = x/2y", "z = x^1/2 y", "z = x/x(x y)/2"], |x, y| {
            x * y / 2.0
        }),
        (&["z = 1/xy", "z = 2π/xy/2/π", "z = π/πxy"], |x, y| {
            1.0 / (x * y)
        }),
        (&["z = x/2π", "z = 1/2x/π", "z = 1/2(x/π)"], |x, _| {
            x / (2.0 * PI)
        }),
        (&["z = 2^xy", "f(x, y, t) = 2^(t x y)"], |x, y| {
            (x * y).exp2()
        }),
        (&[r"z=\ln\left|x\right|y", "z = ln|x| y"], |x, y| {
            x.abs().ln() * y
        }),
        (&["z = e^-2x", "z = e⁻²ˣ"], |x, _| (-2.0 * x).exp()),
        (&["z = e⁻ˣ²", "z = e^-x^2"], |x, _| (-x * x).exp()),
        (&["z = e²x", "z = e^2 x", "z = e^{2}x"], |x, _| E * E * x),
        (
            &["z = sin 2(x+y)", r"z=\sin\frac{4}{2}\left(x+y\right)"],
            |x, y| (2.0 * (x + y)).sin(),
        ),
        (&[r"z=\sin\frac{\pi}{2}x", "z = sin(np.pi*x/2)"], |x, _| {
            (FRAC_PI_2 * x).sin()
        }),
        (
            &[
                "z = x % 2",
                "z = x mod 2",
                r"z=x\bmod2",
                r"z=\operatorname{mod}\left(x,2\right)",
                "z = Mod[x, 2]",
            ],
            |x, _| x.rem_euclid(2.0),
        ),
        (&["z = rem(x, 0.25)", "z = math.fmod(x, 0.25)"], |x, _| {
            x % 0.25
        }),
        (
            &[
                "z = ⌊x⌋ + ⌈y⌉",
                r"z=\lfloor x\rfloor+\left\lceil y\right\rceil",
                "z = Floor[x] + Ceiling[y]",
            ],
            |x, y| x.floor() + y.ceil(),
        ),
        (
            &[
                r"z=\left|x\left|y\right|-1\right|",
                r"z=\lvert x|y|-1\rvert",
                "z = np.abs(x*np.fabs(y) - 1)",
            ],
            |x, y| (x * y.abs() - 1.0).abs(),
        ),
        (
            &[
                "z = np.maximum(x, y)",
                "z = Max[{x, y}]",
                r"z=\max\{x,y\}",
                "z = max([x, y])",
            ],
            f64::max,
        ),
        (&["z = np.clip(x, 0, 1) + fix(y)"], |x, y| {
            x.clamp(0.0, 1.0) + y.trunc()
        }),
    ]);
}

#[test]
fn roots_are_real() {
    assert_graphs(&[
        (
            &[
                "z=x**(1/3)",
                "z = ∛x",
                r"z=\sqrt[3]{x}",
                r"z=x^{\frac{1}{3}}",
                "z = x^⅓",
                "z = nthroot(x, 3)",
                "z = Surd[x, 3]",
                "z = np.power(x, 1/3)",
            ],
            |x, _| x.cbrt(),
        ),
        (&["z = x^(2/5)"], |x, _| x.abs().powf(0.4)),
        (&["z = x^(-3/5)", "z = x^-(3/5)"], |x, _| {
            x.signum() * x.abs().powf(-0.6)
        }),
        (
            &[
                "z = x^(1/2)",
                "z = x^(2/4)",
                r"z=\sqrt x",
                "z = Sqrt[x]",
                r"z=\sqrt[2]{x}",
            ],
            |x, _| x.sqrt(),
        ),
        (&["z = x^(6/3)"], |x, _| x * x),
        (&[r"z=\sqrt2x", r"z=\sqrt{2}x", "z = √2 (x)"], |x, _| {
            2_f64.sqrt() * x
        }),
        (
            &[
                "z = hypot(x, y)",
                "z = |<x, y>|",
                "z = np.linalg.norm([x, y])",
                "z = ‖(x, y)‖",
            ],
            f64::hypot,
        ),
    ]);
}

#[test]
fn functions_have_the_names_of_many_tools() {
    assert_graphs(&[
        (
            &[
                "z=log_2(x)",
                "z=log(x,2)",
                "z = log_2x",
                "z = log₂ x",
                r"z=\log_{2}\left(x\right)",
                "z = Log[2, x]",
                "z = log_(2)(x)",
                "z = -log_0.5(x)",
                r"z=-\log_{\frac12}x",
                "z = ld(x)",
                "b = 2 ;; z = log_b(x)",
            ],
            |x, _| x.log2(),
        ),
        (&["z = log3(x)"], |x, _| x.log(3.0)),
        (&["z = lg x", "z = np.log10(x)", r"z=\log_{10}x"], |x, _| {
            x.log10()
        }),
        (
            &[
                "z = Log[x]",
                r"z=\ln\left(x\right)",
                r"z=\log x",
                "z = log_e(x)",
                "z = log1p(x - 1)",
            ],
            |x, _| x.ln(),
        ),
        (
            &[
                "z=ArcTan[x,y]",
                "z = np.arctan2(Y, X)",
                "z = atan2(y, x)",
                "z = arctan(y, x)",
                "z = arg(x + iy)",
                "z = np.angle(x + 1j*y)",
            ],
            |x, y| y.atan2(x),
        ),
        (
            &[
                "z=tg(x)",
                "z = tgx",
                "z = 1/ctg x",
                "z = sen x cosec(x + pi/2)",
            ],
            |x, _| x.tan(),
        ),
        (
            &[
                "z = arctg(x)",
                r"z=\tan^{-1}x",
                "z = tan⁻¹(x)",
                "z = pi/2 - arccot(x)",
                "z = ArcCot[1/x]",
                "z = acot(1/x)",
            ],
            |x, _| x.atan(),
        ),
        (&["z = arcsec(x)", "z = sec^-1 x"], |x, _| x.recip().acos()),
        (&["z = sh(x) + ch(y) + arsinh(x)"], |x, y| {
            x.sinh() + y.cosh() + x.asinh()
        }),
        (
            &["z = sinc(x)", "z = Sinc[x]", "z = np.sinc(x/pi)"],
            |x, _| x.sin() / x,
        ),
        (
            &[
                "z = heaviside(x)",
                "z = UnitStep[x]",
                "z = Boole[x > 0]",
                "z = (x > 0)",
                "z = np.heaviside(x, 1)",
            ],
            |x, _| f64::from(x > 0.0),
        ),
        (
            &[
                "z = 4! x",
                "z = x Γ(5)",
                r"z=x\Gamma\left(5\right)",
                "z = x math.factorial(4)",
                "z = x scipy.special.gamma(5)",
            ],
            |x, _| 24.0 * x,
        ),
        (&["z = x (1/2)!"], |x, _| PI.sqrt() / 2.0 * x),
        // From SciPy.
        (
            &[
                "z = x erf(1)",
                "z = x (1 - Erfc[1])",
                r"z=x\operatorname{erf}(1)",
            ],
            |x, _| 0.842_700_792_949_714_8 * x,
        ),
        (
            &[
                "z = x J0(1)",
                "z = x J_0(1)",
                "z = x J₀(1)",
                "z = x scipy.special.j0(1)",
            ],
            |x, _| 0.765_197_686_557_966_6 * x,
        ),
        (
            &[
                "z = x besselj(2, 1)",
                "z = x BesselJ[2, 1]",
                "z = x special.jv(2, 1)",
                "z = x J_{2}(1)",
            ],
            |x, _| 0.114_903_484_931_900_5 * x,
        ),
    ]);
}

#[test]
fn sums_and_products_have_an_index() {
    assert_graphs(&[
        (
            &[
                "z=sum(x^k/k, k, 1, 3) + y",
                r"z=\sum_{k=1}^{3}\frac{x^k}{k}+y",
                "z = Σ_(n=1)^3 x^n/n + y",
                "z = ∑ₖ₌₁³ xᵏ/k + y",
                "z = Sum[x^i/i, {i, 1, 3}] + y",
                "z = Sum[x^k/k, {k, 3}] + y",
                "z = sum(x^k/k, k = 1..3) + y",
                "z = sum(x**k/k for k in range(1, 4)) + y",
                r"n = 3 ;; z=\sum\limits_{k=1}^n x^k/k+y",
                "k = 2 ;; z = sum(x^k/k, (k, 1, k + 1)) + y",
            ],
            |x, y| x + x * x / 2.0 + x.powi(3) / 3.0 + y,
        ),
        (
            &[
                "z = product(x - k, k, 0, 2)",
                r"z=\prod_{k=0}^{2}\left(x-k\right)",
                "z = math.prod(x - k for k in range(3))",
            ],
            |x, _| x * (x - 1.0) * (x - 2.0),
        ),
    ]);
}

#[test]
fn a_value_may_have_cases() {
    assert_graphs(&[
        (
            &[
                "z={x>0: x, y>0: y, 3}",
                r"z=\left\{x>0:x,y>0:y,3\right\}",
                "z=if(x>0, x, y>0, y, 3)",
                "z = If[x > 0, x, If[y > 0, y, 3]]",
                "z = x>0 ? x : y>0 ? y : 3",
                "z = x if x>0 else y if y>0 else 3",
                "z = np.where(x>0, x, np.where(y>0, y, 3))",
                "z = Piecewise[{{x, x>0}, {y, y>0}}, 3]",
                "z = if x > 0 then x else if y > 0 then y else 3",
                "z = {x>0: x, y>0: y, otherwise: 3}",
                r"z=\begin{cases} x & \text{if } x>0 \\ y, & y \gt 0 \\ 3 & \text{otherwise} \end{cases}",
            ],
            |x, y| {
                if x > 0.0 {
                    x
                } else if y > 0.0 {
                    y
                } else {
                    3.0
                }
            },
        ),
        (
            &[
                "z = {x>0: y}",
                "z = if(x > 0, y)",
                "z = {x>0} y",
                "z = (y {x>0})",
                "z = if x > 0 then y",
            ],
            |x, y| if x > 0.0 { y } else { NAN },
        ),
        (
            &[
                "z = np.where((x>0) | (y>0), 1, 0)",
                "z = x>0 || y>0 ? 1 : 0",
                "z = np.where((x<=0) & ~(y>0), 0, 1)",
                "z = !(x>0) && y<=0 ? 0 : 1",
                "z = (x>0 ∨ y>0)",
                "z = (not x>0 and y<=0 ? 0 : 1)",
            ],
            |x, y| f64::from(x > 0.0 || y > 0.0),
        ),
    ]);
    let typed = Typed::of(
        r"f(x,y)=\begin{cases}\frac{xy}{x^2+y^2}&(x,y)\neq(0,0)\\7&(x,y)=(0,0)\end{cases}",
    );
    for (at, height) in [([0.0, 0.0], 7.0), ([0.0, 1.0], 0.0), ([1.0, 1.0], 0.5)] {
        assert_close(typed.outputs(&at)[2], height, "cases of a point");
    }
}

#[test]
fn a_restriction_leaves_out_the_rest() {
    assert_graphs(&[
        (
            &[
                "z = x + y {x^2+y^2<4}",
                r"z=x+y\left\{x^{2}+y^{2}\le4\right\}",
                "z = x + y, x² + y² ≤ 4",
                "z = x + y for x^2+y^2<4",
                "z = x + y where 4 > x^2+y^2",
                "z = x + y if x^2+y^2<4",
                "z = x + y and x^2+y^2<4",
                "z = x + y {r<2}",
                "x^2+y^2<4, z = x + y",
                "z = x {x^2+y^2<4} + y",
            ],
            |x, y| if x.hypot(y) < 2.0 { x + y } else { NAN },
        ),
        (&["z = x y {z<0}", "z = x y {x y < 0}{x < 9}"], |x, y| {
            if x * y < 0.0 { x * y } else { NAN }
        }),
        (
            &[
                "z = 1 {x>0 or y>0}",
                r"z=1\left\{x>0,y>0\right\}",
                "z = 1 {x>0||y>0}",
            ],
            |x, y| if x > 0.0 || y > 0.0 { 1.0 } else { NAN },
        ),
    ]);
}

#[test]
fn i_is_imaginary_where_a_real_number_is_taken() {
    assert_graphs(&[
        (
            &[
                "z=abs((x+i y)^2)",
                "z = |x + iy|^2",
                "z = Abs[x + I y]^2",
                "z = np.abs((x + 1j*y)**2)",
                "z = |x + jy|²",
                r"z=\Re\left((x+iy)\overline{x+iy}\right)",
            ],
            |x, y| x * x + y * y,
        ),
        (
            &[
                "z=re((x+iy)^3)",
                "z = Im[I (x + I y)^3]",
                "z = np.real(complex(x, y)**3)",
                "w = x + i y ;; z = Re(w^3)",
                "f(z) = z^3 ;; z = re(f(x + iy))",
                "c(w) = w^2 ;; d(w) = w c(w) ;; z = re(d(x + iy))",
            ],
            |x, y| x.powi(3) - 3.0 * x * y * y,
        ),
        (&["z = im(e^(i k x) + y)", "z = Im(e^ix)"], |x, _| x.sin()),
    ]);
}

#[test]
fn an_expression_has_derivatives() {
    assert_graphs(&[
        (
            &[
                "z = d/dx (x^3 y^2)",
                "z = d/dx x^3 y^2",
                r"z=\frac{d}{dx}\left(x^3y^2\right)",
                "z = ∂(x^3 y^2)/∂x",
                "z = diff(x^3 y^2, x)",
                "z = D[a x^3 y^2, x]",
                "z = grad(x^3 y^2).x",
            ],
            |x, y| 3.0 * x * x * y * y,
        ),
        (
            &[
                r"z=\frac{\partial^2}{\partial x\partial y}x^3y^2",
                "z = ∂/∂x ∂/∂y (x³y²)",
                "z = diff(x^3 y^2, x, y)",
            ],
            |x, y| 6.0 * x * x * y,
        ),
        (
            &[
                "z = d^2/dx^2 sin x + y",
                "z = d²/dx² sin x + y",
                "z = D[Sin[x], {x, 2}] + y",
            ],
            |x, y| y - x.sin(),
        ),
        (&["z = d/dr r^3"], |x, y| 3.0 * (x * x + y * y)),
    ]);
}

#[test]
fn free_letters_become_sliders() {
    let cases = [
        (
            "z = ax(1 - x) + f sin(omega t + k_1 y) + a0",
            "a f omega t k_1 a0",
        ),
        (
            r"z=a_{1}x+a_2y+a₃+\omega_0t+k_{\text{max}}+k_min",
            "a_1 a_2 a_3 omega_0 t k_max k_min",
        ),
        ("z = θ x + theta y + gamma + x0", "θ gamma x0"),
        ("z = X x + j y + k", "X j k"),
        ("x^2 + y^2 + z^2 = r^2", "r"),
        (
            "z = a(x + 1) + b(y) + A(x - y)^2 + re^x + tg",
            "a b A r t g",
        ),
        ("c = x^2 + y^2 + z^2", "c"),
        ("ab = x y", "a b"),
    ];
    for (line, sliders) in cases {
        let typed = Typed::of(line);
        assert_eq!(typed.sliders(), sliders, "{line}");
        assert_eq!(typed.readings[0].sliders.join(" "), sliders, "{line}");
        assert!(typed.program.sliders.iter().all(|own| own.value == 1.0));
    }
}
