//! Links the libraries that a distribution's static shaderc leaves out.
//!
//! Debian's `libshaderc_combined.a` holds shaderc alone, not glslang and SPIRV-Tools. Other
//! systems split those differently or bundle them, so only the ones that exist are linked.

use std::{env, path::PathBuf, process::Command};

/// Each library comes before those it depends on.
const LIBRARIES: [&str; 8] = [
    "glslang",
    "MachineIndependent",
    "OSDependent",
    "OGLCompiler",
    "GenericCodeGen",
    "SPIRV",
    "SPIRV-Tools-opt",
    "SPIRV-Tools",
];

fn main() {
    for variable in ["SHADERC_LIB_DIR", "VULKAN_SDK"] {
        println!("cargo:rerun-if-env-changed={variable}");
    }
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    let Some(folder) = shaderc_folder() else {
        return;
    };
    println!("cargo:rustc-link-search=native={}", folder.display());
    for library in LIBRARIES {
        let exists = |extension| folder.join(format!("lib{library}.{extension}")).exists();
        if exists("a") || exists("so") {
            println!("cargo:rustc-link-lib={library}");
        }
    }
    println!("cargo:rustc-link-lib=stdc++");
}

/// Looks in the same order as shaderc-sys, so that both find the same installation.
fn shaderc_folder() -> Option<PathBuf> {
    let arch = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    let pkg_config = Command::new("pkg-config")
        .args(["--variable=libdir", "shaderc"])
        .output()
        .ok()
        .filter(|output| output.status.success())
        .map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned());
    [
        env::var("SHADERC_LIB_DIR").ok(),
        env::var("VULKAN_SDK").ok().map(|sdk| format!("{sdk}/lib")),
        pkg_config,
        Some(format!("/usr/lib/{arch}-linux-gnu")),
        Some("/usr/lib64".into()),
        Some("/usr/lib".into()),
    ]
    .into_iter()
    .flatten()
    .map(PathBuf::from)
    .find(|folder| folder.join("libshaderc_combined.a").exists())
}
