"""What a sheet gives the student: the problem, and every rule that the key rests on."""
