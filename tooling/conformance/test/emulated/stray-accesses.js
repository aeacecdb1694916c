// Wrong accesses made on purpose, each of which the sanitized build must catch.
import { fencedBackend } from "./fences.js";

const POISONED = /AddressSanitizer: (use-after-poison|unknown-crash)/;

function matrix(backend) {
  return {
    storage: backend.allocate("float32", 64 * 64),
    offset: 0,
    shape: [1, 64, 64],
    strides: [4096, 64, 1],
  };
}

/** Copies one matrix to another, after `misplace` has changed an address behind the driver's checks. */
const strayCopy = (misplace) => (host) => {
  const backend = fencedBackend(host);
  const [from, to, bystander] = [0, 1, 2].map(() => matrix(backend));
  misplace(from.storage, to.storage, bystander.storage);
  backend.copy(to, from);
  backend.free(to.storage);
};

const STRAYS = {
  "a read before a tensor": [POISONED, strayCopy((from) => (from.address -= 8))],
  "a read far past a tensor": [POISONED, strayCopy((from) => (from.address += 512))],
  "a write one element past a tensor": [/wrote just past/, strayCopy((_, to) => (to.address += 4))],
  "a write into another live tensor": [POISONED, strayCopy((_, to, other) => (to.address = other.address))],
  "an overrun of working memory": [
    POISONED,
    (host) => {
      const backend = fencedBackend(host, 0.001);
      const [out, left, right] = [0, 1, 2].map(() => matrix(backend));
      backend.matmul(out, left, { ...right, strides: [4096, 1, 64] });
    },
  ],
};

/** One line for each that went unnoticed. */
export function uncaughtStrays(startHost) {
  return Object.entries(STRAYS).flatMap(([name, [expected, stray]]) => {
    const host = startHost();
    try {
      stray(host);
      return `${name} was not caught`;
    } catch (error) {
      return expected.test(error.message) ? [] : `${name} gave another error: ${error.message}`;
    } finally {
      host.close();
    }
  });
}
