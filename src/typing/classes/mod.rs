//! Classes and class types, and the bodies that they share with objects.
//!
//! A class type lists methods and instance variables, and has a type for `self`: an *open* object
//! type, since `self` may be an object of any subclass. To inherit is to unify the parent's `self`
//! with one's own. The type `c` of a class's own objects is its `self`, closed.
//!
//! [`group`] defines classes, [`expression`] and [`signature`] check what they are defined as, and
//! both add [`members`] to a class type one at a time.

mod body;
mod expression;
mod group;
mod inclusion;
mod members;
pub mod print;
mod signature;

pub(super) use group::outline_of_class;
pub use inclusion::{ClassMismatch, included_declaration};

use super::objects::ClassSort;
use crate::types::{Level, Method, Path};

/// What a class expression or a class type is a part of.
#[derive(Clone, Copy)]
struct Context<'m> {
    sort: ClassSort,
    /// The class that is being defined.
    class: Option<Path>,
    /// Whether this part may leave methods and variables undefined.
    is_virtual: bool,
    /// No type older than this may mention `self`.
    scope: Level,
    /// The [`SELF_MARK`](crate::types::SELF_MARK) that keeps `self` open. An object has none.
    mark: Option<&'m Method>,
    /// The level outside the class, as long as what is checked runs once for all its objects.
    shared: Option<Level>,
}
