"""Hands jobs to speech-jobs.ts, which describes them."""

import json
from pathlib import Path
from typing import Any

from harness import Run, node


def perform(run: Run, jobs: list[dict[str, object]]) -> list[Any]:
    listing = run.scratch / "jobs.json"
    listing.write_text(json.dumps(jobs, default=str), "utf-8")
    results: list[Any] = json.loads(node(Path(__file__).with_name("speech-jobs.ts"), listing))
    return results
