% The tests know this model's lines by number.
array[1..2] of var 1..3: len;
array[1..2, 1..3] of var 1..4: p;
constraint forall(i in 1..2, j in 1..2)(if j < len[i] then p[i,j] != p[i,j-1] else true endif);
constraint sum(len) >= 4;
solve satisfy;
