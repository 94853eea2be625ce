//! Shortens the start of the binary, which costs more than most small instances take to solve.
//!
//! The C++ library that CaDiCaL needs is linked statically, where the compiler has it. The binary gets
//! a fixed address, as the loader would otherwise patch some 70,000 pointers at each start.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const ARCHIVE: &str = "libstdc++.a";

fn is_native_gnu() -> bool {
    let target = env::var("TARGET").unwrap_or_default();
    env::var("HOST").is_ok_and(|host| host == target) && target.ends_with("linux-gnu")
}

/// A folder that holds the archive alone. Searched first, it hides the shared library.
fn folder_with_archive() -> Option<PathBuf> {
    if env::var_os("CXX").is_some() {
        return None;
    }
    let printed = Command::new("c++").arg(format!("-print-file-name={ARCHIVE}")).output().ok()?.stdout;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::copy(String::from_utf8(printed).ok()?.trim(), folder.join(ARCHIVE)).ok()?;
    Some(folder)
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if !is_native_gnu() {
        return;
    }
    // A static build starts with other code, which expects to relocate itself.
    if !env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    if let Some(folder) = folder_with_archive() {
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
}
