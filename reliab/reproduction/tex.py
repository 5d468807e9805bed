"""The TeX in claims and findings, as plain text for the terminal, the JSON and the CSV."""

import re
import unicodedata
from collections import deque

MATHS = re.compile(r"\$([^$]+)\$")

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_SYMBOLS = dict(
    pair.split(":", 1)
    for pair in [
        "le:≤",
        "leq:≤",
        "ge:≥",
        "geq:≥",
        "ne:≠",
        "neq:≠",
        "lt:<",
        "gt:>",
        "approx:≈",
        "sim:~",
        "equiv:≡",
        "propto:∝",
        "in:∈",
        "to:→",
        "times:×",
        "cdot:·",
        "pm:±",
        "mid:|",
        "vert:|",
        "lvert:|",
        "rvert:|",
        "dots:…",
        "ldots:…",
        "cdots:…",
        "infty:∞",
        "sum:Σ",
        "prod:Π",
        "int:∫",
        "partial:∂",
        "lfloor:⌊",
        "rfloor:⌋",
        "lceil:⌈",
        "rceil:⌉",
        "ell:ℓ",
        "prime:′",
        "ast:*",
        "star:*",
        "wedge:∧",
        "vee:∨",
        "varepsilon:ε",
        "varphi:φ",
        "lambda:λ",
        "Lambda:Λ",
        "{:{",
        "}:}",
        "%:%",
    ]
)
_SYMBOLS |= {
    name: f" {name} "
    for name in ["log", "ln", "exp", "min", "max", "lim", "sup", "inf", "det", "Pr"]
}
_SYMBOLS |= dict.fromkeys([",", ";", " ", "quad", "qquad"], " ")
_SYMBOLS |= dict.fromkeys(
    ["!", "left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "textstyle"], ""
)
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304", "check": "\u030c"}
_ACCENTS |= {"widehat": "\u0302", "widetilde": "\u0303", "overline": "\u0304"}
_FONTS = {"text", "mathrm", "mathbf", "mathbb", "mathcal", "mathsf", "operatorname"}
_SCRIPTS = {
    "^": dict(zip("0123456789+−()nk*′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏ*′", strict=True)),
    "_": dict(zip("0123456789+−()", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎", strict=True)),
}
_ONE_TERM = re.compile(r"[\d.]+|\w[\u0300-\u036f₀-₉]*|\([^()]*\)")


def plain_text(text: str) -> str:
    r"""Spell out the maths between dollar signs. An unknown command is left as it is.

    Examples
    --------
    >>> plain_text(r"So $e^{-t/\theta} \le \frac{n - 1}{n}$ for $X_{(1)}$.")
    'So e^(−t/θ) ≤ (n − 1)/n for X₍₁₎.'
    """

    def spell(maths: re.Match[str]) -> str:
        words = " ".join(_group(deque(_TOKEN.findall(maths[1]))).split())
        return re.sub(r"(?<=[(\[{/]) | (?=[)\]},_^])|(?<=[a-z]{3}) (?=\()", "", words)

    return MATHS.sub(spell, text)


def _group(tokens: deque[str]) -> str:
    text = ""
    while tokens and tokens[0] != "}":
        text += _term(tokens)
    if tokens:
        tokens.popleft()
    return text


def _argument(tokens: deque[str]) -> str:
    while tokens and tokens[0].isspace():
        tokens.popleft()
    return _term(tokens).strip() if tokens else ""


def _bracketed(text: str) -> str:
    return text if _ONE_TERM.fullmatch(text) else f"({text})"


def _term(tokens: deque[str]) -> str:
    token = tokens.popleft()
    if token == "{":
        return _group(tokens)
    if token in _SCRIPTS:
        script, small = _argument(tokens), _SCRIPTS[token]
        if set(tight := script.replace(" ", "")) <= small.keys():
            return "".join(small[c] for c in tight)
        return token + _bracketed(script) + " " * _factor_follows(tokens)
    if token.startswith("\\"):
        return _command(token[1:], tokens)
    return {"-": "−", "'": "′", "~": " "}.get(token, token)


def _factor_follows(tokens: deque[str]) -> bool:
    following = next((token for token in tokens if not token.isspace()), "")
    symbol = _SYMBOLS.get(following[1:], "x") if following.startswith("\\") else following
    return symbol.strip()[:1].isalnum() or symbol in ("(", "[")


def _command(name: str, tokens: deque[str]) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name in _FONTS:
        return _term(tokens) if tokens and tokens[0] == "{" else _argument(tokens)
    if name in _ACCENTS:
        return _argument(tokens) + _ACCENTS[name]
    if name == "sqrt":
        return "√" + _bracketed(_argument(tokens))
    if name in ("binom", "tbinom"):
        return f"C({_argument(tokens)}, {_argument(tokens)})"
    if name in ("frac", "tfrac", "dfrac"):
        ratio = f"{_bracketed(_argument(tokens))}/{_bracketed(_argument(tokens))}"
        # Without brackets, the next factor would read as part of the denominator.
        return f"({ratio})" if _factor_follows(tokens) else ratio
    try:
        case = "CAPITAL" if name[:1].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper()}")
    except KeyError:
        return f"\\{name}"
