"""Times one Python peer for the harness.

Arguments: a script, the name of a function in it, its keyword arguments as JSON, a thread count and a clock.
The function prepares its input and returns the work to time. Each line on standard input asks for that many
calls, and is answered by a line with the milliseconds that they took.
"""

import inspect
import json
import os
import runpy
import sys
import time
from collections.abc import Callable
from pathlib import Path


def prepare(script: str, function: str, arguments: dict[str, object], threads: int) -> Callable[[], object]:
    set_up = runpy.run_path(script)[function]
    if "threads" in inspect.signature(set_up).parameters:
        arguments = {**arguments, "threads": threads}
    work: Callable[[], object] = set_up(**arguments)
    if "torch" in sys.modules:
        sys.modules["torch"].set_num_threads(threads)
    return work


def main() -> None:
    script, function, arguments, threads, clock_name = sys.argv[1:]
    clock = time.process_time if clock_name == "cpu" else time.perf_counter
    # Whatever a library prints, from C too, must not be taken for an answer.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    sys.path[0] = str(Path(script).parent)
    work = prepare(script, function, json.loads(arguments), int(threads))
    for line in sys.stdin:
        start = clock()
        for _ in range(int(line)):
            work()
        print((clock() - start) * 1000, file=answers, flush=True)


if __name__ == "__main__":
    main()
