"""A line of progress that may also say how far along the job is."""


class Step(str):
    """Callers that want only the text treat it as any string."""

    share: float | None

    def __new__(cls, text: str, share: float | None = None) -> "Step":
        step = super().__new__(cls, text)
        step.share = share
        return step
