"""The product's own errors."""

from hrscore.core.texts import Message


class InputError(ValueError):
    """Input that cannot be used. It carries every problem that was found."""

    def __init__(self, *problems: Message) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class InfeasibleError(InputError):
    """A target that no plan can meet. It is raised only with a proof."""


class NoPlanFoundError(InputError):
    """The time ran out with no plan, and with no proof that there is none."""


class VerificationError(RuntimeError):
    """A plan that breaks the rules of its own problem."""
