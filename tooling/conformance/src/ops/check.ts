import { type Backend, scope, type Tensor, trace } from "@melisma/tensor";
import { sameShape } from "@melisma/tensor/backend";
import { type OpCase, opCases } from "./cases.ts";
import { type Reference, references, relativeError, wave } from "./reference.ts";

const TOLERANCE = 5e-5;

/** A change in place cannot be traced. */
const UNTRACEABLE = ["batchNorm, running statistics"];

type Comparison = [label: string, actual: Promise<ArrayLike<number>>, expected: readonly number[]];

/** The same values, with the axes stored in reverse order and the first one backward. */
function scattered(x: Tensor): Tensor {
  if (x.rank === 0) return x;
  const axes = [...x.shape.keys()].reverse();
  return x.flip(0).permute(axes).clone().permute(axes).flip(0);
}

function eager(backend: Backend, run: OpCase, reference: Reference, strided: boolean): Comparison[] {
  const arrange = strided ? scattered : (x: Tensor): Tensor => x;
  const inputs = reference.inputShapes.map((shape, turn) =>
    arrange(wave(shape, turn, { backend })).requireGrad(),
  );
  // Its own scope, so that whatever the gradient reads but did not save is gone by then.
  const output = scope(() => run(...inputs.map((x) => x.to(x.dtype))));
  if (!sameShape(output.shape, reference.shape))
    throw new Error(`the shape is [${output.shape}], not [${reference.shape}]`);
  output.backward(arrange(wave(output.shape, inputs.length, { backend })));
  const prefix = strided ? "with strided inputs, " : "";
  return [
    [`${prefix}the output`, output.data(), reference.output],
    ...inputs.map(
      (x, i): Comparison => [
        `${prefix}gradient ${i}`,
        (x.grad ?? x.fullLike(0)).data(),
        reference.gradients[i],
      ],
    ),
  ];
}

function traced(backend: Backend, run: OpCase, { inputShapes, output }: Reference): Comparison[] {
  using replay = trace(
    run,
    inputShapes.map((shape, turn) => wave(shape, turn + 7, { backend })),
  );
  return [
    [
      "the traced output",
      replay.run(...inputShapes.map((shape, turn) => wave(shape, turn, { backend }))).data(),
      output,
    ],
  ];
}

/** Compares every op with PyTorch: eagerly with its gradients, and replayed from a trace. */
export async function checkOps(backend: Backend): Promise<string[]> {
  const failures: string[] = [];
  for (const name of new Set([...Object.keys(opCases), ...Object.keys(references)])) {
    const { liveBytes } = backend;
    const [run, reference] = [opCases[name], references[name]];
    try {
      const comparisons = scope(() => [
        ...eager(backend, run, reference, false),
        ...eager(backend, run, reference, true),
        ...(UNTRACEABLE.includes(name) ? [] : traced(backend, run, reference)),
      ]);
      if (backend.liveBytes !== liveBytes)
        failures.push(`${name}: leaked ${backend.liveBytes - liveBytes} bytes`);
      for (const [label, actual, expected] of comparisons) {
        const error = relativeError(await actual, expected);
        if (!(error <= TOLERANCE)) failures.push(`${name}: ${label} is off by ${error}`);
      }
    } catch (error) {
      failures.push(`${name}: threw ${error}`);
    }
  }
  return failures;
}
