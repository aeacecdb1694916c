export {
  type Annotation,
  type AnnotationFile,
  type AnnotationOptions,
  type ClipLabels,
  NotAnnotationsError,
  parseAnnotations,
  parseClipLabels,
} from "./annotations.ts";
export type { TableOptions } from "./dialect.ts";
export { type StratifiedSplitOptions, stratifiedSplit } from "./split/items.ts";
export {
  formatCsvRow,
  formatTabRow,
  type ParseTableOptions,
  parseTable,
  type Table,
  type TableRow,
} from "./table.ts";
