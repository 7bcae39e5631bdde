//! The files of a downloaded class. Only their names are looked at.

mod owners;
mod roles;

pub use owners::{Place, is_from_a_service, owners};
pub use roles::{Role, dialect_of_homework, is_lesser, seniority};
