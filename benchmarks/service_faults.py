"""Jobs through seeded faults, on both stores: none may be lost, doubled or changed.

python -m benchmarks.service_faults [--jobs 1000] [--faults 24] [--seed 0] [--store sqlite|postgresql]

The seed fixes the order of the faults, their victims and their lengths. Where each lands is up to the scheduler.
Processes restart from the source, so editing the library meanwhile shows up as changed results.
"""

import argparse
import json
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from gearlife import assess, parse_case
from gearlife.case.model import digest_of
from gearlife_api.client import ServiceError
from gearlife_workers.store.database import Database
from tests.builders import case_dict
from tests.service.rig import Deployment, Postgres

LEASE_SECONDS = 2
STALL_SECONDS = 90

# The database itself notes each chunk and job that is committed as done, whatever the service believes.
_CHUNK_DONE = "AFTER UPDATE OF state ON steps FOR EACH ROW WHEN (NEW.state = 'done')"
_JOB_DONE = "AFTER UPDATE OF status ON jobs FOR EACH ROW WHEN (NEW.status = 'succeeded')"
_AUDITS = {"chunk": (_CHUNK_DONE, "NEW.job, NEW.position"), "job": (_JOB_DONE, "NEW.number, -1")}


@dataclass(frozen=True)
class Tally:
    accepted: int
    faults: Counter
    lost: int
    doubled: int
    changed: int


class Faults:
    """Each method does harm, and then restarts what a supervisor would restart."""

    def __init__(self, deployment, postgres, generator):
        self.deployment, self.postgres, self.generator = deployment, postgres, generator

    def all_kinds(self):
        kinds = [self.kill_worker, self.freeze_worker, self.kill_api, self.kill_everything]
        return [*kinds, self.kill_broker, self.flush_broker, self.freeze_broker, self.stop_database]

    def kill_worker(self):
        self._kill(self.generator.choice(self.deployment.workers))

    def freeze_worker(self):
        self._freeze(self.generator.choice(self.deployment.workers))

    def kill_api(self):
        self._kill(self.deployment.api)

    def kill_everything(self):
        self._kill(*filter(None, [self.postgres]), *self.deployment.programs)

    def kill_broker(self):
        self._kill(self.deployment.broker)

    def flush_broker(self):
        self.deployment.broker.call("FLUSHALL")

    def freeze_broker(self):
        self._freeze(self.deployment.broker)

    def stop_database(self):
        """SQLite has no server to restart; another program locks the file instead."""
        if self.postgres:
            self._kill(self.postgres)
            return
        with closing(Database(self.deployment.database_url)) as database, database.writing():
            time.sleep(LEASE_SECONDS + self.generator.random())

    def _kill(self, *programs):
        for program in programs:
            program.kill()
        time.sleep(self.generator.random())
        for program in programs:
            program.start()

    def _freeze(self, program):
        program.signal(signal.SIGSTOP)
        time.sleep(LEASE_SECONDS + 0.5 + self.generator.random())
        program.signal(signal.SIGCONT)


def _install_audit(database):
    with database.writing() as connection:
        connection.exec_driver_sql("CREATE TABLE audit (job BIGINT, position INTEGER)")
        for name, (event, values) in _AUDITS.items():
            note = f"INSERT INTO audit VALUES ({values});"
            if database.file:
                action = f"BEGIN {note} END"
            else:
                body = f"$$ BEGIN {note} RETURN NULL; END $$"
                connection.exec_driver_sql(f"CREATE FUNCTION note_{name}() RETURNS trigger LANGUAGE plpgsql AS {body}")
                action = f"EXECUTE FUNCTION note_{name}()"
            connection.exec_driver_sql(f"CREATE TRIGGER audit_{name} {event} {action}")


def _scalar(database, query):
    with database.reading() as connection:
        return connection.exec_driver_sql(query).scalar_one()


def _await_finished(database, deployment, count):
    """False if the service makes no headway for a long time before `count` jobs have finished."""
    best, since = -1, time.monotonic()
    while (finished := _scalar(database, "SELECT count(finished_at) FROM jobs")) < count:
        if finished > best:
            best, since = finished, time.monotonic()
        if time.monotonic() - since > STALL_SECONDS:
            return False
        for program in deployment.programs:  # One that started while the database was down has given up.
            program.keep_running()
        time.sleep(0.05)
    return True


def _job_case(variants, number):
    return variants[number % len(variants)].model_copy(update={"name": f"job {number}"})


def run(folder, postgres, job_count, fault_count, seed):
    """On PostgreSQL if a server is given, and otherwise on SQLite."""
    generator = random.Random(seed)
    sizes = [2**16] + [256] * 9  # Some jobs have several chunks.
    variants = [parse_case(case_dict(analysis={"samples": size, "seed": n})) for n, size in enumerate(sizes)]
    expected = [assess(case).model_dump(mode="json") for case in variants]
    url = postgres.empty_schema() if postgres else f"sqlite:///{folder}/jobs.db"
    with (
        ThreadPoolExecutor(4) as submitters,
        Deployment(folder, url, workers=2, lease_seconds=LEASE_SECONDS) as deployment,
        closing(Database(url)) as database,
        deployment.api.client() as client,
    ):
        _install_audit(database)
        kinds = Faults(deployment, postgres, generator).all_kinds()
        schedule = (kinds * fault_count)[:fault_count]
        generator.shuffle(schedule)

        def submit(number):
            return client.submit(_job_case(variants, number)).id

        # Each fault meets a fresh batch, partly on its way in, partly queued and partly being computed.
        submissions = []
        for number, fault in enumerate(schedule, start=1):
            earlier, total = len(submissions), job_count * number // fault_count
            submissions += [submitters.submit(submit, n) for n in range(earlier, total)]
            time.sleep(generator.uniform(0.01, 0.2))
            fault()
            if not _await_finished(database, deployment, (earlier + total) // 2):
                break
        ids = [submission.result() for submission in submissions]
        _await_finished(database, deployment, len(ids))

        lost = changed = 0
        for number, job_id in enumerate(ids):
            try:
                result = json.loads(client.request("GET", f"/v1/jobs/{job_id}/result").content)
            except ServiceError:
                lost += 1
            else:
                case = _job_case(variants, number)
                wanted = expected[number % len(variants)] | {"name": case.name, "case_digest": digest_of(case)}
                if differing := [key for key in wanted | result if result.get(key) != wanted.get(key)]:
                    print(f"job {number} differs in {', '.join(differing)}", file=sys.stderr)
                    changed += 1
        assert _scalar(database, "SELECT count(*) FROM audit") >= 2 * (len(ids) - lost), "the audit is not working"
        doubled = _scalar(database, "SELECT count(*) - count(DISTINCT name) FROM jobs") + _scalar(
            database, "SELECT count(*) FROM (SELECT 1 FROM audit GROUP BY job, position HAVING count(*) > 1) twice"
        )
    return Tally(len(ids), Counter(fault.__name__ for fault in schedule), lost, doubled, changed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--faults", type=int, default=24)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--store", choices=["sqlite", "postgresql"], help="both unless given")
    options = parser.parse_args()
    passed = True
    for store in [options.store] if options.store else ["sqlite", "postgresql"]:
        started = time.monotonic()
        with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
            postgres = stack.enter_context(Postgres()) if store == "postgresql" else None
            tally = run(Path(folder), postgres, options.jobs, options.faults, options.seed)
        print(
            f"{store}: {tally.accepted} jobs, {tally.faults.total()} faults, {time.monotonic() - started:.0f} s: "
            f"{tally.lost} lost, {tally.doubled} doubled, {tally.changed} changed",
            flush=True,
        )
        passed &= tally.accepted == options.jobs and tally.lost == tally.doubled == tally.changed == 0
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
