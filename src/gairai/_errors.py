"""The errors that a user can act on."""


class GairaiError(Exception):
    """A fault in the input or the set-up. The message is one line: the place, the cause, the remedy."""


class InputError(GairaiError):
    """A file or an argument that cannot be used as given."""


class GrammarError(GairaiError):
    """A mistake in a grammar folder."""


class ModelError(GairaiError):
    """A model that is missing, damaged or from a newer release."""


class ClusterError(GairaiError):
    """A scheduler or a worker that cannot do the job."""


class MissingDependencyError(GairaiError):
    """An optional package that this job needs is not installed."""
