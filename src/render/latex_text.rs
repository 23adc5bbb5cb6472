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

/// In `is_fixed` text every blank counts, and the font is a typewriter's throughout.
pub(super) fn inline(text: &Text, is_fixed: bool) -> String {
    let (mut out, mut line_start) = (String::new(), 0);
    for (style, span) in text.typeset() {
        let command = match style {
            Style::Strong => "\\textbf{",
            Style::Terminal | Style::Code if !is_fixed => "\\texttt{",
            Style::Nonterminal => "\\textit{",
            _ => "{",
        };
        let is_grouped = command != "{";
        out += if is_grouped { command } else { "" };
        for next in span.chars() {
            if out.len() - line_start > SOURCE_LINE {
                out += "%\n{}";
                line_start = out.len();
            }
            match character(next) {
                blank if is_fixed && blank == " " => out += "\\ ",
                math if is_fixed && math.starts_with('$') => {
                    out += &format!("\\makebox[0.525em]{{{math}}}")
                }
                other => out += &other,
            }
        }
        out += if is_grouped { "}" } else { "" };
    }
    out
}
