//! What a program starts with.

use std::rc::Rc;

use super::env::{Env, Value};
use super::settings::{Init, Settings, whole_number};
use super::store::Store;
use crate::syntax::{Binder, BinderForm, Decl, Family, Language};

#[derive(Clone)]
pub struct Start {
    pub env: Env,
    pub store: Rc<Store>,
}

impl Settings {
    /// What the setting `init` gives. A session adds the definitions of a prelude.
    pub fn start(&self, language: Language) -> Start {
        let mut store = Store::default();
        Start { env: self.starting_env(language, &mut store), store: store.into() }
    }

    /// Where variables name locations, those are added to the store.
    pub fn starting_env(&self, language: Language, store: &mut Store) -> Env {
        let family = language.family();
        let bindings = match (self.init, family) {
            (Init::Book, Family::Eopl) => vec![("i", 1), ("v", 5), ("x", 10)],
            (Init::Book, Family::Varlang) | (Init::Empty, _) => vec![],
            (Init::Roman, _) => "i ii iii iv v vi vii viii ix x".split(' ').zip(1..).collect(),
        };
        let decls: Vec<_> = bindings.iter().map(|&(name, _)| Decl::new(Some(name.into()), None)).collect();
        let values = bindings.iter().map(|&(_, int)| Value::from(&whole_number(int, family)));
        let values =
            values.map(
                |value| if language.passing().is_some() { Value::Ref(store.allocate(value)) } else { value },
            );
        Env::new(&Binder::new(BinderForm::Initial, decls), values.collect(), None)
    }
}
