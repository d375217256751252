//! Views of what the type checker did.
