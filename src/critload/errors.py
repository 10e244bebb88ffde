"""The errors that critload raises on purpose."""


class CritloadError(Exception):
    """Base of every error below."""


class InputError(CritloadError, ValueError):
    """A model, file or option is wrong. The message names the key and the mend."""


class SolveError(CritloadError):
    """The model is valid, but it has no buckling factor that can be trusted."""


class MechanismError(SolveError):
    """The structure can move without straining."""


class UnstableError(SolveError):
    """The structure buckles under its constant loads alone."""
