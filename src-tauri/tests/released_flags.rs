//! The window's released flags stay. `tillctl`'s `released` tests hold everything else.

use std::process::Command;

#[test]
fn flags_stay() {
    let help = |flags: &str| {
        let mut window = Command::new(env!("CARGO_BIN_EXE_tillwright"));
        // Flags are read in order, so a wrong one fails before the help, and no window opens.
        window.args(flags.split_whitespace()).arg("--help");
        let output = window.output().unwrap();
        assert!(output.status.success(), "{flags}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    for flags in [
        "--data till",
        "--full-screen",
        "--pictures web",
        "--pictures loopback",
        "--pictures off",
        "--version",
        "-V",
        "-h",
    ] {
        help(flags);
    }
    for variable in ["TILLWRIGHT_DATA", "TILLWRIGHT_PICTURES"] {
        assert!(
            help("").contains(&format!("[env: {variable}=")),
            "{variable}"
        );
    }
}
