//! The way in: parses once, keeps what it parsed, and renders it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use crate::error::Result;
use crate::runtime::block::Block;
use crate::runtime::session::{Partials, Rendered, Session, Templates};
use crate::syntax::{self, Comments};
use crate::{Control, Error, Host, Mode, Outline, Phase, Variables};

const CACHED_TEMPLATES: usize = 1024;
const CACHED_SOURCE_BYTES: usize = 4 << 20;

#[derive(Debug, Default)]
pub struct Engine {
    cache: Mutex<Cache>,
}

/// Keyed by source, so that an edited template needs no invalidation.
#[derive(Debug, Default)]
struct Cache {
    templates: HashMap<Box<str>, (Comments, Arc<Block>)>,
    source_bytes: usize,
}

impl Engine {
    pub fn new() -> Self {
        Self::default()
    }

    /// Renders `source`. The `name` is only for errors.
    pub fn render(
        &self,
        name: &str,
        source: &str,
        variables: &Variables,
        host: &dyn Host,
        mode: Mode,
    ) -> std::result::Result<Rendered, Error> {
        self.render_with_partials(name, source, variables, host, mode, &|_| Ok(None))
    }

    /// As [`Self::render`], with `partials` asked before the host.
    pub fn render_with_partials(
        &self,
        name: &str,
        source: &str,
        variables: &Variables,
        host: &dyn Host,
        mode: Mode,
        partials: Partials,
    ) -> std::result::Result<Rendered, Error> {
        let session = Session::new(self, variables, host, mode, partials);
        let rendered = self
            .parsed(source, mode)
            .and_then(|template| session.render(&template));
        rendered.map_err(|fault| fault.finish(name))
    }

    /// Runs one block of a controller, and returns what it asks for. Nothing has been done.
    pub fn control(
        &self,
        name: &str,
        source: &str,
        variables: &Variables,
        host: &dyn Host,
        phase: Phase,
    ) -> std::result::Result<Control, Error> {
        let session = Session::new(self, variables, host, Mode::Html, &|_| Ok(None));
        let control = self
            .parsed(source, Mode::Html)
            .and_then(|template| session.control(&template, phase));
        control.map_err(|fault| fault.finish(name))
    }

    /// Checks the syntax of `source` and lists what it refers to.
    pub fn check(&self, name: &str, source: &str) -> std::result::Result<Outline, Error> {
        let parsed = syntax::parse(source, Comments::Liquid);
        parsed
            .map(|(_, outline)| outline)
            .map_err(|fault| fault.finish(name))
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Templates for Engine {
    fn parsed(&self, source: &str, mode: Mode) -> Result<Arc<Block>> {
        let comments = match mode {
            Mode::Text | Mode::Html => Comments::Liquid,
            Mode::Escaped(_) => Comments::SharedWithOutput,
        };
        if let Some((parsed_with, template)) = self.cache().templates.get(source)
            && *parsed_with == comments
        {
            return Ok(Arc::clone(template));
        }
        let template = Arc::new(syntax::parse(source, comments)?.0);
        let mut cache = self.cache();
        // A till's templates fit many times over, so a full cache mostly holds stale edits.
        if cache.templates.len() >= CACHED_TEMPLATES || cache.source_bytes > CACHED_SOURCE_BYTES {
            *cache = Cache::default();
        }
        cache.source_bytes += source.len();
        cache
            .templates
            .insert(source.into(), (comments, Arc::clone(&template)));
        Ok(template)
    }
}
