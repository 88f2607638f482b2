"""Start the embedded service, send it a packaged example, print the result and write its report."""

import tempfile
from pathlib import Path

from gearlife import example_case
from gearlife_api import Client, running_service, show_result, stdout
from gearlife_workers import Settings


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="gearlife-") as data_dir:
        # Whatever service the environment points to, this one keeps to itself.
        settings = Settings(data_dir=data_dir, database_url=None, broker_url=None, require_key=False, log_level="error")
        with running_service(settings, "127.0.0.1", port=0, workers=1) as url, Client(url, api_key="") as client:
            job = client.submit(example_case("conveyor"))
            client.wait(job.id, timeout=120)
            result, report = client.result(job.id), client.report(job.id)
    show_result(result)
    Path("report.html").write_text(report, encoding="utf-8")
    stdout().print("\nThe report is in report.html.")


if __name__ == "__main__":
    main()
