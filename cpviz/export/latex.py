"""Text and tables for LaTeX. They need no fonts but Computer Modern, which every TeX has."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from cpviz.figures.core.text import printable

# Lets Computer Modern come in any size.
ANY_SIZE = r"\RequirePackage{fix-cm}"

_GREEK = (
    "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda "
    "μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma "
    "Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega"
)
_SIGNS = (
    "≠ neq ≤ leq ≥ geq · cdot × times ∞ infty → rightarrow ← leftarrow ∈ in ∉ notin ± pm "
    "∧ wedge ∨ vee ¬ neg ∅ emptyset ∪ cup ∩ cap ⊆ subseteq"
)
_COMMANDS = {
    **{sign: f"\\{sign}" for sign in "&%#_{}"},
    **{sign: f"${{\\{name}}}$" for sign, name in re.findall(r"(\S) (\S+)", f"{_GREEK} {_SIGNS}")},
    "\\": r"\textbackslash{}",
    "$": r"\symbol{36}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r'\texttt{"}',
    "`": r"\texttt{\symbol{18}}",
    "“": "``",
    "”": "''",
    "‘": "`",
    "’": "'",
    "…": r"\ldots{}",
    "–": "--",
    "—": "---",
    "−": "$-$",
}
# Besides these, a plain letter can take one of the accents.
_LETTERS = "ßæÆøØœŒłŁı"
_ACCENTED = re.compile("[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]")


def escape(text: str) -> str:
    """A character that pdflatex is_unprintable prints as its code point."""
    composed = unicodedata.normalize("NFC", printable(text))
    # TeX joins two hyphens or quotes into one sign. The \0 between them becomes `{}`.
    return "".join(map(_character, re.sub(r"([-'])(?=\1)", "\\1\0", composed)))


def escape_lines(text: str) -> str:
    """For a paragraph, whose line breaks are kept."""
    return r"\newline ".join(escape(line) for line in text.splitlines() if line.strip())


def is_unprintable(character: str) -> bool:
    """Whether pdflatex has no glyph for it."""
    if character.isascii() or character in _COMMANDS or character in _LETTERS:
        return False
    is_latin = character < "\u0180"
    return not (is_latin and _ACCENTED.fullmatch(unicodedata.normalize("NFD", character)))


def document(preamble: Iterable[str], body: Iterable[str]) -> str:
    return "\n".join([ANY_SIZE, *preamble, r"\begin{document}", *body, r"\end{document}", ""])


def table(
    head: Sequence[str], rows: Iterable[Sequence[str]], shares: Sequence[float], stretch: float
) -> list[str]:
    """Needs `array` and `longtable`. `shares` are the widths of the columns, of the whole line."""
    columns = "|".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{share:.4f}\linewidth-2\tabcolsep-0.7pt}}"
        for share in shares
    )
    return [
        rf"{{\renewcommand{{\arraystretch}}{{{stretch}}}",
        rf"\begin{{longtable}}[l]{{|{columns}|}}",
        r"\hline " + " & ".join(rf"\textbf{{{escape(cell)}}}" for cell in head) + r" \\ \hline",
        r"\endhead",
        *(" & ".join(map(escape_lines, row)) + r" \\ \hline" for row in rows),
        r"\end{longtable}}",
    ]


def _character(character: str) -> str:
    if character == "\0":
        return "{}"
    return (
        f"[U+{ord(character):04X}]"
        if is_unprintable(character)
        else _COMMANDS.get(character, character)
    )
