"""Commands that talk to a running service."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from gearlife.errors import InputError
from gearlife.io import naming
from gearlife.report import REPORT_SUFFIXES, refuse_unwritable, write_file
from gearlife_api.cli.terminal import Encoding, JsonFlag, print_json, progress_bar, stderr, stdout

if TYPE_CHECKING:
    from gearlife_api.client import Client, Job

# Long enough to meet a service that is starting, short enough for someone who forgot to start it.
_RETRY_SECONDS = 5

Url = Annotated[
    str | None,
    typer.Option(
        help="The service. Its key, if it needs one, is read from GEARLIFE_API_KEY.",
        show_default="GEARLIFE_URL, or http://127.0.0.1:8000",
    ),
]
JobId = Annotated[str, typer.Argument(metavar="ID", help="As `submit` and `jobs` print it.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Also write the report, as one HTML file.")]
Wait = Annotated[bool, typer.Option("--wait", help="Wait for the job, and print its result.")]


@contextmanager
def connected(url: str | None) -> Iterator["Client"]:
    """A client whose errors end the command with one message: status 2 for an unknown job, and otherwise 1."""
    from gearlife_api.client import Client, ServiceError

    try:
        with Client(url, retry_seconds=_RETRY_SECONDS) as client:
            yield client
    except ServiceError as error:
        if error.status == 404:
            raise InputError(str(error)) from None
        stderr().print(f"Error: {error}", soft_wrap=True)
        raise typer.Exit(1) from None


def wait_for(client: "Client", job: "Job") -> None:
    """Show progress until the job has succeeded. Ctrl-C leaves it running."""
    try:
        with progress_bar(job.name) as update:
            client.wait(job.id, on_progress=update)
    except KeyboardInterrupt:
        stderr().print(f"The job carries on. `gearlife result {job.id}` fetches it.", soft_wrap=True)
        raise typer.Exit(130) from None


def _show_assessment(client: "Client", job_id: str) -> None:
    from gearlife_api.cli.result_view import show_result

    show_result(client.result(job_id))


def _show_fleet(client: "Client", job_id: str) -> None:
    from gearlife_api.cli.fleet_view import show_fleet

    show_fleet(client.fleet_result(job_id))


def _show_advice(client: "Client", job_id: str) -> None:
    from gearlife_api.cli.advice_view import show_advice

    show_advice(client.advice(job_id))


# How to print the result of each kind of job. One that is not listed prints as JSON.
RESULT_VIEWS: dict[str, Callable[["Client", str], None]] = {
    "assessment": _show_assessment,
    "fleet": _show_fleet,
    "advice": _show_advice,
}


def print_result(client: "Client", job: "Job", json: bool, report: Path | None = None) -> None:
    # A full disk must not cost the printed result, nor a closed pipe the report.
    try:
        if json or job.kind not in RESULT_VIEWS:
            print_json(client.request("GET", f"/v1/jobs/{job.id}/result").json())
        else:
            RESULT_VIEWS[job.kind](client, job.id)
    finally:
        if report:
            write_file(report, client.report(job.id))
    if report:
        typer.echo(f"Wrote the report to {report}", err=True)


def _print_job(job: "Job", json: bool) -> None:
    from gearlife_api.cli.job_view import show_job

    (print_json if json else show_job)(job)


def submit(
    case: Annotated[Path, typer.Argument(help="A case file: YAML, JSON or TOML.")],
    wait: Wait = False,
    report: Report = None,
    idempotency_key: Annotated[
        str | None, typer.Option(help="Any text. Submitting with it again gives the first job, not a second.")
    ] = None,
    url: Url = None,
    json: JsonFlag = False,
    encoding: Encoding = None,
) -> None:
    """Send a case to a service, and print the job's id."""
    from gearlife import load_case

    if report:
        if not wait:
            raise InputError("needs the result; add --wait, or use `gearlife result ID --report` later", "--report")
        refuse_unwritable(report, REPORT_SUFFIXES)
    loaded = load_case(case, encoding=encoding)
    with connected(url) as client:
        with naming(str(case)):
            job = client.submit(loaded, idempotency_key=idempotency_key)
        if wait:
            wait_for(client, job)
            print_result(client, job, json, report)
        elif json:
            print_json(job)
        else:
            typer.echo(job.id)


def status(job_id: JobId, url: Url = None, json: JsonFlag = False) -> None:
    """Show a job's status and progress."""
    with connected(url) as client:
        _print_job(client.status(job_id), json)


def result(job_id: JobId, wait: Wait = False, report: Report = None, url: Url = None, json: JsonFlag = False) -> None:
    """Print a job's result."""
    if report:
        refuse_unwritable(report, REPORT_SUFFIXES)
    with connected(url) as client:
        job = client.status(job_id)
        if wait:
            wait_for(client, job)
        print_result(client, job, json, report)


def cancel(job_id: JobId, url: Url = None, json: JsonFlag = False) -> None:
    """Stop a job."""
    with connected(url) as client:
        _print_job(client.cancel(job_id), json)


def delete(job_id: JobId, url: Url = None) -> None:
    """Remove a job with its case and result."""
    with connected(url) as client:
        job = client.status(job_id)
        client.delete(job.id)
    stdout().print(f"Deleted job {job.id}.")


def jobs(
    status: Annotated[
        Literal["queued", "running", "succeeded", "failed", "cancelled"] | None, typer.Option(help="Only these jobs.")
    ] = None,
    kind: Annotated[str | None, typer.Option(help="Only jobs of this kind.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="How many to list.")] = 50,
    url: Url = None,
    json: JsonFlag = False,
) -> None:
    """List your jobs, newest first."""
    from gearlife_api.cli.job_view import show_jobs

    with connected(url) as client:
        found = list(itertools.islice(client.jobs(status=status, kind=kind), limit + 1))
    if json:
        print_json({"jobs": [job.model_dump(mode="json") for job in found[:limit]], "more": len(found) > limit})
        return
    show_jobs(found[:limit])
    if len(found) > limit:
        stderr().print("There are older jobs; raise --limit to see them.")


def register(app: typer.Typer) -> None:
    for command in (submit, status, result, cancel, delete, jobs):
        app.command(rich_help_panel="Use a service")(command)
