export type { DetectorConfig } from "./config.ts";
export { type Detection, type DetectOptions, type ListenOptions, SoundDetector } from "./detector.ts";
export {
  type EventFormat,
  type EventTableOptions,
  formatEventLines,
  formatEvents,
  type RecordingEvents,
} from "./event-table.ts";
export { findEvents, type SoundEvent, type WindowScores } from "./events.ts";
export type { AudioInput } from "./frames.ts";
export { isBackground } from "./labels.ts";
export { recordingStartTime } from "./recorder-time.ts";
export { mostInformative, type ReviewWindow } from "./review/select.ts";
export { countEvents, formatTimeline, type Timeline, type TimelineBin, timelinePng } from "./timeline.ts";
export type { LabelledRecording } from "./train/examples.ts";
export type { DetectorProgress, TrainDetectorOptions } from "./train/options.ts";
export {
  type Evaluation,
  evaluateScores,
  evaluationPlots,
  type LabelEvaluation,
  type ScoredClip,
} from "./train/report.ts";
export type { ListeningSettings } from "./train/settings.ts";
export { type TrainedDetector, trainDetector } from "./train/train.ts";
