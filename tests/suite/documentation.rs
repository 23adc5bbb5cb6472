//! The commands in the README and in `docs/` are run, and must print what is shown below them.
//!
//! A `console` block holds lines `$ cykada …`, each followed by its output. A line `…` stands for
//! any lines. All blocks of a page run in one folder that has a copy of `grammars/`.

use std::path::Path;
use std::process::Command;

use crate::command::root;

/// Splits a call at blanks, except inside single quotes.
pub fn words(call: &str) -> Vec<&str> {
    call.split('\'')
        .enumerate()
        .flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => {
            printed.first().is_some_and(|own| own.split_whitespace().eq(line.split_whitespace()))
                && matches(rest, &printed[1..])
        }
    }
}

fn run_page(page: &Path) -> usize {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("grammars")).unwrap();
    for entry in std::fs::read_dir(root().join("grammars")).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), folder.path().join("grammars").join(entry.file_name()))
            .unwrap();
    }
    let binary = Path::new(env!("CARGO_BIN_EXE_cykada")).parent().unwrap();
    let path = format!("{}:{}", binary.display(), std::env::var("PATH").unwrap());
    let text = std::fs::read_to_string(page).unwrap();
    let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    let run = |entry: &str| {
        let lines: Vec<&str> = entry.lines().collect();
        let output = Command::new("sh")
            .args(["-c", &format!("({}) 2>&1", lines[0])])
            .env("PATH", &path)
            .current_dir(folder.path())
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(
            matches(&lines[1..], &printed.lines().collect::<Vec<_>>()),
            "{}: `{}` prints\n{printed}",
            page.display(),
            lines[0]
        );
    };
    blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(run).count()
}

#[test]
#[cfg(unix)]
fn every_command_in_the_documentation_prints_what_is_shown() {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")]);
    assert!(pages.map(|page| run_page(&page)).sum::<usize>() > 30);
}
