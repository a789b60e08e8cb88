% The tests know this model's lines by number.
int: n = 4;
array[1..n] of var 1..9: h;
constraint sum(h) = 14;
constraint forall(i in 1..n)(h[i] < h[i+1]);
solve satisfy;
