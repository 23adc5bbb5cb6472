"""Grammars with a lexer, beside the parsers that their users have."""

import shutil
import subprocess
import sys
from dataclasses import replace

from . import workloads
from .measure import ROOT, Bench, expect
from .stream import JSON_LOAD, SIZE

JSON = ROOT / "grammars/Json.g4"
TREE_SITTER = """
import sys, tree_sitter, tree_sitter_json
parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_json.language()))
tree = parser.parse(open(sys.argv[1], "rb").read())
print("reject" if tree.root_node.has_error else "accept", flush=True)
"""
ANTLR_RUNTIME = "/usr/share/java/antlr4-runtime.jar"


def json_text(bench: Bench) -> None:
    for name, indent in (("compact", None), ("indented", 4)):
        word = bench.file(workloads.json_text(SIZE, indent))
        ours = bench.cykada("recognize", JSON, "--files", word)
        theirs = bench.run(sys.executable, "-c", JSON_LOAD, word)
        bench.faster(f"{name} JSON, 10 MB, json.load", ours, theirs, 1)
        bench.at_most(f"{name} JSON, MB of memory", ours.peak_bytes / 1e6, 128)

        ours = bench.cykada("parse", JSON, "--json", "--files", word)
        is_accepted = '"accepted":true' in ours.output[:1000]
        ours = replace(ours, output="accept" if is_accepted else "reject")
        theirs = bench.run(sys.executable, "-c", TREE_SITTER, word)
        bench.faster(f"the tree of {name} JSON, tree-sitter", ours, theirs, 1)


def java(bench: Bench) -> None:
    folder, sources = bench.options.java_grammar, bench.options.java_sources
    if not (folder and sources and shutil.which("antlr4")):
        print("skipped: it needs --java-grammar, --java-sources and Debian's antlr4")
        return
    built = bench.scratch / "java"
    grammars = ["Java8Lexer.g4", "Java8Parser.g4"]
    subprocess.run(["antlr4", "-encoding", "utf-8", "-o", built, *grammars], cwd=folder, check=True)
    classes = [*built.glob("*.java"), ROOT / "benches/peers/ParseJava.java"]
    subprocess.run(["javac", "-cp", ANTLR_RUNTIME, "-d", built, *classes], check=True)

    files = sorted(sources.rglob("*.java"), key=lambda path: path.stat().st_size)
    for name, chosen in (("the median file", [files[len(files) // 2]]), ("all files", files)):
        size = sum(path.stat().st_size for path in chosen)
        call = ("parse", folder / "Java8Parser.g4", "--brackets", "--threads", 1, "--files")
        ours = bench.cykada(*call, *chosen)
        verdicts = ["reject" if line == "(())" else "accept" for line in ours.output.splitlines()]
        ours = expect(replace(ours, output="\n".join(verdicts)), ["accept"] * len(chosen))
        theirs = bench.run("java", "-cp", f"{ANTLR_RUNTIME}:{built}", "ParseJava", *chosen)
        bench.faster(f"the trees of {name}, {size / 1000:,.0f} KB, ANTLR", ours, theirs, 10)
