/* An ambiguous grammar whose conflicts are all settled by precedence. */
%token NUMBER
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEGATION
%%
value : value '<' value           { $$ = $1 < $3; }
      | value '+' value           { $$ = $1 + $3; }
      | value '-' value           { $$ = $1 - $3; }
      | value '*' value           { $$ = $1 * $3; }
      | '-' value %prec NEGATION  { $$ = -$2; }
      | '(' value ')'             { $$ = $2; }
      | NUMBER
      ;
