// `npm run pnpm -- <arguments>`: the pinned pnpm, for those who have not installed it.
import { exitOnFailure, pnpm } from "./workspace.js";

await exitOnFailure(() => pnpm("run pnpm", process.argv.slice(2)));
