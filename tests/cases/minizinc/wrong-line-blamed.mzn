% The tests know this model's lines by number.
var 1..3: a;
var 1..3: b;
constraint a = 2 \/ b = 3;
constraint a = 2;
constraint a + b >= 6;
solve satisfy;
