// A small run with everything that a checkpoint must carry: dropout, batch norm, Adam, a schedule and the best weights.
import { cpu } from "@melisma/backend-cpu";
import { noGrad, scope } from "@melisma/tensor";
import { AdamW, BatchNorm, cosineSchedule, Dropout, Linear, mseLoss, Sequential } from "../src/index.ts";

export function regression(overrides = {}, backend = cpu()) {
  const layers = [
    new Linear(2, 16),
    new BatchNorm(16),
    (x) => x.relu(),
    new Dropout(0.05),
    new Linear(16, 1),
  ];
  const model = new Sequential(layers).initialize({ backend, seed: 1 });
  const batch = ({ random }) => random.normal([16, 2], { backend });
  const loss = (x) => mseLoss(model.forward(x), x.abs().sum(1, true));
  return {
    model,
    optimizer: new AdamW(model, { learningRate: 0.03 }),
    budget: { steps: 40 },
    batch,
    loss,
    validate: (context) => scope(() => noGrad(() => loss(batch(context)).item())),
    schedule: cosineSchedule(),
    clipNorm: 1,
    seed: 7,
    ...overrides,
  };
}
