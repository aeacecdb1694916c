export type { Audio } from "./audio.ts";
