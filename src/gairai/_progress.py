"""A line of progress that may also say how far along the job is."""

from collections.abc import Callable


class Step(str):
    """Callers that want only the text treat it as any string."""

    share: float | None

    def __new__(cls, text: str, share: float | None = None) -> "Step":
        step = super().__new__(cls, text)
        step.share = share
        return step


def prefixed(prefix: str, report: Callable[[str], None]) -> Callable[[str], None]:
    return lambda step: report(Step(prefix + step, step.share if isinstance(step, Step) else None))
