//! The terminal, the pipe, scripts and editors.
