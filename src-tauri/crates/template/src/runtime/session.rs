//! What lasts for one render, through all its partials: the host, the budget and the actions.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::Instant;

use foldhash::HashMap;
use indexmap::IndexSet;
use kstring::KString;

use scoped_tls_hkt::scoped_thread_local;

use crate::error::{Fault, Result};
use crate::runtime::block::Block;
use crate::runtime::context::Context;
use crate::runtime::output::{self, Printer};
use crate::runtime::value::Value;
use crate::{Control, Host, Map, Mode, Phase, Variables, limits};

const STEPS_BETWEEN_CLOCK_READINGS: usize = 64;

// A renderable is handed only the runtime, whose registers cannot hold a borrowed host.
scoped_thread_local!(static CURRENT: for<'a> &'a Session<'a>);

/// Finds the source of a partial by its name.
pub type Partials<'a> = &'a dyn Fn(&str) -> std::result::Result<Option<String>, String>;

/// Parses the templates that a render meets on its way.
pub trait Templates {
    fn parsed(&self, source: &str, mode: Mode) -> Result<Arc<Block>>;
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rendered {
    pub output: String,
    /// What the `action` tags asked for, in order. Nothing has been run.
    pub actions: Vec<ActionCall>,
    /// The parts of the output that a page needs only once, such as a required script.
    pub included: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ActionCall {
    pub name: String,
    pub params: Map,
}

pub struct Session<'a> {
    pub host: &'a dyn Host,
    pub printer: Printer,
    /// The fault behind a `liquid_core::Error`, which has no room for a name and line.
    pub fault: Cell<Option<Fault>>,
    /// `None` unless the template is run as a controller.
    pub phase: Option<Phase>,
    pub control: RefCell<Control>,
    /// Asked for a partial before the host is.
    own_partials: Partials<'a>,
    templates: &'a dyn Templates,
    variables: &'a Variables,
    globals: RefCell<HashMap<KString, Value>>,
    partials: RefCell<HashMap<KString, Arc<Block>>>,
    actions: RefCell<Vec<ActionCall>>,
    included: RefCell<IndexSet<String>>,
    steps: Cell<usize>,
    depth: Cell<usize>,
    memory_bytes: Cell<usize>,
    started: Instant,
}

impl<'a> Session<'a> {
    pub fn new(
        templates: &'a dyn Templates,
        variables: &'a Variables,
        host: &'a dyn Host,
        mode: Mode,
        own_partials: Partials<'a>,
    ) -> Self {
        Self {
            host,
            printer: Printer::new(mode),
            fault: Cell::default(),
            phase: None,
            control: RefCell::default(),
            own_partials,
            templates,
            variables,
            globals: RefCell::default(),
            partials: RefCell::default(),
            actions: RefCell::default(),
            included: RefCell::default(),
            steps: Cell::default(),
            depth: Cell::default(),
            memory_bytes: Cell::default(),
            started: Instant::now(),
        }
    }

    fn run(&self, template: &Block) -> Result<String> {
        let render = |cx: Context| output::collect(|out| template.render(cx, out));
        CURRENT.set(self, || Context::isolated(self, render))
    }

    pub fn render(self, template: &Block) -> Result<Rendered> {
        Ok(Rendered {
            output: self.run(template)?,
            actions: self.actions.into_inner(),
            included: self.included.into_inner().into_iter().collect(),
        })
    }

    pub fn control(mut self, template: &Block, phase: Phase) -> Result<Control> {
        self.phase = Some(phase);
        let outcome = self.run(template);
        let control = self.control.into_inner();
        match outcome {
            Err(fault) if control.ending.is_none() => Err(fault),
            _ => Ok(control),
        }
    }

    /// Whether this render has yet to print this script, style sheet or resource.
    pub fn is_first(&self, markup: &str) -> bool {
        self.included.borrow_mut().insert(markup.into())
    }

    /// Lends the session of the render that this thread is in.
    pub fn with_current<T>(work: impl FnOnce(&Session<'_>) -> T) -> T {
        CURRENT.with(|session| work(session))
    }

    pub fn global(&self, name: &KString) -> Result<Value> {
        if let Some(value) = self.globals.borrow().get(name) {
            return Ok(value.clone());
        }
        let value = match self.variables.get(name) {
            Some(data) => Value::from(data),
            None => Value::from(self.host.global(name)?),
        };
        self.spend(name.len() + size_of::<(KString, Value)>())?;
        self.globals
            .borrow_mut()
            .insert(name.clone(), value.clone());
        Ok(value)
    }

    pub fn partial(&self, name: &KString) -> Result<Arc<Block>> {
        if let Some(partial) = self.partials.borrow().get(name) {
            return Ok(Arc::clone(partial));
        }
        let source = match (self.own_partials)(name)? {
            None => self.host.partial(name)?,
            own => own,
        };
        let source = source.ok_or_else(|| format!("there is no template named '{name}'"))?;
        let partial = self.parsed(&source, name)?;
        self.partials
            .borrow_mut()
            .insert(name.clone(), Arc::clone(&partial));
        Ok(partial)
    }

    pub fn parsed(&self, source: &str, name: &str) -> Result<Arc<Block>> {
        let parsed = self.templates.parsed(source, self.printer.mode);
        parsed.map_err(|fault| fault.at(1).within(name))
    }

    pub fn request(&self, action: ActionCall) -> Result<()> {
        if self.phase.is_some() {
            return Err(
                "'action' belongs in a view; a controller has 'update' and 'redirect'".into(),
            );
        }
        let mut actions = self.actions.borrow_mut();
        if actions.len() == limits::ACTIONS {
            return Err(format!("more than {} actions", limits::ACTIONS).into());
        }
        actions.push(action);
        Ok(())
    }

    pub fn step(&self) -> Result<()> {
        let steps = self.steps.get() + 1;
        self.steps.set(steps);
        if steps > limits::STEPS {
            return Err(format!("more than {} steps", limits::STEPS).into());
        }
        if steps.is_multiple_of(STEPS_BETWEEN_CLOCK_READINGS) {
            self.check_time()?;
        }
        Ok(())
    }

    pub fn check_time(&self) -> Result<()> {
        if self.started.elapsed() > limits::TIME {
            return Err(format!("still running after {} seconds", limits::TIME.as_secs()).into());
        }
        Ok(())
    }

    pub fn nested<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.depth.get();
        limits::check_depth(depth)?;
        self.depth.set(depth + 1);
        let result = work();
        self.depth.set(depth);
        result
    }

    pub fn release(&self, bytes: usize) {
        self.memory_bytes
            .set(self.memory_bytes.get().saturating_sub(bytes));
    }

    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.memory_bytes
            .set(self.memory_bytes.get().saturating_add(bytes));
        if self.memory_bytes.get() > limits::MEMORY_BYTES {
            return Err(format!("more than {} bytes of memory", limits::MEMORY_BYTES).into());
        }
        Ok(())
    }
}
