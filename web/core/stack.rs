//! Rust's own stack in WebAssembly has 1 MiB unless the linker is told otherwise.

fn main() {
    if std::env::var("TARGET").is_ok_and(|target| target.starts_with("wasm")) {
        println!("cargo::rustc-link-arg=-zstack-size={}", 8 << 20);
    }
}
