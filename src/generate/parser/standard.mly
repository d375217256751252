(* The rules that every menhir grammar can use. *)

%%

option(X): { None } | value = X { Some value }
%inline ioption(X): { None } | value = X { Some value }
boption(X): { false } | X { true }
loption(X): { [] } | values = X { values }

%inline pair(X, Y): left = X right = Y { (left, right) }
%inline separated_pair(X, separator, Y): left = X separator right = Y { (left, right) }
%inline preceded(opening, X): opening value = X { value }
%inline terminated(X, closing): value = X closing { value }
%inline delimited(opening, X, closing): opening value = X closing { value }

list(X): { [] } | first = X rest = list(X) { first :: rest }
nonempty_list(X): only = X { [ only ] } | first = X rest = nonempty_list(X) { first :: rest }

%inline separated_list(separator, X):
  | values = loption(separated_nonempty_list(separator, X)) { values }

separated_nonempty_list(separator, X):
  | only = X { [ only ] }
  | first = X separator rest = separated_nonempty_list(separator, X) { first :: rest }

%inline rev(X): values = X { Stdlib.List.rev values }
%inline flatten(X): lists = X { Stdlib.List.flatten lists }
%inline append(X, Y): front = X back = Y { Stdlib.List.append front back }

%inline endrule(X): value = X { value }
%inline anonymous(X): value = X { value }
midrule(X): value = X { value }
embedded(X): value = X { value }
