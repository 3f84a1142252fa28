//! One item of a `DEC` card: an integer, a floating-point number or a fixed-point one.

use ibm704::Word;

use crate::card::Field;
use crate::diagnostic::Diagnostics;

/// The bits in the fraction of a floating-point word.
const FRACTION_BITS: i64 = 27;
/// What is added to a floating-point exponent to make the characteristic.
const BIAS: i64 = 128;
/// The powers of ten that UA SAP can apply.
const POWERS: std::ops::RangeInclusive<i64> = -48..=38;

/// Converts an item made of digits, signs, `.`, `E` and `B`.
pub(crate) fn convert(item: Field<'_>, log: &mut Diagnostics) -> Word {
    let Some(number) = Number::read(item, log) else { return Word::ZERO };
    let Some(magnitude) = number.magnitude() else {
        let help = match number.binary_point {
            Some(_) => "with Bn the value must be less than 2 to the power n; raise n",
            None => "a floating-point word holds magnitudes from about 1.5E-39 to 1.7E38",
        };
        log.push(item.error(format!("`{item}` is out of range")).help(help));
        return Word::ZERO;
    };
    if number.dropped && number.is_integer() {
        let message = format!("digits are dropped, so this becomes {magnitude}");
        log.push(item.warning(message).help("a word holds integers up to 34359738367"));
    } else if magnitude == 0 && number.digits.magnitude != 0 {
        log.push(item.warning("every bit is cut off, so this becomes 0").help("lower the B"));
    }
    Word::signed(number.digits.negative, magnitude)
}

#[derive(Clone, Copy, Default)]
struct Integer {
    negative: bool,
    magnitude: u64,
}

impl Integer {
    /// Appends a digit, unless that would overflow a word.
    fn append(&mut self, digit: u32) -> bool {
        let longer = self.magnitude * 10 + u64::from(digit);
        let fits = longer <= Word::MAX_MAGNITUDE;
        if fits {
            self.magnitude = longer;
        }
        fits
    }

    fn value(self) -> i64 {
        Word::signed(self.negative, self.magnitude).value()
    }
}

#[derive(Default)]
struct Number {
    digits: Integer,
    has_point: bool,
    /// The power of ten that makes up for the decimal point and for dropped digits.
    scale: i64,
    dropped: bool,
    exponent: Option<Integer>,
    binary_point: Option<Integer>,
}

impl Number {
    fn read(item: Field<'_>, log: &mut Diagnostics) -> Option<Self> {
        let mut number = Self::default();
        // The letter that opened the part being read, and where that part starts.
        let (mut part, mut start) = (None, 0);
        for (at, &character) in item.characters().iter().enumerate() {
            let place = item.part(at..at + 1);
            let integer = match part {
                None => &mut number.digits,
                Some('E') => number.exponent.get_or_insert_default(),
                Some(_) => number.binary_point.get_or_insert_default(),
            };
            if let Some(digit) = character.to_digit(10) {
                let fits = integer.append(digit);
                if part.is_none() {
                    number.scale += i64::from(!fits) - i64::from(number.has_point);
                    number.dropped |= !fits;
                }
                continue;
            }
            match character {
                '+' | '-' => {
                    integer.negative ^= character == '-';
                    if at != start {
                        let message = "DEC does no arithmetic: this is the whole number's sign";
                        log.push(place.warning(message).help("separate items with commas"));
                    }
                    continue;
                }
                '.' if part.is_none() && !number.has_point => {
                    number.has_point = true;
                    continue;
                }
                'E' if number.exponent.is_none() => number.exponent = Some(Integer::default()),
                'B' if number.binary_point.is_none() => {
                    number.binary_point = Some(Integer::default());
                }
                _ => {
                    let error = place.error(format!("a number cannot have `{character}` here"));
                    log.push(error.help("numbers look like 12, -1.5, 25E-2 and 3.5B17"));
                    return None;
                }
            }
            (part, start) = (Some(character), at + 1);
        }
        Some(number)
    }

    fn is_integer(&self) -> bool {
        !self.has_point && self.exponent.is_none() && self.binary_point.is_none()
    }

    /// Bits 1-35 of the word, or `None` if the number is out of range.
    fn magnitude(&self) -> Option<u64> {
        if self.is_integer() || self.digits.magnitude == 0 {
            return Some(self.digits.magnitude);
        }
        let power = self.scale + self.exponent.map_or(0, Integer::value);
        if !POWERS.contains(&power) {
            return None;
        }
        let (ten, ten_shift) = power_of_ten(power.unsigned_abs() as u32);
        let digits = u128::from(self.digits.magnitude);
        // The number is `bits` times two to the power `shift`, with bits to spare.
        let (bits, shift) = if power >= 0 {
            ((digits * ten) << 40, ten_shift - 40)
        } else {
            ((digits << 80) / ten, -ten_shift - 80)
        };
        let length = i64::from(bits.ilog2()) + 1;
        let exponent = length + shift;
        let leading = |count: i64| (bits >> (length - count.max(0))) as u64;
        let characteristic = u8::try_from(exponent + BIAS).ok()?;
        match self.binary_point.map(Integer::value) {
            Some(point) => (exponent <= point).then(|| leading(35 - (point - exponent))),
            None => Some(u64::from(characteristic) << FRACTION_BITS | leading(FRACTION_BITS)),
        }
    }
}

/// Ten to a power, rounded to 27 bits as in UA SAP's table: a fraction, and the power of two that
/// multiplies it.
fn power_of_ten(power: u32) -> (u128, i64) {
    let fives = 5_u128.pow(power);
    let excess = (i64::from(fives.ilog2()) + 1 - FRACTION_BITS).max(0);
    let half = (1 << excess) >> 1;
    ((fives + half) >> excess, i64::from(power) + excess)
}
