"""Reads JSON bodies, away from the event loop."""

import re
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from fastapi.concurrency import run_in_threadpool

from gearlife.errors import InputError
from gearlife.io import parse_json
from gearlife_api.service import HEAVY, QUICK

# JSON passes under any type, since `curl --data` calls it a form. These only explain why a body is not JSON.
_OTHER_FORMATS = re.compile("yaml|toml|csv|multipart", re.IGNORECASE)


async def _whole_body(request: Request) -> bytes:
    return await request.body()


WholeBody = Annotated[bytes, Depends(_whole_body)]


def decoded_body(max_keys: int = 100_000, max_values: int = 1_000_000, slot: Any = HEAVY) -> Any:
    """A dependency that gives the decoded body. Its route holds `slot`, and should be a plain `def`.

    Bytes alone are a poor limit: millions of tiny values fit in a few megabytes, and take a minute to refuse one by
    one. Counting punctuation takes milliseconds.
    """

    def decode(body: bytes, content_type: str) -> Any:
        if max(body.count(b":"), body.count(b"{"), body.count(b"[")) > max_keys or body.count(b",") > max_values:
            raise HTTPException(
                413,
                f"the body holds more than {max_keys:,} keys or {max_values:,} values; "
                "shorten its longest list. `gearlife spectrum` condenses a load record",
            )
        try:
            return parse_json(body)
        except InputError:
            if not _OTHER_FORMATS.search(content_type):
                raise
            raise InputError(
                "this route takes only JSON, as the body itself; the command line reads files of other formats",
                "Content-Type",
            ) from None

    # The body arrives before the slot is taken, so that a slow sender holds none.
    async def dependency(request: Request, body: WholeBody, _: Annotated[None, slot]) -> Any:
        return await run_in_threadpool(decode, body, request.headers.get("content-type", ""))

    return Depends(dependency)


JsonBody = Annotated[Any, decoded_body(slot=QUICK)]
"""A body of the size of a case, for a route that does little with it."""
