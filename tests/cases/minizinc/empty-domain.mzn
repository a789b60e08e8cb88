% The tests know this model's lines by number.
int: crew = 3;
int: spare = 4;
array[1..2] of var 1..crew-spare: slot;
solve satisfy;
