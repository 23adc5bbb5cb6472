//! Generates the parsers of the grammar and automaton notations.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/syntax");
    lalrpop::process_src()
}
