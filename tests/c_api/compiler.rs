//! Builds C programs against the archive that Cargo made for this test run.

use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The system's compiler for a standard such as `c99` or `c++11`, with every warning an error.
pub fn compiler(standard: &str) -> Command {
    let mut command = cc::Build::new()
        .target(env!("FAIRCHORE_TARGET"))
        .host(env!("FAIRCHORE_TARGET"))
        .cargo_metadata(false)
        .opt_level(1)
        .cpp(standard.contains("++"))
        .std(standard)
        .include(in_repository("include"))
        .get_compiler()
        .to_command();
    command.args(["-pedantic", "-Wall", "-Wextra", "-Werror"]);
    command
}

/// Returns what the command printed. It must succeed, and write nothing to standard error.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (printed, complaints) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(
        output.status.success() && complaints.is_empty(),
        "{command:?}: {}\n{printed}{complaints}",
        output.status
    );
    printed.into_owned()
}

/// Compiles a program as C99, or as C++17 if its name ends in `.cpp`. It lasts as long as the folder.
pub fn build_program(source: &Path) -> (PathBuf, TempDir) {
    let archive = std::env::current_exe().unwrap().with_file_name("libfairchore.a");
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program");
    let standard = if source.extension().is_some_and(|ending| ending == "cpp") { "c++17" } else { "c99" };
    run(compiler(standard).arg(source).arg(archive).args(["-lm", "-ldl", "-lpthread", "-o"]).arg(&program));
    (program, folder)
}

/// Compiles a program, runs it, and returns what it printed.
pub fn run_program(source: &Path) -> String {
    let (program, _folder) = build_program(source);
    run(&mut Command::new(program))
}
