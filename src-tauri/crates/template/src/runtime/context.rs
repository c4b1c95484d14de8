//! What a tag sees while it runs: the session, and the runtime of its own template.

use std::cell::RefMut;
use std::sync::Arc;

use foldhash::HashMap;
use kstring::KString;
use liquid_core::runtime::RuntimeBuilder;
use liquid_core::{Runtime, ValueView};

use crate::error::Result;
use crate::runtime::session::Session;
use crate::runtime::value::{Loop, Value};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub session: &'a Session<'a>,
    pub runtime: &'a dyn Runtime,
}

/// A template's own variables. They live in a register because the runtime's variables hold
/// neither decimals nor lazy drops.
#[derive(Default)]
pub struct Locals {
    assigned: HashMap<KString, Value>,
    /// Names that last for one block, innermost last. They hide assigned ones.
    scoped: Vec<(KString, Value)>,
    pub current_loop: Option<Arc<Loop>>,
}

impl<'a> Context<'a> {
    /// Only one register can be borrowed at a time, so never hold this while evaluating.
    pub fn register<T: Default + 'static>(self) -> RefMut<'a, T> {
        self.runtime.registers().get_mut()
    }

    pub fn locals(self) -> RefMut<'a, Locals> {
        self.register()
    }

    pub fn variable(self, name: &KString) -> Result<Value> {
        let locals = self.locals();
        let scoped = locals
            .scoped
            .iter()
            .rev()
            .find(|(scoped, _)| scoped == name);
        if let Some(value) = scoped
            .map(|(_, value)| value)
            .or_else(|| locals.assigned.get(name))
        {
            return Ok(value.clone());
        }
        drop(locals);
        match self.counter(name) {
            Some(count) => Ok(Value::Integer(count)),
            None => self.session.global(name),
        }
    }

    pub fn counter(self, name: &str) -> Option<i64> {
        self.runtime.get_index(name)?.as_scalar()?.to_integer()
    }

    pub fn assign(self, name: &KString, value: Value) -> Result<()> {
        let bytes = value.bulk().bytes;
        if let Some(replaced) = self.locals().assigned.insert(name.clone(), value) {
            self.session.release(replaced.bulk().bytes);
        }
        self.session.spend(bytes)
    }

    /// Runs `work` on a runtime of its own, with no variables, counters or cycles.
    pub fn isolated<T>(session: &Session, work: impl FnOnce(Context) -> T) -> T {
        let runtime = RuntimeBuilder::new().build();
        let cx = Context {
            session,
            runtime: &runtime,
        };
        let result = work(cx);
        session.release(
            cx.locals()
                .assigned
                .values()
                .map(|value| value.bulk().bytes)
                .sum(),
        );
        result
    }

    /// Runs `work` with extra names in scope.
    pub fn scoped<T>(
        self,
        names: impl IntoIterator<Item = (KString, Value)>,
        work: impl FnOnce() -> T,
    ) -> T {
        let mut locals = self.locals();
        let outer = locals.scoped.len();
        locals.scoped.extend(names);
        drop(locals);
        let result = work();
        self.locals().scoped.truncate(outer);
        result
    }
}
