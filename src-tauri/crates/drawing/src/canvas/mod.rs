//! Drawing one page or region, so that nothing that a store wrote can stop a sale.

pub mod frames;
mod paging;

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::PoisonError;
use std::time::{Duration, Instant};

use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Result, refusal, refuse};
use tillwright_store::fields::{Common, PosView};
use tillwright_store::{Record, Select, object};
use tillwright_template::{ActionCall, Ending, Mode, Rendered, Variables};

pub(crate) use paging::{cut_to_pages, paged, rows_wanted};

use self::frames::Frame;
use crate::library::deprecation;
use crate::{Library, Page, Runaways, Scene, View, controllers};

/// A failure that took this long is not tried again at every paint.
const SLOW: Duration = Duration::from_millis(500);
/// Each template has a limit of its own, but a list has many.
const TIME_FOR_A_PAGE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct Drawing {
    pub html: String,
    pub frames: Vec<Frame>,
    /// What the `action` tags of the views on show asked for.
    pub actions: Vec<ActionCall>,
    pub warnings: Vec<String>,
    /// Why the built-in screen stands in for the store's.
    pub fault: Option<String>,
}

pub struct Canvas<'a> {
    pub scene: &'a Scene<'a>,
    /// Whether this is the second try, which leaves out the store's templates.
    is_fallback: bool,
    started: Instant,
    /// Whether a row has inline handlers, which need a frame to run in.
    has_handlers: Cell<bool>,
    /// The scripts and styles that an earlier row has brought, by view.
    included: RefCell<HashSet<(String, String)>>,
    drawing: RefCell<Drawing>,
}

impl<'a> Canvas<'a> {
    /// Draws with the store's records, or else without them, or else says why it cannot.
    pub(crate) fn draw(
        scene: &'a Scene<'a>,
        name: &str,
        paint: impl Fn(&Canvas) -> Result<String>,
    ) -> Drawing {
        let attempt = |is_fallback| {
            let canvas = Self {
                scene,
                is_fallback,
                started: Instant::now(),
                has_handlers: Cell::new(false),
                included: RefCell::default(),
                drawing: RefCell::default(),
            };
            let mut html = paint(&canvas)?;
            if canvas.has_handlers.get() {
                html += &format!("<div data-handlers hidden>{}</div>", canvas.frame(""));
            }
            Ok(Drawing {
                html,
                ..canvas.drawing.take()
            })
        };
        let fault = match scene.showing.runaways.guard(scene, name, || attempt(false)) {
            Ok(drawing) => return drawing,
            Err(fault) => fault,
        };
        match attempt(true) {
            Ok(drawing) => Drawing {
                fault: Some(fault),
                ..drawing
            },
            Err(_) => Drawing {
                html: built_in(scene, "shell/failure", [("message", fault.into())]),
                ..Drawing::default()
            },
        }
    }

    pub(crate) fn library(&self) -> Library<'a> {
        match self.is_fallback {
            true => Library::BUILT_IN,
            false => Library::of(self.scene.db),
        }
    }

    /// Warns of a record whose identifier is in dash-case.
    pub fn note(&self, record: &Record) {
        self.drawing
            .borrow_mut()
            .warnings
            .extend(deprecation(record));
    }

    fn find(&self, name: &str) -> Result<Option<View>> {
        let view = match self.is_fallback {
            true => View::built_in(name),
            false => View::find(self.scene.db, name)?,
        };
        if let Some(record) = view.as_ref().and_then(|view| view.record.as_ref()) {
            self.note(record);
        }
        Ok(view)
    }

    /// The view that a layout, field or item refers to in `field`.
    pub(crate) fn linked_view(&self, record: &Record, field: &str) -> Result<Option<View>> {
        let Some(id) = record.text(field) else {
            return Ok(None);
        };
        match self.find(id)? {
            None if !self.is_fallback => refuse!(
                NotFound,
                "%{name} refers to the view %{id}, which this till does not have.",
                name = record.display_name(),
                id = excerpt(id)
            ),
            view => Ok(view),
        }
    }

    /// A view that only the store has, so that no built-in one can stand in for it.
    pub(crate) fn own_view(&self, identifier: &str) -> Result<View> {
        let own = self.find(identifier)?.filter(|view| view.record.is_some());
        own.ok_or_else(|| {
            refusal!(
                NotFound,
                "This till has no view “%{name}”.",
                name = identifier
            )
        })
    }

    /// Shows the view of this identifier.
    pub fn view(&self, identifier: &str, variables: &Variables) -> Result<String> {
        self.show(&self.require(identifier)?, variables)
    }

    /// Renders the view of this identifier for a window in which nothing runs.
    pub(crate) fn inert(&self, identifier: &str, variables: &Variables) -> Result<String> {
        Ok(self.render(&self.require(identifier)?, variables)?.output)
    }

    fn require(&self, identifier: &str) -> Result<View> {
        let unknown = || refusal!(NotFound, "There is no view “%{identifier}”.");
        self.find(identifier)?.ok_or_else(unknown)
    }

    /// Renders a view that is on show: its `action` tags count, and its scripts get a frame.
    pub fn show(&self, view: &View, variables: &Variables) -> Result<String> {
        let Rendered {
            output: html,
            actions,
            ..
        } = self.render(view, variables)?;
        self.drawing.borrow_mut().actions.extend(actions);
        Ok(if view.record.is_some() {
            self.contain(html)
        } else {
            html
        })
    }

    /// Renders a view for a row or a tile, where neither `action` tags nor scripts run.
    pub fn row(&self, view: &View, variables: &Variables) -> Result<String> {
        let Rendered {
            output: mut html,
            included,
            ..
        } = self.render(view, variables)?;
        for markup in included {
            // Each row needs its own copy of a required picture.
            let is_shared = frames::is_needed_for(&markup) && !markup.contains("<svg");
            if is_shared
                && !self
                    .included
                    .borrow_mut()
                    .insert((view.name.clone(), markup.clone()))
            {
                html = html.replacen(&markup, "", 1);
            }
        }
        if view.record.is_some() && frames::is_needed_for(&html) {
            self.has_handlers.set(true);
        }
        Ok(html)
    }

    fn render(&self, view: &View, variables: &Variables) -> Result<Rendered> {
        if view.record.is_some() && self.started.elapsed() > TIME_FOR_A_PAGE {
            refuse!(
                Template,
                "%{name}: it takes too long to draw",
                name = view.name
            );
        }
        match self.is_fallback {
            true => self.scene.render_built_in(view, variables),
            false => (self.scene).render(&view.name, &view.source, variables, Mode::Html),
        }
    }

    /// Adds what the page's controllers set, and returns what they answer with in its place.
    pub fn control(&self, page: &Page, variables: &mut Variables) -> Result<Option<Ending>> {
        match self.is_fallback {
            true => Ok(None),
            false => controllers::redraw(self.scene, page, variables),
        }
    }

    /// A store's markup as it is, or a frame in its place where it needs one.
    pub(crate) fn contain(&self, html: String) -> String {
        if frames::is_needed_for(&html) {
            let (framed, embeds) = frames::without_embeds(&html);
            self.frame(&framed) + &embeds
        } else {
            html
        }
    }

    fn frame(&self, html: &str) -> String {
        let frame = Frame::of(html);
        let element = frame.element();
        self.drawing.borrow_mut().frames.push(frame);
        element
    }

    /// A label or a value that may hold Liquid, as plain text. `name` is for errors.
    pub fn text(&self, name: &str, source: &str, variables: &Variables) -> Result<String> {
        if !source.contains('{') {
            return Ok(source.trim().into());
        }
        match self.scene.render(name, source, variables, Mode::Text) {
            Ok(rendered) => Ok(rendered.output.trim().into()),
            Err(_) if self.is_fallback => Ok(String::new()),
            Err(error) => Err(error),
        }
    }

    pub(crate) fn text_of(
        &self,
        record: &Record,
        field: &str,
        variables: &Variables,
    ) -> Result<String> {
        let name = record.get(Common::NAME).or(record.get(Common::FIELD_NAME));
        let source = record.text(field).unwrap_or_default();
        self.text(name.unwrap_or(&record.sc_id), source, variables)
    }
}

/// A view that no store can replace, for when the store's have failed.
pub fn built_in<const N: usize>(
    scene: &Scene,
    identifier: &str,
    variables: [(&str, tillwright_template::Data); N],
) -> String {
    let variables = variables.into_iter().collect();
    let rendered = View::built_in(identifier).map(|view| scene.render_built_in(&view, &variables));
    rendered.and_then(Result::ok).unwrap_or_default().output
}

impl Runaways {
    /// Runs `attempt`, unless it ran away before and no view has changed since.
    fn guard(
        &self,
        scene: &Scene,
        name: &str,
        attempt: impl FnOnce() -> Result<Drawing>,
    ) -> Result<Drawing, String> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((fault, digest)) = known().get(name)
            && *digest == digest_of_views(scene)
        {
            return Err(fault.clone());
        }
        let started = Instant::now();
        attempt().map_err(|error| {
            if error.code == Code::Template && started.elapsed() > SLOW {
                known().insert(name.into(), (error.to_string(), digest_of_views(scene)));
            }
            error.to_string()
        })
    }
}

fn digest_of_views(scene: &Scene) -> u64 {
    let mut digest = DefaultHasher::new();
    let own = scene
        .db
        .all(&Select::from(object::VIEW))
        .unwrap_or_default();
    own.iter()
        .for_each(|view| view.get(PosView::HTML_TEMPLATE).hash(&mut digest));
    digest.finish()
}
