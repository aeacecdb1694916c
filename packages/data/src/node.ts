export { type SplitReport, type SplitTableOptions, splitTable } from "./split/file.ts";
