"""What a worker does with one message: claim a step, compute it, store the outcome."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel

from gearlife.errors import InputError
from gearlife_workers.errors import StoreUnavailableError
from gearlife_workers.kinds.kind import JobKind
from gearlife_workers.store.leases import Lease, Leases

log = logging.getLogger(__name__)

T = TypeVar("T")

# Other turns go to the job with the least work left. These keep a stream of short jobs from starving a long one.
_OLDEST_FIRST_EVERY = 4
_CACHED_INPUTS = 4
_STORE_RETRY_SECONDS = 0.5
_MAX_REASON_LENGTH = 2000


@dataclass(frozen=True)
class Step:
    """The step in hand."""

    lease: Lease
    started: float


class Turns:
    """`take` runs in the main thread; another thread watches `current` and may call `stop`."""

    def __init__(self, leases: Leases, kinds: Mapping[str, JobKind[Any, Any, Any]], wake: Callable[[], None]) -> None:
        self._leases = leases
        self._kinds = kinds
        self._wake_dispatcher = wake
        self._inputs: OrderedDict[str, BaseModel] = OrderedDict()
        self._turns = 0
        self._claiming = threading.Lock()
        self._stopped = False
        self.current: Step | None = None

    def take(self) -> None:
        """Evaluate one chunk. Planning before and after it is part of the turn, so a small job needs one message."""
        self._turns += 1
        lease = self._claim(oldest_first=self._turns % _OLDEST_FIRST_EVERY == 0)
        evaluated = False
        while lease is not None:
            evaluated |= lease.chunk_json is not None
            try:
                made_ready = self._perform(lease)
            finally:
                self.current = None
            if made_ready and (lease.chunk_json is not None or not evaluated):
                lease = self._claim(job=lease.job)
            else:
                lease = None
            self._wake_dispatcher()

    def stop(self) -> None:
        """Claim nothing more, and give back the step in hand."""
        with self._claiming:
            self._stopped = True
        if step := self.current:
            self._leases.give_back(step.lease)

    def _claim(self, oldest_first: bool = False, job: int | None = None) -> Lease | None:
        with self._claiming:
            try:
                lease = None if self._stopped else self._leases.claim(oldest_first, job)
            except StoreUnavailableError as error:
                log.warning("cannot claim a step", extra={"reason": error})
                return None
            self.current = Step(lease, time.monotonic()) if lease else None
            return lease

    def _perform(self, lease: Lease) -> bool:
        """True if the step made further steps of its job ready."""
        try:
            kind = self._kinds[lease.kind]
            job_input = self._input(kind, lease)
            if job_input is None:
                return False
            if lease.chunk_json is None:
                return self._plan(kind, job_input, lease)
            partial = kind.dump_partial(
                kind.procedure.evaluate(job_input, kind.chunk_model.model_validate_json(lease.chunk_json))
            )
            log.debug("chunk evaluated", extra={"job_id": lease.job_id, "position": lease.position})
            return _patiently(lambda: self._leases.save_partial(lease, partial))
        except Exception as error:
            # The steps are pure, so another attempt would end the same way.
            reason = _reason(error)
            if _patiently(lambda: self._leases.save_failure(lease, reason)):
                unexpected = not isinstance(error, InputError)
                log.error("job failed", extra={"job_id": lease.job_id, "reason": reason}, exc_info=unexpected)
            return False

    def _plan(self, kind: JobKind[Any, Any, Any], job_input: BaseModel, lease: Lease) -> bool:
        partials = _patiently(lambda: [kind.load_partial(data) for data in self._leases.partials(lease)])
        if chunks := [(chunk.model_dump_json(), chunk.progress) for chunk in kind.procedure.plan(job_input, partials)]:
            log.info("round planned", extra={"job_id": lease.job_id, "chunks": len(chunks)})
            return _patiently(lambda: self._leases.save_chunks(lease, chunks))
        result_json = kind.procedure.combine(job_input, partials).model_dump_json()
        if _patiently(lambda: self._leases.save_result(lease, result_json)):
            log.info("job succeeded", extra={"job_id": lease.job_id})
        self._inputs.pop(lease.job_id)
        return False

    def _input(self, kind: JobKind[Any, Any, Any], lease: Lease) -> BaseModel | None:
        """The parsed input, kept between chunks; None if the job has been deleted."""
        if lease.job_id not in self._inputs:
            input_json = _patiently(lambda: self._leases.input_json(lease))
            if input_json is None:
                return None
            self._inputs[lease.job_id] = kind.input_model.model_validate_json(input_json)
            if len(self._inputs) > _CACHED_INPUTS:
                self._inputs.popitem(last=False)
        self._inputs.move_to_end(lease.job_id)
        return self._inputs[lease.job_id]


def _patiently(action: Callable[[], T]) -> T:
    """Wait out a database outage: it is no fault of the job's, and the work is done."""
    while True:
        try:
            return action()
        except StoreUnavailableError:
            time.sleep(_STORE_RETRY_SECONDS)


def _reason(error: Exception) -> str:
    """Text that any database can store."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return "".join(character if character.isprintable() else " " for character in text[:_MAX_REASON_LENGTH])
