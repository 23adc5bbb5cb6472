//! What the directives of a Yacc file declare, and what Bison would say against them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Name, Stream, Token};
use crate::diagnostic::{Diagnostic, Setting, Span, closest};
use crate::grammar::{Associativity, Precedence, TableSettings};

/// Directives that take names or code, and may stand among the rules too.
const ABOUT_SYMBOLS: &str = "token term nterm type left right nonassoc binary precedence start \
    destructor printer code union";

/// Other directives that take arguments.
const WITH_ARGUMENTS: &str = "define defines header expect expect-rr file-prefix initial-action \
    language lex-param name-prefix output param parse-param require skeleton";

/// Directives that take none.
const SWITCHES: &str = "debug default-prec no-default-prec error-verbose fixed-output-files \
    glr-parser locations no-lines nondeterministic-parser pure-parser token-table verbose yacc";

const DEPRECATED: &str = "error-verbose fixed-output-files name-prefix pure-parser";

fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|member| member == name)
}

type Arguments<'a> = Vec<(Token<'a>, Span)>;

#[derive(Default)]
pub(super) struct Declarations {
    pub(super) terminals: FxHashSet<Name>,
    /// The names in `%nterm`.
    pub(super) nonterminals: Vec<(String, Span)>,
    /// The names in `%type`.
    pub(super) typed: Vec<(String, Span)>,
    /// Each token's number. Number 0 is the end of the input.
    pub(super) codes: FxHashMap<u32, Name>,
    pub(super) ranks: Vec<(Name, Precedence, Span)>,
    /// Set by `%no-default-prec`: a production is not ranked by its last terminal.
    pub(super) needs_prec: bool,
    pub(super) is_glr: bool,
    pub(super) start: Option<(String, Span)>,
    pub(super) tables: TableSettings,
    aliases: FxHashMap<Name, Name>,
    with_alias: FxHashSet<Name>,
    in_token_lists: FxHashSet<Name>,
    levels: u32,
}

impl Declarations {
    pub(super) fn may_stand_among_rules(directive: &str) -> bool {
        is_among(ABOUT_SYMBOLS, directive) || directive.ends_with("default-prec")
    }

    /// The symbol that `name` is another spelling of, or `name` itself.
    pub(super) fn resolved(&self, name: &Name) -> Name {
        match (name, self.aliases.get(name)) {
            (_, Some(token)) => token.clone(),
            (Name::Identifier(text), _) if text == "YYerror" => Name::Identifier("error".into()),
            _ => name.clone(),
        }
    }

    /// Reads one directive with its arguments.
    pub(super) fn read(
        &mut self,
        (written, span): (&str, Span),
        stream: &mut Stream<'_>,
        remarks: &mut Vec<Diagnostic>,
    ) {
        let is_argument = |(token, _): &(Token<'_>, Span)| {
            use Token::{Code, Equals, Name, Number, Tag};
            matches!(token, Name(_) | Number(_) | Code { .. } | Tag | Equals)
        };
        let arguments: Arguments<'_> = std::iter::from_fn(|| stream.next_if(is_argument)).collect();
        remarks.extend(objection(written, &arguments).map(|warning| warning.at(span.clone())));
        match (written.replace('_', "-").as_str(), &arguments[..]) {
            ("token" | "term", _) => self.tokens(arguments, remarks),
            ("left", _) => self.level(Associativity::Left, arguments, remarks),
            ("right", _) => self.level(Associativity::Right, arguments, remarks),
            ("nonassoc" | "binary", _) => self.level(Associativity::Forbidden, arguments, remarks),
            ("precedence", _) => self.level(Associativity::Unknown, arguments, remarks),
            ("nterm", _) => self.nonterminals.extend(identifiers(arguments)),
            ("type", _) => self.typed.extend(identifiers(arguments)),
            ("start", _) => self.start_symbols(arguments, remarks),
            ("define", _) => remarks.extend(self.define(&arguments).map(|own| own.at(span))),
            ("default-prec", _) => self.needs_prec = false,
            ("no-default-prec", _) => self.needs_prec = true,
            ("glr-parser", _) => self.is_glr = true,
            ("expect", [(Token::Number(count), _)]) => self.tables.expected = Some(*count as usize),
            _ => {}
        }
    }

    /// `%token A 300 "a" B`
    fn tokens(&mut self, arguments: Arguments<'_>, remarks: &mut Vec<Diagnostic>) {
        let mut last = None;
        for (token, span) in arguments {
            let complaint = match (token, &last) {
                (Token::Name(alias @ Name::Text(_)), _) => self.alias(alias, last.take()),
                (Token::Name(name), _) => {
                    self.terminals.insert(name.clone());
                    let is_new = self.in_token_lists.insert(last.insert(name).clone());
                    (!is_new).then_some("this token is declared twice")
                }
                (Token::Number(code), Some(name)) => self.number(code, name),
                _ => None,
            };
            remarks.extend(complaint.map(|message| Diagnostic::warning(message).at(span)));
        }
    }

    /// The first alias of a token holds, and so does the first token of an alias.
    fn alias(&mut self, alias: Name, token: Option<Name>) -> Option<&'static str> {
        let Some(token) = token else { return Some("this alias follows no token's name") };
        if self.aliases.get(&alias).is_some_and(|first| *first != token) {
            return Some("this alias belongs to an earlier token");
        }
        if !self.with_alias.insert(token.clone()) && !self.aliases.contains_key(&alias) {
            return Some("the token has an alias already, so this text is a token of its own");
        }
        self.aliases.insert(alias, token);
        None
    }

    fn number(&mut self, code: u32, token: &Name) -> Option<&'static str> {
        let owner = self.codes.entry(code).or_insert_with(|| token.clone());
        (owner != token).then_some("an earlier token has this number, so Bison refuses it")
    }

    fn level(
        &mut self,
        associativity: Associativity,
        arguments: Arguments<'_>,
        remarks: &mut Vec<Diagnostic>,
    ) {
        self.levels += 1;
        let mut last = None;
        for (token, span) in arguments {
            match (token, &last) {
                (Token::Name(name), _) => {
                    self.terminals.insert(last.insert(name.clone()).clone());
                    self.ranks.push((name, Precedence { level: self.levels, associativity }, span));
                }
                (Token::Number(code), Some(name)) => remarks
                    .extend(self.number(code, name).map(|own| Diagnostic::warning(own).at(span))),
                _ => {}
            }
        }
    }

    fn start_symbols(&mut self, arguments: Arguments<'_>, remarks: &mut Vec<Diagnostic>) {
        for (name, span) in identifiers(arguments) {
            let (first, _) = self.start.get_or_insert_with(|| (name.clone(), span.clone()));
            if *first != name {
                let message =
                    format!("of several start symbols only the first, `{first}`, is read");
                let warning = Diagnostic::warning(message).at(span);
                remarks.push(warning.with_setting(Setting::Start(Some(name)), "picks this one"));
            }
        }
    }

    /// Of the variables, only those that begin with `lr.` bear on the tables.
    fn define(&mut self, arguments: &[(Token<'_>, Span)]) -> Option<Diagnostic> {
        let word = |at: usize| match arguments.get(at) {
            Some((Token::Name(name), _)) => name.text(),
            _ => "",
        };
        match (word(0), word(1)) {
            ("lr.type", "lalr") => self.tables.is_canonical = false,
            ("lr.type", "canonical-lr") => self.tables.is_canonical = true,
            ("lr.type", "ielr") => {
                self.tables.is_canonical = true;
                let effect = "which takes the same actions, with more states";
                return Some(Diagnostic::note(format!("IELR is built as LR(1), {effect}")));
            }
            ("lr.type", _) => {
                let warning = Diagnostic::warning("this `lr.type` is unknown, and is skipped");
                return Some(warning.with_help("write `lalr`, `ielr` or `canonical-lr`"));
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", value) => {
                self.tables.keeps_unreachable_states = value != "false";
            }
            ("lr.default-reduction" | "lr.default-reductions", _) => {}
            (variable, _) if variable.starts_with("api.") || variable.starts_with("parse.") => {}
            (variable, _) => {
                return Some(Diagnostic::warning(format!(
                    "`{variable}` is no current variable of Bison, and is skipped"
                )));
            }
        }
        None
    }
}

fn identifiers(arguments: Arguments<'_>) -> impl Iterator<Item = (String, Span)> {
    arguments.into_iter().filter_map(|argument| match argument {
        (Token::Name(Name::Identifier(name)), span) => Some((name, span)),
        _ => None,
    })
}

/// What Bison would say against the form of a directive.
fn objection(written: &str, arguments: &[(Token<'_>, Span)]) -> Option<Diagnostic> {
    let name = written.replace('_', "-");
    let lists = [ABOUT_SYMBOLS, WITH_ARGUMENTS, SWITCHES];
    let has_equals = arguments.iter().any(|(token, _)| *token == Token::Equals);
    let fault = if !lists.iter().any(|list| is_among(list, &name)) {
        let warning =
            Diagnostic::warning(format!("`%{written}` is no directive of Bison, and is skipped"));
        return Some(match closest(&name, lists.iter().flat_map(|list| list.split(' '))) {
            Some(similar) => warning.with_help(format!("did you mean `%{similar}`?")),
            None => warning,
        });
    } else if is_among(DEPRECATED, &name) || name != written {
        "is deprecated in Bison"
    } else if has_equals {
        "takes no `=` in Bison"
    } else if is_among(SWITCHES, &name) && !arguments.is_empty() {
        "takes no arguments, so what follows it is skipped"
    } else if is_among(ABOUT_SYMBOLS, &name) && arguments.is_empty() {
        "is followed by nothing, so Bison refuses it"
    } else {
        return None;
    };
    Some(Diagnostic::warning(format!("`%{written}` {fault}")))
}
