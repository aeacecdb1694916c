// The conformance cases again, with pages so short that their views must be cut and staged.
import { Arena } from "../../src/arena.ts";
import { checkKernels } from "../../src/check.ts";
import { backendOn } from "./internals.ts";

const SHORTEST_PAGE = 100;
const LONGEST_STORAGE = 20_000;

function longestStorageOf(kernelCase) {
  const idle = new Proxy({}, { get: () => (_, length) => ({ length }) });
  const arena = new Arena(idle);
  kernelCase.run(idle, arena);
  return Math.max(...arena.buffers.map(({ storage }) => storage.length));
}

/** Every `stride`-th case, whose longest storage gets about 3 or 11 pages by turns. Gives the failures. */
export async function checkSplitting(device, cases, stride) {
  const backends = new Map();
  const backendWith = (pageLength) => {
    if (!backends.has(pageLength))
      backends.set(pageLength, backendOn(device, { pageLength, workgroupsPerDispatch: 3 }));
    return backends.get(pageLength);
  };
  const failures = [];
  for (const [turn, kernelCase] of cases.filter((each, i) => each.mustThrow || i % stride === 0).entries()) {
    const longest = longestStorageOf(kernelCase);
    if (longest > LONGEST_STORAGE) continue;
    let pageLength = SHORTEST_PAGE;
    while (pageLength * (turn % 2 === 0 ? 4 : 16) < longest) pageLength *= 2;
    // A frame is never cut, so a page must hold its transform.
    let found: string[];
    do {
      found = await checkKernels(backendWith(pageLength), [kernelCase]);
      pageLength *= 2;
    } while (found[0]?.includes("WebGPU transforms up to"));
    failures.push(...found.map((line) => `pages of ${pageLength / 2}: ${line}`));
  }
  return failures;
}
