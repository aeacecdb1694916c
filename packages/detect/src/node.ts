export { loadDetector } from "./node/load.ts";
export { checkReviewFolder, writeReview } from "./node/review-folder.ts";
export { findTrainingData, type TrainingDataOptions } from "./node/training-data.ts";
