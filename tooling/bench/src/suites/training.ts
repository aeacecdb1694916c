import { nodeNative } from "@melisma/backend-node-native";
import {
  AdamW,
  BatchNorm,
  BottleneckBlock,
  Conv2d,
  crossEntropy,
  Linear,
  LstmCell,
  Module,
  train,
} from "@melisma/layers";
import { arange, type Backend, maxPool2d, Random, scope, stack, type Tensor } from "@melisma/tensor";
import type { Bench } from "../bench.ts";

export const title = "Training";
export const method = `node-native beside PyTorch in eager mode, in float32. The bottleneck is 256 → 64 → 256 channels on
[8, 256, 56, 56]. The narrow network is five 3×3 convolutions of 16 to 64 channels, each with batch norm, ReLU and max
pooling, on [32, 1, 64, 96], with AdamW's update. The LSTM cell is 384 → 256 at batch 16, called once for each of 100
frames, with gradients for the frames too.`;

const BOTTLENECK = { shape: [8, 256, 56, 56] };
const NARROW = { shape: [32, 1, 64, 96], channels: [16, 32, 32, 64, 64] };
const LSTM = { shape: [100, 16, 384], size: 256 };

/** Makes the work to time, and pushes what must be freed after it. */
type Prepare = (backend: Backend, owned: Disposable[]) => () => unknown;

class NarrowNetwork extends Module {
  readonly stages: { conv: Conv2d; norm: BatchNorm }[];
  readonly head: Linear;

  constructor(channels: readonly number[]) {
    super();
    this.stages = channels.map((count, i) => ({
      conv: new Conv2d(channels[i - 1] ?? 1, count, 3, { padding: 1, bias: false }),
      norm: new BatchNorm(count),
    }));
    this.head = new Linear(channels[channels.length - 1], 2);
  }

  loss(images: Tensor): Tensor {
    let x = images;
    for (const { conv, norm } of this.stages) {
      x = scope(() => maxPool2d(norm.forward(conv.forward(x), { reluSlope: 0 }), 2));
    }
    const labels = arange(x.dim(0), x)
      .lt(x.dim(0) / 2)
      .to("int32");
    return crossEntropy(this.head.forward(x.mean([2, 3])), labels);
  }
}

const bottleneck: Prepare = (backend, owned) => {
  const block = new BottleneckBlock(256, 64, { backend, zeroInitResidual: false });
  const [x, gradient] = [1, 2].map((seed) => new Random(seed).normal(BOTTLENECK.shape, { backend }));
  owned.push(block, x, gradient);
  return () =>
    scope(() => {
      block.forward(x);
      block.backward(gradient);
      block.resetState();
    });
};

const narrowNetwork: Prepare = (backend, owned) => {
  const model = new NarrowNetwork(NARROW.channels).initialize({ backend });
  const optimizer = new AdamW(model);
  const x = new Random(1).normal(NARROW.shape, { backend });
  owned.push(model, optimizer, x);
  return () => {
    scope(() => model.loss(x).backward());
    optimizer.step();
  };
};

const steppedLstm: Prepare = (backend, owned) => {
  const [steps, batch, features] = LSTM.shape;
  const cell = new LstmCell(features, LSTM.size).initialize({ backend });
  const random = new Random(1);
  const frames = Array.from({ length: steps }, () =>
    random.normal([batch, features], { backend }).requireGrad(),
  );
  owned.push(cell, ...frames);
  return () => {
    scope(() => {
      const states = [cell.forward(frames[0])];
      for (const frame of frames.slice(1)) states.push(cell.forward(frame, states.at(-1)));
      stack(states.map((state) => state.hidden))
        .square()
        .mean()
        .backward();
    });
    for (const leaf of [cell, ...frames]) leaf.zeroGrad();
  };
};

const CASES = [
  {
    name: "Bottleneck, forward and backward",
    prepare: bottleneck,
    peer: "bottleneck",
    sizes: BOTTLENECK,
    bar: 1,
  },
  { name: "Narrow network, one step", prepare: narrowNetwork, peer: "narrow_network", sizes: NARROW, bar: 1 },
  {
    name: "Stepped LSTM, forward and backward",
    prepare: steppedLstm,
    peer: "stepped_lstm",
    sizes: LSTM,
    bar: 1.3,
  },
];

async function liveBytesSpread(): Promise<number> {
  const backend = nodeNative({ threads: 1 });
  using model = new NarrowNetwork([8, 8]).initialize({ backend });
  using optimizer = new AdamW(model);
  const live: number[] = [];
  await train({
    model,
    optimizer,
    budget: { steps: 1000 },
    batch: ({ random }) => random.normal([4, 1, 16, 16], { backend }),
    loss: (images) => model.loss(images),
    clipNorm: 1,
    onProgress: () => live.push(backend.liveBytes),
  });
  return Math.max(...live) - Math.min(...live);
}

export async function run(bench: Bench): Promise<void> {
  for (const threads of [1, 2]) {
    for (const { name, prepare, peer, sizes, bar } of CASES) {
      if (!bench.wants(name)) continue;
      const owned: Disposable[] = [];
      const ours = prepare(nodeNative({ threads }), owned);
      const python = { script: "networks.py", function: peer, arguments: sizes };
      await bench.compare({ name, ours, threads, peers: [{ name: "PyTorch", python, bar }] });
      for (const each of owned) each[Symbol.dispose]();
    }
  }
  const name = "Change in live bytes over 1,000 steps";
  if (bench.wants(name)) bench.record({ name, value: await liveBytesSpread(), unit: "bytes", atMost: 0 });
}
