//! The files of a page: those that the user has just chosen, and those that are to be downloaded.

use std::io::Cursor;

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
pub struct Upload {
    pub name: String,
    /// Each character stands for the byte of its number, so that rho decodes the file itself.
    bytes: String,
}

impl Upload {
    pub fn reader(&self) -> Cursor<Vec<u8>> {
        Cursor::new(self.bytes.chars().map(|byte| byte as u8).collect())
    }
}

#[derive(Serialize)]
pub struct Download {
    pub name: String,
    pub text: String,
}
