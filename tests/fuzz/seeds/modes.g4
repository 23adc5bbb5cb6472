parser grammar P; options { tokenVocab = L; }
s returns [int n] : (x += line)* EOF # All ;
line : {ok()}? (W | ~(W | '<') .*?) (';' | EOF) | line '<' line ;
lexer grammar L; options { caseInsensitive = true; } tokens { T }
W : [a-c\p{Lu}] 'x'..'z'? ; S : ';' ; O : '<' -> pushMode(M) ; N : '(' (N | .)*? ')' -> skip ;
mode M; A : ~[>] -> more ; B : ('>' | EOF) -> type(T), popMode ; E : -> mode(M) ;
