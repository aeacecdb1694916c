import { execFileSync, spawn } from "node:child_process";
import { closeSync, ftruncateSync, mkdtempSync, openSync, readFileSync, readSync, writeSync } from "node:fs";
import { MAX_ARGUMENTS, OVERREAD_BYTES } from "@melisma/backend-kernels";

const HEAP_BYTES = 2 ** 30;
/** `Mailbox` of runner.cpp comes before the heap. */
const MAX_CHANGES = 1024;
const HEAP_START = 2 ** 15;

/** A KernelHost whose kernels run in `command`, a build of runner.cpp. Its files go below `parent`. */
export function remoteHost({ name, command, parent, mapFile, threads = 2 }) {
  const folder = mkdtempSync(`${parent}/host-`);
  const [heapPath, calls, answers, log] = ["heap", "calls", "answers", "log"].map((f) => `${folder}/${f}`);
  const heap = openSync(heapPath, "w+");
  ftruncateSync(heap, HEAP_BYTES);
  const buffer = mapFile(heap);

  // Named pipes, as Node's own pipes to a child cannot be read synchronously.
  execFileSync("mkfifo", [calls, answers]);
  const redirect = 'calls=$1 answers=$2 log=$3; shift 3; exec "$@" <"$calls" >"$answers" 2>"$log"';
  spawn("sh", ["-c", redirect, "sh", calls, answers, log, ...command, String(threads), heapPath]);
  const [toRunner, fromRunner] = [openSync(calls, "w"), openSync(answers, "r")];
  let crash;
  function ask(signal) {
    const value = new Float64Array(1);
    if (crash) throw new Error(`The ${name} kernels crashed earlier.`);
    if (signal) writeSync(toRunner, signal);
    if (readSync(fromRunner, value) === 8) return value[0];
    crash = new Error(`The ${name} kernels crashed.\n${readFileSync(log, "utf8").slice(0, 3000)}`);
    throw crash;
  }

  const changes = new Float64Array(buffer, MAX_ARGUMENTS * 8, 1 + 3 * MAX_CHANGES);
  const regions = [
    { memory: { buffer, address: ask() }, start: HEAP_START, end: HEAP_BYTES - OVERREAD_BYTES },
  ];
  return {
    name,
    instructionSet: name,
    threads,
    arguments: new Float64Array(buffer, 0, MAX_ARGUMENTS),
    grow(bytes) {
      if (regions.length === 0 || bytes > HEAP_BYTES / 2) throw new RangeError("The test heap is full.");
      return regions.pop();
    },
    run: () => ask("!"),
    /** Lets the kernels touch a range of the heap, or forbids it. */
    mark(start, bytes, isOpen) {
      if (crash) return;
      if (changes[0] === MAX_CHANGES) ask("-");
      changes.set([start, bytes, Number(isOpen)], 1 + 3 * changes[0]++);
    },
    close: () => closeSync(toRunner),
  };
}
