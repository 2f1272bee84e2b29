//! `run`, command-line flags, hot reload and the inspector.
