//! Runs the target of src/fuzz.rs that `RHO_FUZZ` names. See docs/testing.md.

#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| {
    let wanted = std::env::var("RHO_FUZZ").expect("RHO_FUZZ names a target");
    rho::fuzz::TARGETS.into_iter().find(|(name, _)| *name == wanted).expect("a known target").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
