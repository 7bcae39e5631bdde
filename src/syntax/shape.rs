//! The commonest small expressions, recognised once when they are built, so that the machine need
//! not take them apart each time.

use super::{Address, Exp, Kind, Number, Primitive, Var};

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Shape {
    Integer(i64),
    Variable(Address),
    /// A variable plus a constant, such as `-(n, 1)`.
    Offset(Address, i64),
    /// Whether a variable is a constant, such as `zero?(n)` or `zero?(-(n, 1))`.
    Equals(Address, i64),
    /// Any other small expression that neither calls, branches nor binds, and its levels of primitives.
    Simple(u8),
    Compound,
}

impl Shape {
    pub(super) fn of(kind: &Kind) -> Self {
        match kind {
            Kind::Const(Number::Int(int)) => Self::Integer(*int),
            Kind::Var(Var { address: Some(address), .. }) => Self::Variable(*address),
            Kind::Const(_) | Kind::Var(_) | Kind::Proc(_) => Self::Simple(0),
            Kind::Prim { op, rands } => {
                Self::with_variable(*op, rands).or_else(|| Self::simple(rands)).unwrap_or(Self::Compound)
            }
            _ => Self::Compound,
        }
    }

    fn with_variable(op: Primitive, rands: &[Exp]) -> Option<Self> {
        use Primitive::{Add, Add1, IsEqual, IsZero, Sub1, Subtract};
        let shape = |index: usize| rands.get(index).map(|rand| rand.shape);
        Some(match (op, shape(0)?, shape(1)) {
            _ if op.arity() != Some(rands.len()) => return None,
            (Subtract, Self::Variable(at), Some(Self::Integer(int))) => Self::Offset(at, int.checked_neg()?),
            (Add, Self::Variable(at), Some(Self::Integer(int))) => Self::Offset(at, int),
            (Add1, Self::Variable(at), _) => Self::Offset(at, 1),
            (Sub1, Self::Variable(at), _) => Self::Offset(at, -1),
            (IsZero, Self::Variable(at), _) => Self::Equals(at, 0),
            (IsZero, Self::Offset(at, int), _) => Self::Equals(at, int.checked_neg()?),
            (IsEqual, Self::Variable(at), Some(Self::Integer(int))) => Self::Equals(at, int),
            _ => return None,
        })
    }

    fn simple(rands: &[Exp]) -> Option<Self> {
        const FEW: u8 = 6;
        let height = |rand: &Exp| match rand.shape {
            Self::Simple(height) => Some(height),
            Self::Compound => None,
            _ => Some(0),
        };
        let highest = rands.iter().try_fold(0, |highest, rand| Some(height(rand)?.max(highest)))?;
        (highest < FEW).then_some(Self::Simple(highest + 1))
    }
}
