//! Any text as LaTeX that pdflatex sets as that text and nothing else.

use super::{Style, Text};

/// Characters that only mathematics has, in plain LaTeX.
const MATH: [(char, &str); 28] = [
    ('⊆', "subseteq"),
    ('→', "rightarrow"),
    ('←', "leftarrow"),
    ('⇒', "Rightarrow"),
    ('•', "bullet"),
    ('∅', "emptyset"),
    ('⊢', "vdash"),
    ('⊣', "dashv"),
    ('⊥', "bot"),
    ('⟨', "langle"),
    ('⟩', "rangle"),
    ('…', "ldots"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('¬', "neg"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('∈', "in"),
    ('≤', "leq"),
    ('≥', "geq"),
    ('≠', "neq"),
    ('×', "times"),
    ('÷', "div"),
    ('·', "cdot"),
    ('∀', "forall"),
    ('∃', "exists"),
    ('↔', "leftrightarrow"),
    ('│', "mid"),
];

const SMALL_GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu \
    xi mathit{o} pi rho varsigma sigma tau upsilon phi chi psi omega";
const CAPITAL_GREEK: [(char, &str); 10] = [
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

/// Latin letters up to U+017F that the T1 encoding lacks.
const MISSING_LATIN: &str = "ĦħĸĿŀŉŦŧſ";

/// TeX reads a line at a time into a buffer of fixed size.
const SOURCE_LINE: usize = 400;

/// A longer name is no letter with an index.
const MAX_NAME: usize = 24;

fn character(character: char) -> String {
    let greek = (character as usize)
        .checked_sub('α' as usize)
        .and_then(|index| SMALL_GREEK.split(' ').nth(index));
    let math =
        MATH.iter().chain(&CAPITAL_GREEK).find(|entry| entry.0 == character).map(|entry| entry.1);
    match (character, math.or(greek)) {
        (_, Some(command)) => format!("$\\{command}$"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{character}"),
        ('\\', _) => "\\textbackslash{}".to_owned(),
        ('~', _) => "\\textasciitilde{}".to_owned(),
        ('^', _) => "\\textasciicircum{}".to_owned(),
        ('\'', _) => "\\textquotesingle{}".to_owned(),
        ('`', _) => "\\textasciigrave{}".to_owned(),
        // Braces keep these from forming ligatures, and from being read as an option of `\\`.
        ('<' | '>' | '-' | ',' | '[' | ']' | '*' | '"', _) => format!("{{{character}}}"),
        ('₀'..='₉', _) => {
            format!("\\textsubscript{{{}}}", u32::from(character) - u32::from('₀'))
        }
        ('¹', _) => "\\textsuperscript{1}".to_owned(),
        ('²', _) => "\\textsuperscript{2}".to_owned(),
        ('␣', _) => "\\textvisiblespace{}".to_owned(),
        ('−' | '─', _) => "{-}".to_owned(),
        ('└' | '├', _) => "+".to_owned(),
        (' '..='~' | 'À'..='ſ' | '‘' | '’' | '“' | '”' | '–' | '—', _)
            if !MISSING_LATIN.contains(character) =>
        {
            character.to_string()
        }
        _ => format!("{{\\footnotesize\\texttt{{U+{:04X}}}}}", u32::from(character)),
    }
}

/// A letter with an index or primes as mathematics: `S0`, `T_a` and `E'`.
fn as_mathematics(name: &str) -> Option<String> {
    let letter = name.chars().next().filter(char::is_ascii_alphabetic)?;
    let unprimed = name.trim_end_matches('\'');
    let (index, primes) = (&unprimed[1..], &name[unprimed.len()..]);
    let subscript = match index.strip_prefix('_') {
        _ if name.len() > MAX_NAME => return None,
        None if index.is_empty() => return Some(format!("${letter}{primes}$")),
        None if index.bytes().all(|byte| byte.is_ascii_digit()) => index.to_owned(),
        Some(index) if !index.bytes().all(|byte| byte.is_ascii_alphanumeric()) => return None,
        Some(index) if index.len() == 1 => index.to_owned(),
        Some(index) if index.len() > 1 => format!("\\mathit{{{index}}}"),
        _ => return None,
    };
    Some(format!("${letter}_{{{subscript}}}{primes}$"))
}

/// In `is_fixed` text every blank counts, and the font is a typewriter's throughout.
pub(super) fn inline(text: &Text, is_fixed: bool) -> String {
    let mut source = Source { out: String::new(), line_start: 0, is_fixed };
    for (style, span) in text.typeset() {
        let names = span.split(' ').map(as_mathematics).collect::<Option<Vec<String>>>();
        match (style, names) {
            (Style::Nonterminal | Style::Code, Some(names)) => {
                for (at, name) in names.iter().enumerate() {
                    source.write(if at > 0 { " " } else { "" });
                    source.put(name);
                }
            }
            (Style::Strong, _) => source.group("textbf", span),
            (Style::Terminal | Style::Code, _) if !is_fixed => source.group("texttt", span),
            (Style::Nonterminal, _) => source.group("textit", span),
            _ => source.write(span),
        }
    }
    source.out
}

struct Source {
    out: String,
    line_start: usize,
    is_fixed: bool,
}

impl Source {
    fn put(&mut self, latex: &str) {
        if self.out.len() - self.line_start > SOURCE_LINE {
            self.out += "%\n{}";
            self.line_start = self.out.len();
        }
        // Two formulas side by side would read as `$$`.
        if latex.starts_with('$') && self.out.ends_with('$') {
            self.out += "{}";
        }
        self.out += latex;
    }

    fn write(&mut self, text: &str) {
        for next in text.chars() {
            match character(next) {
                blank if self.is_fixed && blank == " " => self.put("\\ "),
                math if self.is_fixed && math.starts_with('$') => {
                    self.put(&format!("\\makebox[0.525em]{{{math}}}"));
                }
                other => self.put(&other),
            }
        }
    }

    fn group(&mut self, command: &str, text: &str) {
        self.out += &format!("\\{command}{{");
        self.write(text);
        self.out += "}";
    }
}
