//! What goes on paper or in an email, rendered for the queue.

mod payment_link;
mod printout;
pub mod templates;

pub use payment_link::payment_link;
pub use printout::Printout;
