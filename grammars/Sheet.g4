// Assignments with arithmetic. Try: total = 2 * price + tax;
grammar Sheet;

sheet : assignment* EOF ;

assignment : NAME '=' value ';' ;

value
    : <assoc = right> value '^' value
    | '-' value
    | value ('*' | '/') value
    | value ('+' | '-') value
    | '(' value ')'
    | NAME
    | NUMBER
    ;

NAME    : [\p{L}_] [\p{L}_0-9]* ;
NUMBER  : DIGIT+ ('.' DIGIT+)? ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
BLANK   : [ \t\r\n]+ -> skip ;

fragment DIGIT : [0-9] ;
