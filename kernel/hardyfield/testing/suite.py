"""What the suites share: an engine with the back end under test, and the judging of trials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from random import Random
from typing import Any, ClassVar, NamedTuple

from hardyfield_germs.germs.field import Field

from ..base.recursion import with_deep_stack
from ..core.engine import Engine
from ..errors import TimeLimitError, TooLargeError, UndecidedError, UnsupportedError

REFUSALS = (TimeLimitError, TooLargeError, UndecidedError, UnsupportedError)


class Wrong(Exception):
    """A trial found a wrong answer."""


class Trial(NamedTuple):
    subject: str
    run: Callable[[], bool]
    """Raises `Wrong` for a wrong answer, and otherwise tells whether there was an answer."""


class Suite:
    backend: ClassVar[str]
    """The name of the back end or pack under test."""
    plugins: ClassVar[Sequence[object]] = ()
    """Modules or objects with hooks, for a plug-in that is not installed."""
    settings: ClassVar[Mapping[str, Any]] = {}
    """Other settings of the engine. A trial that runs out of time counts as unknown."""
    seed: ClassVar[int] = 0
    rounds: ClassVar[int] = 30
    """How many random trials there are."""

    _role: ClassVar[str | None] = None

    def test_fixed_cases(self) -> None:
        self._require_right(self._fixed())

    def test_random_cases(self) -> None:
        source = Random(self.seed)
        self._require_right(trial for _ in range(self.rounds) for trial in self._random(source))

    def test_answers_its_examples_or_some_case(self) -> None:
        examples = list(self._examples())
        if unknown := self._require_right(examples):
            raise AssertionError(f"{self.backend} does not answer {'; '.join(unknown)}")
        if not examples and all(self._require_right([trial]) for trial in self._fixed()):
            raise AssertionError(f"{self.backend} answers nothing; give `examples` that it does")

    def _fixed(self) -> Iterator[Trial]:
        raise NotImplementedError

    def _random(self, source: Random) -> Iterator[Trial]:
        raise NotImplementedError

    def _examples(self) -> Iterator[Trial]:
        return iter(())

    def _require_right(self, trials: Iterable[Trial]) -> list[str]:
        """Fails with every wrong answer. Returns the subjects that were left unknown."""
        unknown, wrong = [], []
        for subject, run in trials:
            try:
                if not with_deep_stack(run):
                    unknown.append(subject)
            except REFUSALS:
                unknown.append(subject)
            except Wrong as fault:
                wrong.append(f"{subject}: {fault}")
            except Exception as error:
                error.add_note(f"while {self.backend} was asked about {subject}")
                raise
        if wrong:
            raise AssertionError("\n  ".join([f"{self.backend} is wrong about", *wrong]))
        return unknown

    @cached_property
    def _engine(self) -> Engine:
        chosen = {self._role: self.backend} if self._role else {}
        return Engine(self.plugins, **{"timeout": 5, **self.settings, **chosen})

    def _start(self, real: bool = True) -> tuple[Field, Any]:
        """A new computation, and its instance of the back end."""
        assert self._role is not None
        field = Field(self._engine._setup, real)
        return field, field.backends(self._role)[0]


def compare(answer: object, truth: object) -> bool:
    """Whether there is an answer. It must be the truth, and of the same type."""
    if answer is not None and (answer != truth or type(answer) is not type(truth)):
        raise Wrong(f"it says {answer!r}, not {truth!r}")
    return answer is not None
