% cpviz's solver library. A predicate with no body reaches cpviz whole;
% cpviz/formats/flatzinc/predicates/library.py says what each means.
include "nosets.mzn";
