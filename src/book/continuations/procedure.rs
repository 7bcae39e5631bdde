//! The values of this model. A procedure is data: its text, and the environment that it saved.

use std::rc::Rc;

use crate::book::ribs::Ribs;
use crate::eval::heap::{self, MemoryCharge};
use crate::eval::{ExpVal, Procedure};
use crate::syntax::Lambda;

pub type Value = ExpVal<Proc>;
pub type Env = Ribs<Proc>;

/// A thunk is one too, with no parameters.
pub struct Proc {
    pub lambda: Rc<Lambda>,
    pub saved_env: Env,
    _memory: MemoryCharge,
}

impl Proc {
    pub fn new(lambda: &Rc<Lambda>, saved_env: &Env) -> Rc<Self> {
        let _memory = MemoryCharge::of(heap::cost::<Self>());
        Rc::new(Self { lambda: lambda.clone(), saved_env: saved_env.clone(), _memory })
    }
}

impl Procedure for Proc {
    fn lambda(&self) -> &Rc<Lambda> {
        &self.lambda
    }
}
