"""FlatZinc, read back into the terms of the MiniZinc model that it was compiled from.

`reader.py` runs the steps. `parsing/` turns the text into a `Program`. `predicates/` says what each
of its statements means. `unflatten.py` puts expressions back in place of the compiler's variables,
and `origins/` finds the model's own names and lines for what is left.
"""
