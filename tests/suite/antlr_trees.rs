//! The first tree and the count of an ANTLR grammar, against trying every choice in order.

use cykada::Grammar;
use cykada::cyk::Parser;
use proptest::prelude::*;

use crate::reference::check;

const RULES: usize = 3;

#[derive(Clone, Debug)]
enum Element {
    Letter(char),
    End,
    /// It goes to a later rule, or follows a letter, so that none is left-recursive.
    Call(usize),
    Group(Vec<Vec<Element>>),
    /// A letter and the rest, with a suffix such as `*?`.
    Repeat(char, Vec<Element>, &'static str),
}

type Rules = Vec<Vec<Vec<Element>>>;

fn rules() -> impl Strategy<Value = Rules> {
    let letter = || prop::sample::select(&['a', 'b'][..]);
    let leaf = prop_oneof![
        4 => letter().prop_map(Element::Letter),
        1 => Just(Element::End),
        4 => (0..RULES).prop_map(Element::Call),
    ];
    let element = leaf.prop_recursive(2, 6, 2, move |inner| {
        let sequence = || prop::collection::vec(inner.clone(), 0..3);
        let suffix = prop::sample::select(&["?", "*", "+", "??", "*?", "+?"][..]);
        prop_oneof![
            prop::collection::vec(sequence(), 1..3).prop_map(Element::Group),
            (letter(), sequence(), suffix).prop_map(|(a, b, c)| Element::Repeat(a, b, c)),
        ]
    });
    let rule = prop::collection::vec(prop::collection::vec(element, 0..3), 1..4);
    prop::collection::vec(rule, RULES)
}

fn written(choices: &[Vec<Element>], rule: usize) -> String {
    let element = |element: &Element| match element {
        Element::Letter(letter) => format!("'{letter}'"),
        Element::End => "EOF".to_owned(),
        Element::Call(other) if *other > rule => format!("r{other}"),
        Element::Call(other) => format!("'a' r{other}"),
        Element::Group(choices) => format!("({})", written(choices, rule)),
        Element::Repeat(letter, rest, suffix) => {
            format!("('{letter}' {}){suffix}", written(std::slice::from_ref(rest), rule))
        }
    };
    let sequence = |one: &Vec<Element>| one.iter().map(element).collect::<Vec<_>>().join(" ");
    choices.iter().map(sequence).collect::<Vec<_>>().join(" | ")
}

/// The rest of the word, and the brackets of what was read.
type Way<'a> = (&'a str, String);

fn then<'a>(ways: Vec<Way<'a>>, next: impl Fn(&'a str) -> Vec<Way<'a>>) -> Vec<Way<'a>> {
    let longer = |(rest, before): Way<'a>| {
        next(rest).into_iter().map(move |(rest, after)| (rest, format!("{before}{after}")))
    };
    ways.into_iter().flat_map(longer).collect()
}

struct Reference<'a>(&'a Rules);

impl Reference<'_> {
    fn rule<'w>(&self, rule: usize, word: &'w str) -> Vec<Way<'w>> {
        let ways = self.0[rule].iter().flat_map(|one| self.sequence(one, rule, word));
        ways.map(|(rest, inside)| (rest, format!(" (r{rule}{inside})"))).collect()
    }

    fn sequence<'w>(&self, elements: &[Element], rule: usize, word: &'w str) -> Vec<Way<'w>> {
        let step = |ways, element| then(ways, |rest| self.element(element, rule, rest));
        elements.iter().fold(vec![(word, String::new())], step)
    }

    fn element<'w>(&self, element: &Element, rule: usize, word: &'w str) -> Vec<Way<'w>> {
        let read = |letter: char| {
            Vec::from_iter(word.strip_prefix(letter).map(|rest| (rest, format!(" {letter}"))))
        };
        let nothing = vec![(word, String::new())];
        match element {
            Element::Letter(letter) => read(*letter),
            Element::End if word.is_empty() => nothing,
            Element::End => Vec::new(),
            Element::Call(other) if *other > rule => self.rule(*other, word),
            Element::Call(other) => then(read('a'), |rest| self.rule(*other, rest)),
            Element::Group(choices) => {
                choices.iter().flat_map(|one| self.sequence(one, rule, word)).collect()
            }
            Element::Repeat(letter, body, suffix) => {
                let mut ways = then(read(*letter), |rest| self.sequence(body, rule, rest));
                let is_lazy = suffix.len() == 2;
                if !suffix.starts_with('?') {
                    let again =
                        Element::Repeat(*letter, body.clone(), if is_lazy { "*?" } else { "*" });
                    ways = then(ways, |rest| self.element(&again, rule, rest));
                }
                match (suffix.starts_with('+'), is_lazy) {
                    (true, _) => ways,
                    (false, true) => [nothing, ways].concat(),
                    (false, false) => [ways, nothing].concat(),
                }
            }
        }
    }
}

#[test]
fn the_first_tree_takes_the_first_choice_that_works_and_the_count_has_all() {
    let ambiguous = std::cell::Cell::new(0);
    check(300, rules(), |rules| {
        let rule = |index: usize| format!("r{index} : {} ;\n", written(&rules[index], index));
        let text = format!("grammar G;\n{}", (0..RULES).map(rule).collect::<String>());
        let reader = cykada::formats::Reader::new().with_start("r0");
        let source = reader.read("g.g4", text.as_bytes()).unwrap().source;
        let grammar: Grammar = source.to_grammar(&Default::default()).unwrap();
        let parser = Parser::new(&grammar);
        for word in ["", "a", "b", "aa", "ab", "ba", "aab", "aba", "aaa", "bab", "aabb"] {
            let mut ways = Reference(&rules).rule(0, word);
            ways.retain(|(rest, _)| rest.is_empty());
            let first =
                parser.trees(word).unwrap().next().map(|tree| format!(" {}", tree.unwrap()));
            assert_eq!(first.as_ref(), ways.first().map(|way| &way.1), "{word} in {text}");
            assert_eq!(
                parser.count(word).unwrap().to_string(),
                ways.len().to_string(),
                "{word} in {text}"
            );
            ambiguous.set(ambiguous.get() + usize::from(ways.len() > 1));
        }
    });
    assert!(ambiguous.get() > 200, "{ambiguous:?}");
}

fn first_tree(rules: &str, text: &str) -> String {
    let grammar: Grammar = format!("grammar G; {rules} N : [0-9];").parse().unwrap();
    let tree = Parser::new(&grammar).trees(text).unwrap().next().unwrap().unwrap();
    tree.to_string().replace("(e ", "(")
}

#[test]
fn earlier_alternatives_of_a_left_recursive_rule_bind_tighter() {
    let operators = "e : <assoc=right> e '^' e | e '/' e | '~' e | e '-' e | e '%' | N ;";
    for (text, tree) in [
        ("8-4-2", "(((8) - (4)) - (2))"),
        ("8^4^2", "((8) ^ ((4) ^ (2)))"),
        ("8-4/2", "((8) - ((4) / (2)))"),
        ("~8/4-2", "((~ ((8) / (4))) - (2))"),
        ("8/~4/2", "((8) / (~ ((4) / (2))))"),
        ("8-4%/2", "((((8) - (4)) %) / (2))"),
    ] {
        assert_eq!(first_tree(operators, text), tree);
    }
    assert_eq!(first_tree("e : e ('/' e) | e '-' e | N ;", "8/4-2"), "((8) / ((4) - (2)))");
    assert_eq!(first_tree("e : e t | e '-' e | N ; t : '-' N ;", "8-4"), "((8) - (4))");
}

#[test]
fn left_recursion_through_other_rules_has_its_trees_too() {
    assert_eq!(first_tree("e : f '-' | N ; f : e '/' ;", "1/-"), "((f (1) /) -)");
}

#[test]
fn a_long_text_gets_the_same_tree_with_or_without_a_choice() {
    for (sum, shape) in [("1+2", "((1) + (2))"), ("1+2+3", "(((1) + (2)) + (3))")] {
        let tree =
            first_tree("s : (e ';')* EOF ; e : e '+' e | N ;", &format!("{sum};").repeat(2_000));
        assert_eq!(tree, format!("(s{})", format!(" {shape} ;").repeat(2_000)));
    }
}
