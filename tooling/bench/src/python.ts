import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Clock, Timer } from "./timing.ts";

/** A function that prepares its input and returns the work to time. It is given `threads` if it asks. */
export interface PythonWork {
  /** A file in tooling/bench/python. */
  readonly script: string;
  readonly function: string;
  /** Keyword arguments; they travel as JSON. */
  readonly arguments?: Record<string, unknown>;
}

export interface PythonOptions {
  /** An interpreter that has the peers. Without one, uv provides tooling/pyproject.toml's. */
  readonly python: string | undefined;
  readonly threads: number;
  readonly clock: Clock;
}

export interface PythonProcess {
  readonly timer: Timer;
  stop(): Promise<void>;
}

const scripts = fileURLToPath(new URL("../python", import.meta.url));
const threadVariables = ["OMP", "MKL", "OPENBLAS", "NUMBA", "NUMEXPR"].map((name) => `${name}_NUM_THREADS`);

function environmentFor(threads: number): NodeJS.ProcessEnv {
  // Holding OpenBLAS to an older processor's kernels would flatter us.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  return { ...inherited, ...Object.fromEntries(threadVariables.map((name) => [name, String(threads)])) };
}

/** Starts a Python process that idles between its turns, and times itself so that the pipe is not counted. */
export async function startPython(work: PythonWork, options: PythonOptions): Promise<PythonProcess> {
  const { python, threads, clock } = options;
  const [program, ...prefix] = python
    ? [python]
    : ["uv", "run", "--project", resolve(scripts, "../.."), "python"];
  const target = [resolve(scripts, work.script), work.function, JSON.stringify(work.arguments ?? {})];
  const child = spawn(
    program,
    [...prefix, resolve(scripts, "runner.py"), ...target, String(threads), clock],
    {
      env: environmentFor(threads),
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  await once(child, "spawn").catch((cause) => {
    throw new Error(`Could not start ${program}: install uv, or name a Python with --python.`, { cause });
  });
  const closed = once(child, "close");
  // A crash is reported below, as a missing answer.
  child.stdin.on("error", () => {});
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async timer(calls) {
      child.stdin.write(`${calls}\n`);
      const answer = await answers.next();
      if (answer.done) throw new Error(`${work.function} in ${work.script} failed; its traceback is above.`);
      return Number(answer.value);
    },
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}
