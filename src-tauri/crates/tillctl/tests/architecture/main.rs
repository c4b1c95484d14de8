//! Rules about the shape of the source, for every crate of the workspace.

mod crates;
mod modules;

use std::process::Command;

use serde_json::Value;

fn list(value: &Value) -> Vec<Value> {
    value.as_array().expect("a list").clone()
}

/// The workspace's packages, as Cargo describes them.
fn packages() -> Vec<Value> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{output:?}");
    let metadata: Value = serde_json::from_slice(&output.stdout).expect("JSON");
    list(&metadata["packages"])
}
