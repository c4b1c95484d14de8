//! A till's SQLite file.
