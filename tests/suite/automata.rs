//! Runs are replayed against their automaton, and every construction keeps the language.

use cykada::grammar::Tokens;
use cykada::pda::{
    Acceptance, Construction, GrammarMethod, Method, Move, Translation, TranslationOptions,
};
use cykada::{Budget, Grammar, Pda};

use crate::reference::{
    Language, check, explore, grammar_text, pda_text, short_words, words_up_to,
};

pub fn language(pda: &Pda, limit: usize) -> Language {
    words_up_to(&pda.to_grammar(&Budget::default()).unwrap(), limit)
}

/// Whether the run accepts and how far it reads, once each of its moves has been found to apply.
fn replay(pda: &Pda, word: &str) -> (bool, usize) {
    let run = pda.run(word, Tokens::Chars, &Budget::default()).unwrap();
    let configurations: Vec<_> = run.configurations().collect();
    assert_eq!(
        (configurations[0].state, &configurations[0].stack),
        (pda.start(), &Vec::from_iter(pda.bottom()))
    );
    for (pair, step) in configurations.windows(2).zip(run.moves()) {
        assert!(
            pda.moves().contains(step) && (step.from, step.to) == (pair[0].state, pair[1].state)
        );
        assert!(
            (pair[0].position..pair[1].position)
                .map(|at| run.word().terminal(at).unwrap())
                .eq(step.read.iter().copied())
        );
        assert_eq!(
            [&step.push, pair[0].stack.strip_prefix(&step.pop[..]).unwrap()].concat(),
            pair[1].stack
        );
    }
    let last = configurations.last().unwrap();
    let is_met = if pda.acceptance() == Acceptance::EmptyStack {
        last.stack.is_empty()
    } else {
        pda.finals().contains(&last.state)
    };
    assert_eq!(run.is_accepting(), is_met && last.position == word.len());
    (run.is_accepting(), last.position)
}

#[test]
fn runs_are_valid_and_get_as_far_as_any_computation() {
    check(120, pda_text(), |text| {
        let pda: Pda = text.parse().unwrap();
        let language = language(&pda, 3);
        for word in short_words(3) {
            let (run, search) = (replay(&pda, &word), explore(&pda, &word));
            assert!(run.0 >= search.0 && run.1 >= search.1, "{word}");
            assert_eq!(run.0, language.contains(&word), "{word}");
        }
    });
}

#[test]
fn conversions_between_automata_keep_the_language() {
    check(100, pda_text(), |text| {
        let (pda, budget): (Pda, _) = (text.parse().unwrap(), Budget::default());
        let single = Construction::single_state(&pda, &budget).unwrap();
        assert_eq!(single.pda().states().len(), 1);
        let converted = [Acceptance::FinalState, Acceptance::EmptyStack].map(|mode| {
            let built = Construction::accepting_by(&pda, mode);
            assert_eq!(built.pda().acceptance(), mode);
            built
        });
        for built in converted.iter().chain([&single]) {
            assert_eq!(language(&built.pda().to_string().parse().unwrap(), 3), language(&pda, 3));
            assert_eq!(
                built.parts().map(|(_, moves)| moves.len()).sum::<usize>(),
                built.pda().moves().len()
            );
        }
        let grammar = pda.to_grammar(&budget).unwrap();
        assert!(
            grammar.productions().is_empty()
                || cykada::analysis::Properties::of(&grammar).useless.is_empty()
        );
    });
}

#[test]
fn each_way_to_a_grammar_keeps_the_language() {
    check(60, pda_text(), |text| {
        let pda: Pda = text.parse().unwrap();
        let accepted = language(&pda, 3);
        for (method, keeps_useless) in
            [(GrammarMethod::Triples, true), (GrammarMethod::Sipser, false)]
        {
            let options =
                TranslationOptions::default().with_method(method).with_useless(keeps_useless);
            let translation = Translation::of(&pda, options, &Budget::default()).unwrap();
            let parser = cykada::cyk::Parser::new(translation.grammar());
            for word in short_words(3) {
                let verdict = parser.recognize(word.as_str()).unwrap();
                assert_eq!(verdict.is_accepted(), accepted.contains(&word), "{method:?} on {word}");
            }
        }
    });
}

#[test]
fn all_triples_are_written_on_request() {
    let pda: Pda = "%stack Z\np, a, Z -> p, Z Z\np, b, Z -> q, ε".parse().unwrap();
    let options = TranslationOptions::default().with_useless(true);
    let translation = Translation::of(&pda, options, &Budget::default()).unwrap();
    assert_eq!(translation.grammar().productions().len(), 2 + 4 + 1);
}

#[test]
fn a_finite_automaton_leaves_the_stack_alone() {
    let pda: Pda = "%final q\np, a -> p | q\nq, ε -> r\nr, b -> q".parse().unwrap();
    assert_eq!(Vec::from_iter(language(&pda, 2)), ["a", "aa", "ab"]);
}

#[test]
fn each_way_from_a_grammar_keeps_the_language() {
    check(80, grammar_text(), |text| {
        let grammar: Grammar = text.parse().unwrap();
        for method in
            [Method::Cnf, Method::TopDown, Method::Greibach, Method::BottomUp, Method::Sipser]
        {
            let pda: Pda = Construction::from_grammar(&grammar, method, &Budget::default())
                .unwrap()
                .pda()
                .to_string()
                .parse()
                .unwrap();
            assert_eq!(language(&pda, 4), words_up_to(&grammar, 4), "{method:?}");
            assert!(
                method != Method::Greibach
                    || pda.moves().iter().all(|step| step.read.len() == 1
                        || step.from == pda.start() && step.push.is_empty())
            );
        }
    });
}

fn overlap(a: &Move, b: &Move) -> bool {
    a.from == b.from
        && a.read.iter().zip(&b.read).all(|(x, y)| x == y)
        && a.pop.iter().zip(&b.pop).all(|(x, y)| x == y)
}

#[test]
fn a_clash_is_found_just_where_two_moves_overlap() {
    check(500, pda_text(), |text| {
        let pda: Pda = text.parse().unwrap();
        let moves = pda.moves();
        assert_eq!(
            pda.clash().is_some(),
            (0..moves.len()).any(|at| moves[..at].iter().any(|other| overlap(other, &moves[at])))
        );
        assert!(pda.clash().is_none_or(|[a, b]| a != b && overlap(a, b)));
    });
}

#[test]
fn the_complement_is_deterministic_and_has_just_the_other_words() {
    check(600, pda_text(), |text| {
        // Keeps each line that leaves the automaton deterministic, and makes sure of the alphabet.
        let text =
            text.lines().fold(String::from("elsewhere, a b, Z -> elsewhere, Z\n"), |kept, line| {
                let longer = format!("{kept}{line}\n");
                if longer.parse::<Pda>().unwrap().clash().is_none() { longer } else { kept }
            });
        let pda: Pda = text.parse().unwrap();
        let complement: Pda = Construction::complement(&pda, &Budget::default())
            .unwrap()
            .pda()
            .to_string()
            .parse()
            .unwrap();
        assert!(complement.clash().is_none());
        assert_eq!(
            language(&complement, 5),
            &Language::from_iter(short_words(5)) - &language(&pda, 5)
        );
    });
}
