"""The three pure steps of a long analysis, and the one loop that runs them. The workers run the same steps."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, Protocol, TypeAlias, TypeVar

from gearlife.errors import InputError

Progress: TypeAlias = Callable[[float], object]


class HasProgress(Protocol):
    @property
    def progress(self) -> float:
        """The chunk's part of the whole job."""


InputT = TypeVar("InputT")
ChunkT = TypeVar("ChunkT", bound=HasProgress)
PartialT = TypeVar("PartialT")
AnswerT = TypeVar("AnswerT")


@dataclass(frozen=True)
class Procedure(Generic[InputT, ChunkT, PartialT, AnswerT]):
    """`plan` is called with no partial sums, and again after each round with all so far, in the order of their chunks.

    When it gives no more chunks, `combine` makes the answer. The numbers then depend on the input alone.
    """

    plan: Callable[[InputT, Sequence[PartialT]], Sequence[ChunkT]]
    evaluate: Callable[[InputT, ChunkT], PartialT]
    combine: Callable[[InputT, Sequence[PartialT]], AnswerT]
    work: Callable[[InputT], float]
    """The most that the input can cost, where assessing one stage with default settings costs 1."""
    fewest_chunks_to_share: int
    """Fewer are done before other processes could have started."""
    condense: Callable[[list[PartialT]], list[PartialT]] | None = None
    """Adds partial sums up as they come, so that memory does not grow with their number."""
    detach: Callable[[InputT, ChunkT], Callable[[], PartialT]] | None = None
    """Gives `evaluate` with only the part of a large input that the chunk needs, to send to another process."""

    def run(self, given: InputT, *, workers: int | None = 1, progress: Progress | None = None) -> AnswerT:
        """In so many processes; None stands for one on each core."""
        if workers is not None and workers < 1:
            raise InputError(f"is {workers}; it must be at least 1", "workers")
        report = progress or (lambda fraction: None)
        partials: list[PartialT] = []
        planned, done = 0, 0.0
        while chunks := self.plan(given, partials):
            planned += len(chunks)
            alone = workers == 1 or len(chunks) == 1 or planned < self.fewest_chunks_to_share
            sums = (self.evaluate(given, chunk) for chunk in chunks) if alone else self._share(given, chunks, workers)
            for chunk, of_chunk in zip(chunks, sums, strict=True):
                partials.append(of_chunk)
                partials = self.condense(partials) if self.condense else partials
                done += chunk.progress
                report(min(done, 1.0))
        answer = self.combine(given, partials)
        if done < 1:
            report(1.0)
        return answer

    def _share(self, given: InputT, chunks: Sequence[ChunkT], workers: int | None) -> Iterable[PartialT]:
        # Unlike multiprocessing's, joblib's processes start from a notebook, or from a script with no main guard.
        from joblib import Parallel, delayed

        calls = (self.detach(given, chunk) if self.detach else partial(self.evaluate, given, chunk) for chunk in chunks)
        pool = Parallel(n_jobs=workers or -1, return_as="generator", batch_size=1)
        sums: Iterable[PartialT] = pool(delayed(call)() for call in calls)
        return sums
