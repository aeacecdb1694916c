"""Writes PyTorch's value and gradients for each tensor op, for tooling/conformance.

Inputs come from a formula that the TypeScript side shares, so only their shapes are stored.
"""

import json
import math
from collections.abc import Callable
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor

OUTPUT = Path(__file__).resolve().parents[1] / "conformance/src/ops/fixtures/pytorch.json"

Shape = list[int]
Case = tuple[list[Shape], Callable[..., Tensor]]


def wave(shape: Shape, turn: int) -> Tensor:
    index = torch.arange(1, math.prod(shape) + 1, dtype=torch.float64)
    return (2 * torch.sin(index * index * 0.37 + index * (turn + 1.1))).reshape(shape)


def positive(x: Tensor) -> Tensor:
    return x.abs() + 0.5


def flat(*parts: Tensor) -> Tensor:
    return torch.cat([part.flatten() for part in parts])


def lstm_cell(gates: Tensor, cell: Tensor) -> tuple[Tensor, Tensor]:
    i, f, g, o = gates.chunk(4, 1)
    cell = f.sigmoid() * cell + i.sigmoid() * g.tanh()
    return o.sigmoid() * cell.tanh(), cell


def recurrence(x: Tensor, weight: Tensor, bias: Tensor) -> Tensor:
    hidden = cell = x.new_zeros(1, 3)
    steps = []
    for frame in x:
        hidden, cell = lstm_cell(F.linear(hidden, weight, bias) + frame, cell)
        steps.append(hidden)
    return torch.stack(steps)


def glimpses(weights: Tensor, memory: Tensor) -> Tensor:
    return torch.cat([weights[:, step : step + 1] @ memory for step in range(3)], 1)


def running_statistics(x: Tensor) -> Tensor:
    mean, variance = x.new_zeros(3), x.new_ones(3)
    return flat(F.batch_norm(x, mean, variance, training=True, momentum=0.3), mean, variance)


def training_norm(x: Tensor, weight: Tensor, bias: Tensor) -> Tensor:
    return F.batch_norm(x, None, None, weight, bias, training=True)


def fixed_norm(x: Tensor, weight: Tensor, bias: Tensor) -> Tensor:
    return F.batch_norm(x, x.new_tensor([0.5, -1, 0]), x.new_tensor([1, 2, 0.25]), weight, bias)


def spectrum(x: Tensor) -> Tensor:
    bins = torch.fft.rfft(x)
    return flat(bins.real, bins.imag)


def overlap_add(pieces: Tensor) -> Tensor:
    return sum((F.pad(pieces[:, i], (2 * i, 4 - 2 * i)) for i in range(3)), pieces.new_zeros(()))


PICKS = torch.tensor([[2, 0], [2, 1]])
M: list[Shape] = [[2, 3]]
CUBE: list[Shape] = [[2, 3, 2]]
PAIR: list[Shape] = [[2, 1, 3], [2, 1]]
NORM: list[Shape] = [[2, 3, 2], [3], [3]]
HEADS: list[Shape] = [[2, 2, 2], [2, 3, 2], [2, 3, 1]]

CASES: dict[str, Case] = {
    "neg": (M, torch.neg),
    "abs": (M, torch.abs),
    "sign": (M, torch.sign),
    "floor": (M, torch.floor),
    "clamp": (M, lambda x: x.clamp(-1, 1.5)),
    "pow": (M, lambda x: positive(x) ** 1.5 + x**3 + x**1 + x**0),
    "square": (M, torch.square),
    "sqrt": (M, lambda x: positive(x).sqrt()),
    "rsqrt": (M, lambda x: positive(x).rsqrt()),
    "reciprocal": (M, lambda x: positive(x).reciprocal()),
    "exp": (M, torch.exp),
    "log": (M, lambda x: positive(x).log()),
    "sin": (M, torch.sin),
    "cos": (M, torch.cos),
    "erf": (M, torch.erf),
    "tanh": (M, torch.tanh),
    "sigmoid": (M, torch.sigmoid),
    "softplus": (M, F.softplus),
    "relu": (M, F.relu),
    "leakyRelu": (M, lambda x: F.leaky_relu(x, 0.2)),
    "elu": (M, lambda x: F.elu(x, 1.5)),
    "gelu": (M, F.gelu),
    "silu": (M, F.silu),
    "with numbers": (M, lambda x: ((2 * x - 1 + 0.5) * 3 / 7 - 1).clamp(min=-2).clamp(max=0)),
    "add": (PAIR, lambda a, b: a + 0.5 * b),
    "sub": (PAIR, torch.sub),
    "mul": (PAIR, torch.mul),
    "div": (PAIR, lambda a, b: a / positive(b)),
    "maximum": (PAIR, torch.maximum),
    "minimum": (PAIR, torch.minimum),
    "hypot": (PAIR, torch.hypot),
    "atan2": (PAIR, torch.atan2),
    "one input used often": (M, lambda x: (x + x) * x - x.relu() + torch.maximum(x, x)),
    "a gradient shared by two branches": ([[2, 3], [2, 3]], lambda a, b: (a.tanh() + b.relu()).exp() + b),
    "comparisons": (PAIR, lambda a, b: a * ((a < b) + 2 * (a >= 1) + 4 * (b > a) + 8 * (a <= 0) + 16 * (a != b))),
    "where": (PAIR, lambda a, b: torch.where(a > 0, a, b)),
    "maskedFill": (M, lambda x: x.masked_fill(x[0] > 0, 9)),
    "reshape": (CUBE, lambda x: x.permute(2, 0, 1).reshape(-1, 3).reshape(3, 4)),
    "regroup": (CUBE, lambda x: x.flatten(0, 1).unsqueeze(-1).unflatten(0, (3, -1)).squeeze(3)),
    "expand": ([[2, 1]], lambda x: x.expand(2, -1, 3)),
    "slice": ([[3, 6]], lambda x: flat(x[:, 1:-1:2], x[-2:], x[:, 4:99], x[:, 3:2])),
    "select": (CUBE, lambda x: x[:, -1] * x[:, 0] + x.sum(1)),
    "flip": (CUBE, lambda x: x.flip(1)),
    "split": ([[2, 5]], lambda x: flat(*x.split([2, 3], 1)[::-1], x.chunk(2, 1)[1], x.unbind(0)[1])),
    "copies": (M, lambda x: x.T.contiguous().clone()),
    "cat": ([[2, 3], [2, 1]], lambda a, b: torch.cat([a, b, a], -1)),
    "stack": ([[2, 3], [2, 3]], lambda a, b: torch.stack([a, b], 1)),
    "pad with a number": (CUBE, lambda x: F.pad(x, (0, 0, 1, 2), value=7)),
    "pad by reflection": ([[2, 4]], lambda x: F.pad(x, (3, 2), "reflect")),
    "pad by replication": ([[2, 4]], lambda x: F.pad(x, (3, 2), "replicate")),
    "repeatInterleave": (M, lambda x: x.repeat_interleave(2, 0)),
    "indexSelect": (CUBE, lambda x: x[:, PICKS]),
    "embedding": ([[3, 2]], lambda x: F.embedding(PICKS, x)),
    "gather": ([[3, 2]], lambda x: flat(x.gather(0, PICKS), x.T.gather(1, PICKS))),
    "sum": (CUBE, lambda x: flat(x.sum(), x.sum(1), x.sum((0, 2)), x.sum((1, 2)))),
    "mean": (CUBE, lambda x: x.mean((0, -1), True)),
    "max": (CUBE, lambda x: x.amax(1)),
    "min": (CUBE, lambda x: x.amin((0, 2))),
    "max of equals": (M, lambda x: torch.cat([x, x], 1).amax(1)),
    "argmax": (CUBE, lambda x: x.gather(1, x.argmax(1, True))),
    "variance": (CUBE, lambda x: flat(x.var(1), x.var(correction=0))),
    "norm": (CUBE, lambda x: flat(x.norm(dim=(1, 2)), (x * 0).norm())),
    "logSumExp": (CUBE, lambda x: x.logsumexp((0, 2))),
    "cumsum": ([[5, 2]], lambda x: x.cumsum(0)),
    "softmax": (CUBE, lambda x: x.softmax(1)),
    "logSoftmax": (M, lambda x: x.log_softmax(-1)),
    "matmul": ([[2, 2, 3], [3, 2]], torch.matmul),
    "matmul with broadcasting": ([[2, 1, 2, 3], [2, 3, 2]], torch.matmul),
    "matmul of one matrix by many": ([[2, 3], [2, 3, 2]], torch.matmul),
    "matmul of vectors": ([[3], [3, 3]], lambda a, b: flat(a @ b, b @ a, a @ a)),
    "matmul step by step": ([[2, 3, 3], [2, 3, 3]], glimpses),
    "linear": ([[2, 2, 3], [2, 3]], F.linear),
    "linear, fused": ([[2, 3], [4, 3], [4], [2, 4]], lambda x, w, b, r: F.leaky_relu(F.linear(x, w, b) + r, 0.1)),
    "conv1d": ([[2, 2, 7], [2, 2, 3], [2]], lambda x, w, b: F.conv1d(x, w, b, stride=2, padding=1)),
    "conv1d, same": ([[1, 2, 5], [2, 1, 4]], lambda x, w: F.conv1d(F.pad(x, (1, 2)), w, groups=2)),
    "conv1d, causal": ([[1, 1, 6], [2, 1, 2]], lambda x, w: F.conv1d(F.pad(x, (3, 0)), w, dilation=3)),
    "conv2d": ([[1, 2, 4, 5], [4, 1, 2, 2]], lambda x, w: F.conv2d(x, w, None, (2, 1), (1, 0), (1, 2), 2)),
    "conv2d, fused": (
        [[1, 1, 3, 3], [2, 1, 3, 3], [2], [1, 2, 3, 3]],
        lambda x, w, b, r: F.relu(F.conv2d(x, w, b, padding=1) + r),
    ),
    "convTranspose1d": ([[2, 2, 3], [2, 1, 4], [1]], lambda x, w, b: F.conv_transpose1d(x, w, b, 3, 1, 2)),
    "convTranspose2d": (
        [[1, 2, 2, 3], [2, 1, 2, 2], [2]],
        lambda x, w, b: F.conv_transpose2d(x, w, b, (2, 1), (0, 1), (1, 0), 2, (1, 2)),
    ),
    "maxPool1d": ([[1, 2, 5]], lambda x: F.max_pool1d(x, 2)),
    "avgPool1d": ([[1, 2, 5]], lambda x: F.avg_pool1d(x, 3, 1, 1)),
    "maxPool2d": ([[1, 1, 4, 5]], lambda x: F.max_pool2d(x, 3, 2, 1)),
    "avgPool2d": ([[1, 1, 4, 5]], lambda x: F.avg_pool2d(x, (2, 3), (2, 1))),
    "batchNorm": (NORM, training_norm),
    "batchNorm, relu": (NORM, lambda x, w, b: training_norm(x, w, b).relu()),
    "batchNorm, leaky": ([[4, 3], [3], [3]], lambda x, w, b: F.leaky_relu(training_norm(x, w, b), 0.1)),
    "batchNorm, residual": ([*NORM, [2, 3, 2]], lambda x, w, b, r: (training_norm(x, w, b) + r).relu()),
    "batchNorm, running statistics": (CUBE, running_statistics),
    "batchNorm, evaluating": ([*NORM, [2, 3, 2]], lambda x, w, b, r: (fixed_norm(x, w, b) + r).relu()),
    "layerNorm": ([[2, 2, 3], [3], [3]], lambda x, w, b: F.layer_norm(x, [3], w, b)),
    "layerNorm, plain": ([[2, 4]], lambda x: F.layer_norm(x, [4], eps=0.1)),
    "rmsNorm": ([[2, 3], [3]], lambda x, w: F.rms_norm(x, [3], w, 1e-6)),
    "lstmCell": ([[2, 8], [2, 2]], lambda g, c: flat(*lstm_cell(g, c))),
    "lstmCell, cell alone": ([[1, 8], [1, 2]], lambda g, c: lstm_cell(g, c)[1]),
    "lstmCell step by step": ([[3, 1, 12], [12, 3], [12]], recurrence),
    "attention": (HEADS, F.scaled_dot_product_attention),
    "attention, causal": (
        HEADS,
        lambda q, k, v: F.scaled_dot_product_attention(q, k, v, torch.ones(2, 3, dtype=torch.bool).tril(1)),
    ),
    "attention, mask and bias": (
        [*HEADS, [2, 3]],
        lambda q, k, v, b: F.scaled_dot_product_attention(q, k, v, b + b.new_tensor([0, -math.inf, 0]), scale=0.3),
    ),
    "frames": ([[2, 8]], lambda x: x.unfold(-1, 3, 2)),
    "overlapAdd": ([[2, 3, 3]], overlap_add),
    "rfft, even": ([[2, 8]], spectrum),
    "rfft, odd": ([[7]], spectrum),
    "rfft, short": ([[2]], lambda x: flat(spectrum(x), spectrum(x[:1]))),
    "rfft, real part": ([[6]], lambda x: torch.fft.rfft(x).real),
    "irfft, even": ([[2, 4], [2, 4]], lambda a, b: torch.fft.irfft(torch.complex(a, b))),
    "irfft, odd": ([[3], [3]], lambda a, b: torch.fft.irfft(torch.complex(a, b), 5)),
    "spectrogram": ([[12], [4]], lambda x, w: torch.stft(x, 4, 2, window=w, center=False, return_complex=True).abs().T),
}


def rounded(values: Tensor) -> list[float]:
    return [float(f"{value:.7g}") for value in values.detach().flatten().tolist()]


def evaluate(shapes: list[Shape], function: Callable[..., Tensor]) -> dict[str, object]:
    inputs = [wave(shape, turn).requires_grad_() for turn, shape in enumerate(shapes)]
    output = function(*inputs)
    gradients = torch.autograd.grad(output, inputs, wave(list(output.shape), len(shapes)), materialize_grads=True)
    return {
        "inputShapes": shapes,
        "shape": list(output.shape),
        "output": rounded(output),
        "gradients": [rounded(gradient) for gradient in gradients],
    }


def main() -> None:
    lines = [f'"{name}":{json.dumps(evaluate(*case), separators=(",", ":"))}' for name, case in CASES.items()]
    OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    OUTPUT.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
