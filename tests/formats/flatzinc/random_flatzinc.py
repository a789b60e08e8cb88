"""Small random FlatZinc programs, written from the specification's signatures."""

import random

SIGNATURES = {
    **{
        name + ending: signature + extra
        for name, signature in {
            **dict.fromkeys(["int_eq", "int_ne", "int_le", "int_lt"], "ii"),
            **dict.fromkeys(["int_lin_eq", "int_lin_ne", "int_lin_le"], "NIn"),
            **dict.fromkeys(["bool_eq", "bool_le", "bool_lt"], "bb"),
            "set_in": "is",
            "bool_clause": "BB",
        }.items()
        for ending, extra in (("", ""), ("_reif", "b"))
    },
    **dict.fromkeys(["int_plus", "int_times", "int_min", "int_max", "int_div", "int_mod"], "iii"),
    "int_abs": "ii",
    "int_pow": "iei",
    "array_int_element": "iNi",
    "array_var_int_element": "iIi",
    "array_bool_element": "iTb",
    "array_var_bool_element": "iBb",
    "array_int_maximum": "iI",
    "array_int_minimum": "iI",
    "bool2int": "bi",
    "bool_not": "bb",
    **dict.fromkeys(["bool_and", "bool_or", "bool_xor"], "bbb"),
    **dict.fromkeys(["array_bool_and", "array_bool_or"], "Bb"),
    "array_bool_xor": "B",
    "bool_lin_eq": "NBi",
    "bool_lin_le": "NBn",
}
_FUNCTIONS = [
    name
    for name, signature in SIGNATURES.items()
    if name.endswith(("_reif", "element")) or signature in ("iii", "bbb", "Bb", "bi", "iei")
] + ["int_abs", "bool_not"]


def program(predicate, seed):
    """Uses `predicate`. Introduced variables nest functions, as a compiler's do."""
    rng = random.Random(f"{predicate} {seed}")
    pool = {"i": ["x", "y", "z"], "b": ["p", "q"]}
    lines = [f"var {_domain(rng)}: {name} :: output_var;" for name in pool["i"]]
    lines += [f"var bool: {name} :: output_var;" for name in pool["b"]]
    constraints = []
    for number in range(rng.choice([0, 0, 1, 3])):
        name = predicate if predicate in _FUNCTIONS and not number else rng.choice(_FUNCTIONS)
        *inputs, kind = SIGNATURES[name]
        result, arguments = f"X_INTRODUCED_{number}_", _arguments(rng, inputs, pool)
        domain = "bool" if kind == "b" else rng.choice(["-999..999", "-999..999", "-2..3"])
        lines.append(f"var {domain}: {result} :: var_is_introduced :: is_defined_var;")
        constraints.append(f"{name}({arguments}, {result}) :: defines_var({result})")
        pool[kind] += [result] * 3
    for name in [predicate, *rng.sample(sorted(SIGNATURES), rng.choice([0, 0, 1]))]:
        constraints.append(f"{name}({_arguments(rng, SIGNATURES[name], pool)})")
    rng.shuffle(constraints)
    return "\n".join([*lines, *(f"constraint {c};" for c in constraints), "solve satisfy;", ""])


def _domain(rng):
    low = rng.randint(-4, 1)
    holed = "{" + ", ".join(map(str, sorted(rng.sample(range(-4, 6), 4)))) + "}"
    return rng.choice([f"{low}..{low + 4}", f"{low}..{low + 4}", holed])


def _arguments(rng, signature, pool):
    length = rng.randint(1, 3)

    def one(letter):
        if letter.isupper():
            return f"[{', '.join(one(letter.lower()) for _ in range(length))}]"
        if letter in pool and rng.random() < 0.8:
            return rng.choice(pool[letter])
        if letter in "bt":
            return rng.choice(["true", "false"])
        return _domain(rng) if letter == "s" else str(rng.randint(0 if letter == "e" else -3, 3))

    return ", ".join(map(one, signature))
