% The tests know this model's lines by number.
var set of 1..3: lit;
var bool: fan;
constraint card(lit) = 2 /\ not (1 in lit);
constraint fan <-> 2 in lit;
solve satisfy;
