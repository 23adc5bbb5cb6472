/* Recognizes the benchmarks' arithmetic in the file that is its argument. */
%{
#include <stdio.h>
#define YYMAXDEPTH 100000000
static FILE *input;
static int yylex(void) {
    int next = getc_unlocked(input);
    return next == EOF ? 0 : next;
}
static void yyerror(const char *message) { (void)message; }
%}
%%
e : e '+' t | t ;
t : t '*' f | f ;
f : '(' e ')' | 'a' ;
%%
int main(int count, char **arguments) {
    if (count != 2 || !(input = fopen(arguments[1], "r"))) return 2;
    puts(yyparse() ? "reject" : "accept");
    return 0;
}
