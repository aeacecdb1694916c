// `npm start -- <arguments>`: set up if need be, then become the melisma command.
import { setUp } from "./set-up.js";
import { exitOnFailure } from "./workspace.js";

await exitOnFailure(() => setUp("cli"));
// npm runs scripts in the checkout's root, but relative paths mean the folder that the user is in.
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import(new URL("../apps/cli/bin/melisma.js", import.meta.url).href);
