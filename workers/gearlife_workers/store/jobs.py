"""Jobs as their owners submit, read, cancel and delete them."""

import hashlib
import uuid
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Self, get_args

from pydantic import BaseModel
from sqlalchemy import ColumnElement, Connection, Row, delete, func, insert, select, update

from gearlife.version import __version__
from gearlife_workers.errors import IdempotencyConflictError, QueueFullError
from gearlife_workers.job import UNFINISHED, Job, JobPage, JobStatus
from gearlife_workers.store.database import Database
from gearlife_workers.store.tables import documents, jobs, steps

if TYPE_CHECKING:
    from gearlife_workers.kinds.kind import JobKind

SECONDS_PER_DAY = 86_400

_VISIBLE = select(jobs.c.number, *(jobs.c[name] for name in Job.model_fields))


@dataclass(frozen=True)
class Submission:
    """A checked input, with its defaults filled in."""

    kind: str
    name: str
    input_json: str
    work: float
    seed: int | None

    @classmethod
    def of(cls, kind: "JobKind[Any, Any, Any]", job_input: BaseModel) -> Self:
        input_json = job_input.model_dump_json()
        return cls(kind.name, kind.label(job_input), input_json, kind.procedure.work(job_input), kind.seed(job_input))


class Jobs:
    """The jobs of one owner. Those of others do not exist as far as this class can tell."""

    def __init__(self, database: Database, owner: str) -> None:
        self._database = database
        self._owner = owner

    def submit(self, submission: Submission, max_unfinished: int, idempotency_key: str | None = None) -> Job:
        """Commit a new job with its first step, or return the job that `idempotency_key` made before."""
        fingerprint = hashlib.sha256(f"{submission.kind} {submission.input_json}".encode()).hexdigest()
        mine, job_id = jobs.c.owner == self._owner, uuid.uuid4().hex
        with self._database.writing() as connection:
            self._database.take_turns(connection, f"submit {self._owner}")
            if idempotency_key is not None:
                same_key = _VISIBLE.add_columns(jobs.c.fingerprint).where(jobs.c.idempotency_key == idempotency_key)
                if earlier := connection.execute(same_key.where(mine)).first():
                    if earlier.fingerprint != fingerprint:
                        raise IdempotencyConflictError
                    return _job(earlier)
            unfinished = select(func.count()).where(mine, jobs.c.status.in_(UNFINISHED))
            if connection.execute(unfinished).scalar_one() >= max_unfinished:
                raise QueueFullError
            new_job = insert(jobs).values(
                id=job_id,
                owner=self._owner,
                kind=submission.kind,
                name=submission.name,
                status="queued",
                progress=0,
                work=submission.work,
                seed=submission.seed,
                version=__version__,
                idempotency_key=idempotency_key,
                fingerprint=fingerprint,
                created_at=self._database.now,
            )
            connection.execute(new_job)
            row = connection.execute(_VISIBLE.where(jobs.c.id == job_id)).one()
            connection.execute(insert(documents), {"job": row.number, "role": "input", "json": submission.input_json})
            add_planning_step(connection, row.number, position=0)
        return _job(row)

    def get(self, job_id: str) -> Job | None:
        with self._database.reading() as connection:
            row = connection.execute(_VISIBLE.where(self._is(job_id))).first()
        return _job(row) if row else None

    def page(
        self, limit: int, cursor: int | None = None, status: JobStatus | None = None, kind: str | None = None
    ) -> JobPage:
        query = _VISIBLE.where(jobs.c.owner == self._owner).order_by(jobs.c.number.desc()).limit(limit + 1)
        if cursor is not None:
            query = query.where(jobs.c.number < cursor)
        if status is not None:
            query = query.where(jobs.c.status == status)
        if kind is not None:
            query = query.where(jobs.c.kind == kind)
        with self._database.reading() as connection:
            rows = connection.execute(query).all()
        next_cursor = str(rows[limit - 1].number) if len(rows) > limit else None
        return JobPage(jobs=[_job(row) for row in rows[:limit]], next_cursor=next_cursor)

    def document(self, job_id: str, role: Literal["input", "result"]) -> str | None:
        """The JSON exactly as it was stored."""
        query = select(documents.c.json).join(jobs).where(self._is(job_id), documents.c.role == role)
        with self._database.reading() as connection:
            text: str | None = connection.scalar(query)
        return text

    def cancel(self, job_id: str) -> Job | None:
        """Stop the job unless it has finished, and return it as it then is."""
        with self._database.writing() as connection:
            row = connection.execute(_VISIBLE.where(self._is(job_id)).with_for_update()).first()
            if row is not None and row.status in UNFINISHED:
                finish_job(self._database, connection, row.number, "cancelled")
                row = connection.execute(_VISIBLE.where(self._is(job_id))).one()
        return _job(row) if row else None

    def delete(self, job_id: str) -> bool:
        with self._database.writing() as connection:
            return connection.execute(delete(jobs).where(self._is(job_id))).rowcount == 1

    def _is(self, job_id: str) -> ColumnElement[bool]:
        return (jobs.c.id == job_id) & (jobs.c.owner == self._owner)


def _job(row: Row[*tuple[Any, ...]]) -> Job:
    return Job.model_validate(row._asdict())


def add_planning_step(connection: Connection, job: int, position: int) -> None:
    connection.execute(
        insert(steps), {"job": job, "position": position, "state": "ready", "progress": 0, "attempts": 0}
    )


def finish_job(
    database: Database, connection: Connection, job: int, status: JobStatus, error: str | None = None
) -> None:
    """End a job whose row the caller has locked. Its steps go, and with them every lease on it."""
    progress = 1 if status == "succeeded" else jobs.c.progress
    connection.execute(
        update(jobs)
        .where(jobs.c.number == job)
        .values(status=status, error=error, progress=progress, finished_at=database.now)
    )
    connection.execute(delete(steps).where(steps.c.job == job))


def count_by_status(database: Database) -> dict[str, int]:
    with database.reading() as connection:
        counts = connection.execute(select(jobs.c.status, func.count()).group_by(jobs.c.status)).all()
    return dict.fromkeys(get_args(JobStatus), 0) | {row[0]: row[1] for row in counts}


def longest_wait_seconds(database: Database) -> float:
    """How long the oldest job that has not started has been queued."""
    with database.reading() as connection:
        wait = connection.scalar(select(database.now - func.min(jobs.c.created_at)).where(jobs.c.status == "queued"))
    return float(wait or 0)


def delete_old_jobs(database: Database, days: float, limit: int) -> int:
    """Delete up to `limit` jobs that finished more than `days` ago, and say how many."""
    old = select(jobs.c.number).where(jobs.c.finished_at < database.now - days * SECONDS_PER_DAY).limit(limit)
    with database.writing() as connection:
        return connection.execute(delete(jobs).where(jobs.c.number.in_(old))).rowcount
