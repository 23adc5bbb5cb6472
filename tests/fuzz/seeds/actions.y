%{ "%}" %}
%token <a<b>> A 1 "a" B _("b")
%left A
%%
x[y]: A { "}" } '\x41' %prec A | %empty
%%
