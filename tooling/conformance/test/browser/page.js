import { wasmThreads } from "@melisma/backend-wasm/threads";
import { suites } from "../../src/index.ts";

globalThis.check = async (names) => {
  const backend = await wasmThreads({ threads: 2 });
  const failures = [];
  for (const name of names) failures.push(...(await suites[name](backend)));
  return { threads: backend.threads, failures };
};
