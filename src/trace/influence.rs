//! How one value bears on another that is worked out from it.

#[derive(Clone, Copy, Default)]
pub(super) struct Influence {
    /// How many times it is added into the other. In `-(a, a)` the two uses cancel.
    coefficient: i64,
    /// Whether it goes into the other by some operation that is no sum or difference.
    is_operand: bool,
    /// Whether it chooses a branch or a procedure on the way.
    is_choice: bool,
}

impl Influence {
    /// That of a value on itself.
    pub const WHOLE: Self = Self { coefficient: 1, is_operand: false, is_choice: false };

    pub fn is_in_the_value(self) -> bool {
        self.coefficient != 0 || self.is_operand
    }

    pub fn matters(self) -> bool {
        self.is_in_the_value() || self.is_choice
    }

    /// That of a value with two uses.
    pub fn plus(self, other: Self) -> Self {
        let either = Self {
            coefficient: 0,
            is_operand: self.is_operand || other.is_operand,
            is_choice: self.is_choice || other.is_choice,
        };
        either.with_coefficient(self.coefficient.checked_add(other.coefficient))
    }

    pub fn negated(self) -> Self {
        self.with_coefficient(self.coefficient.checked_neg())
    }

    pub fn as_operand(self) -> Self {
        Self { coefficient: 0, is_operand: self.is_in_the_value(), ..self }
    }

    pub fn as_choice(self) -> Self {
        Self { is_choice: self.matters(), ..Self::default() }
    }

    /// One that is too large to hold is taken never to cancel.
    fn with_coefficient(self, coefficient: Option<i64>) -> Self {
        Self {
            coefficient: coefficient.unwrap_or(0),
            is_operand: self.is_operand || coefficient.is_none(),
            ..self
        }
    }
}
