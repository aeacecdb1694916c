export {
  type AttendOptions,
  type KeysAndValues,
  KeyValueCache,
  MultiheadAttention,
  type MultiheadAttentionOptions,
} from "./attention.ts";
export { BottleneckBlock, type BottleneckBlockOptions } from "./bottleneck-block.ts";
export { type CellOptions, GruCell, type GruState, LstmCell, type LstmState } from "./cells.ts";
export { Conv1d, Conv2d, ConvTranspose1d, ConvTranspose2d } from "./conv.ts";
export { Dropout } from "./dropout.ts";
export { Embedding, type EmbeddingOptions, Linear, type WeightOptions } from "./linear.ts";
export {
  type BinaryCrossEntropyOptions,
  binaryCrossEntropy,
  type CrossEntropyOptions,
  crossEntropy,
  type LossOptions,
  l1Loss,
  mseLoss,
} from "./losses.ts";
export { type InitializeOptions, type Layer, type LoadOptions, Module, Sequential } from "./module.ts";
export { BatchNorm, LayerNorm, type NormOptions, RmsNorm } from "./norm.ts";
export {
  Adam,
  type AdamOptions,
  AdamW,
  clipGradientNorm,
  Optimizer,
  type OptimizerOptions,
  Sgd,
  type SgdOptions,
  type Trainable,
} from "./optimizers.ts";
export { constant, type Initializer, normal, Parameter, uniform } from "./parameter.ts";
export { AvgPool1d, AvgPool2d, MaxPool1d, MaxPool2d } from "./pool.ts";
export { Gru, Lstm, type RecurrentOptions, type SequenceOptions } from "./recurrent.ts";
export { loadResidualNetwork, type ResidualLoadOptions } from "./residual-weights.ts";
export { ResNet, type ResNetOptions } from "./resnet.ts";
export {
  cosineSchedule,
  exponentialSchedule,
  linearSchedule,
  type Schedule,
  type ScheduleOptions,
  stepSchedule,
} from "./schedules.ts";
export type { Weights } from "./state.ts";
export { shuffledBatches } from "./training/batches.ts";
export type { Budget } from "./training/budget.ts";
export type { CheckpointStore } from "./training/checkpoint.ts";
export type { Metrics, TrainingHistory, Validation } from "./training/history.ts";
export type {
  StepContext,
  StepLoss,
  TrainingProgress,
  TrainingResult,
  TrainOptions,
} from "./training/options.ts";
export { lossPlot } from "./training/plot.ts";
export { DivergenceError, train } from "./training/train.ts";
