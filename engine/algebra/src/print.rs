//! Polynomials as text.

use dashu_base::Abs;
use dashu_ratio::RBig;

use crate::monomial::variables_in;
use crate::order::Order;
use crate::polynomial::Polynomial;
use crate::variables::Variables;

impl Polynomial {
    /// Text such as `x^2 - 3/4*y^2*z`, the largest term in `order` first. This crate's parser and
    /// the formula language both read it. A variable without a name appears as `_` and its number.
    pub fn to_text(&self, variables: &Variables, order: Order) -> String {
        if self.is_zero() {
            return "0".into();
        }
        let mut text = String::new();
        for (coefficient, monomial) in self.terms(order) {
            text += match (text.is_empty(), coefficient < RBig::ZERO) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let magnitude = coefficient.abs();
            let mut factors = Vec::new();
            if !magnitude.is_one() || monomial.degree() == 0 {
                factors.push(magnitude.to_string());
            }
            for variable in variables_in(monomial.support()) {
                let name = variables.names().get(variable).cloned();
                let name = name.unwrap_or_else(|| format!("_{variable}"));
                factors.push(match monomial.exponent(variable) {
                    1 => name,
                    exponent => format!("{name}^{exponent}"),
                });
            }
            text += &factors.join("*");
        }
        text
    }
}
