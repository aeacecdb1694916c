// On Node 20, tsx does not carry over into worker threads by itself.
import { register } from "tsx/esm/api";

register();
await import("../src/batch/thread.ts");
