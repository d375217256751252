//! Tells the crate whether it is being optimised, which decides how the interpreter is built, and
//! whether it has a back end for native code. Also links the binary so that it starts quickly.

fn main() {
    let variable = |name| std::env::var(name).unwrap_or_default();
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised, native)");
    if variable("OPT_LEVEL") != "0" {
        println!("cargo::rustc-cfg=optimised");
    }
    if variable("CARGO_FEATURE_NATIVE") == "1"
        && variable("CARGO_CFG_TARGET_FAMILY") == "unix"
        && ["x86_64", "aarch64"].contains(&&*variable("CARGO_CFG_TARGET_ARCH"))
    {
        println!("cargo::rustc-cfg=native");
    }
    // At a fixed address, 19,000 pointers in the binary's tables need no patching at each start.
    // Randomising it would guard nothing, since a toplevel runs whatever it is given.
    if variable("TARGET").ends_with("-linux-gnu")
        && !variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
    {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
