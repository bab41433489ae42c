//! Decimal text as an exact fraction.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::error::{Error, Result};

/// The most digits of a number, counting the zeros that its exponent stands for.
pub(crate) const MAX_DIGITS: usize = 100_000;

/// Reads `12`, `-0.5`, `.5`, `5.` or `1.5e-3`.
pub(crate) fn parse_decimal(text: &str) -> Result<RBig> {
    let malformed = || Error::NotADecimal(text.into());
    let (negative, unsigned) = split_sign(text.trim());
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (shrinks, exponent) = split_sign(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(malformed());
    }
    let exponent: usize = exponent.parse().map_err(|_| Error::DigitLimit)?;
    if digits.len().saturating_add(exponent) > MAX_DIGITS {
        return Err(Error::DigitLimit);
    }
    let (up, down) = if shrinks {
        (0, exponent)
    } else {
        (exponent, 0)
    };
    let ten = UBig::from(10u8);
    let numerator = digits.parse::<UBig>().map_err(|_| malformed())? * ten.pow(up);
    let value = RBig::from_parts(numerator.into(), ten.pow(down + fraction.len()));
    Ok(if negative { -value } else { value })
}

fn split_sign(text: &str) -> (bool, &str) {
    (
        text.starts_with('-'),
        text.strip_prefix(['-', '+']).unwrap_or(text),
    )
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
