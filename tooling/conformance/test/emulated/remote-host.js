import { execFileSync, spawn } from "node:child_process";
import { closeSync, ftruncateSync, openSync, readSync, writeSync } from "node:fs";
import { MAX_ARGUMENTS, OVERREAD_BYTES } from "@melisma/backend-kernels";

const HEAP_BYTES = 2 ** 30;

/** A KernelHost whose kernels run in `command`, a build of runner.cpp. Its files go into `folder`. */
export function remoteHost(name, command, folder, mapFile) {
  const [heapPath, calls, answers] = ["heap", "calls", "answers"].map((file) => `${folder}/${file}`);
  const heap = openSync(heapPath, "w+");
  ftruncateSync(heap, HEAP_BYTES);
  const buffer = mapFile(heap);

  // Named pipes, as Node's own pipes to a child cannot be read synchronously.
  execFileSync("mkfifo", [calls, answers]);
  const redirect = 'calls=$1 answers=$2; shift 2; exec "$@" <"$calls" >"$answers"';
  spawn("sh", ["-c", redirect, "sh", calls, answers, ...command, heapPath], { stdio: "inherit" });
  const [toRunner, fromRunner] = [openSync(calls, "w"), openSync(answers, "r")];
  function answer() {
    const value = new Float64Array(1);
    if (readSync(fromRunner, value) !== 8) throw new Error(`The ${name} kernels crashed.`);
    return value[0];
  }

  const regions = [
    { memory: { buffer, address: answer() }, start: MAX_ARGUMENTS * 8, end: HEAP_BYTES - OVERREAD_BYTES },
  ];
  return {
    name,
    instructionSet: name,
    threads: 2,
    arguments: new Float64Array(buffer, 0, MAX_ARGUMENTS),
    grow(bytes) {
      if (regions.length === 0 || bytes > HEAP_BYTES / 2) throw new RangeError("The test heap is full.");
      return regions.pop();
    },
    run() {
      writeSync(toRunner, "!");
      return answer();
    },
    close: () => closeSync(toRunner),
  };
}
