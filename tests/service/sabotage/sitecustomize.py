"""On a worker's PYTHONPATH, this makes cases of certain names misbehave. Every other case runs as usual."""

import os
import signal
import sys
import time

if "gearlife_workers.worker" in sys.orig_argv:
    from gearlife.analyses.assessment import ASSESSING

    _evaluate = ASSESSING.evaluate

    def evaluate(case, chunk):
        if case.name == "kills its worker":
            os.kill(os.getpid(), signal.SIGKILL)
        if case.name == "raises":
            raise ZeroDivisionError("no teeth\0left")
        if case.name == "hangs":
            time.sleep(3600)
        if case.name == "outlasts its lease":
            time.sleep(1.5 * float(os.environ["GEARLIFE_LEASE_SECONDS"]))
        return _evaluate(case, chunk)

    object.__setattr__(ASSESSING, "evaluate", evaluate)
