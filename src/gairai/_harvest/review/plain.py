"""Mined text as a reviewer may safely see it."""


def plain(text: str) -> str:
    """One line, with nothing that could move the cursor, hide itself or turn the line around."""
    return "".join(each if each.isprintable() else "\ufffd" for each in " ".join(text.split()))
