"""Keep a spreadsheet from running a CSV cell as a formula, in a way that can be undone."""

# East Asian editions of Excel accept the full-width signs too.
_FORMULA_STARTS = tuple("=+-@\t\r＝＋－＠")


def guard_formula(text: str) -> str:
    """Text that already looks guarded gains an apostrophe too, or it would lose its own on reading."""
    return f"'{text}" if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def unguard_formula(text: str) -> str:
    return text.removeprefix("'") if text.lstrip("'").startswith(_FORMULA_STARTS) else text
