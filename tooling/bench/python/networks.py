"""PyTorch and ONNX Runtime at the work of the training and inference suites."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from torch import nn
from torchvision.models import resnet

Work = Callable[[], object]


def bottleneck(shape: list[int]) -> Work:
    block = resnet.Bottleneck(shape[1], shape[1] // 4)
    x = torch.randn(shape, requires_grad=True)
    gradient = torch.randn(shape)

    def work() -> None:
        block(x).backward(gradient)
        block.zero_grad()
        x.grad = None

    return work


def narrow_network(shape: list[int], channels: list[int]) -> Work:
    layers: list[nn.Module] = []
    for before, after in zip([shape[1], *channels], channels, strict=False):
        layers += [nn.Conv2d(before, after, 3, padding=1, bias=False), nn.BatchNorm2d(after)]
        layers += [nn.ReLU(inplace=True), nn.MaxPool2d(2)]
    model = nn.Sequential(*layers, nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(channels[-1], 2))
    optimizer = torch.optim.AdamW(model.parameters())
    x = torch.randn(shape)
    labels = torch.arange(shape[0]) % 2

    def work() -> None:
        nn.functional.cross_entropy(model(x), labels).backward()
        optimizer.step()
        optimizer.zero_grad()

    return work


def stepped_lstm(shape: list[int], size: int) -> Work:
    cell = nn.LSTMCell(shape[2], size)
    frames = [torch.randn(shape[1:], requires_grad=True) for _ in range(shape[0])]

    def work() -> None:
        states = [cell(frames[0])]
        for frame in frames[1:]:
            states.append(cell(frame, states[-1]))
        torch.stack([hidden for hidden, _ in states]).square().mean().backward()
        cell.zero_grad()
        for frame in frames:
            frame.grad = None

    return work


def matmul(size: int) -> Work:
    a, b = torch.randn(2, size, size)
    return lambda: a @ b


def save_resnet(folder: str) -> Work:
    """Writes a ResNet-50 with random weights as ONNX, and as a checkpoint that also has an image and its logits."""

    def work() -> None:
        torch.manual_seed(0)
        model = resnet.resnet50()
        images = torch.randn(2, 3, 224, 224)
        with torch.no_grad():
            # Scales and statistics like a trained network's keep the logits near 1.
            for name, norm in model.named_modules():
                if isinstance(norm, nn.BatchNorm2d):
                    norm.momentum = 1.0
                    norm.weight.uniform_(0.5, 1.5).mul_(0.2 if name.endswith("bn3") else 1)
                    norm.bias.normal_(0, 0.1)
            model(images)
            image = images[:1]
            logits = model.eval()(image)
        torch.save(
            {"state_dict": model.state_dict(), "image": image, "logits": logits}, Path(folder, "resnet.pt")
        )
        torch.onnx.export(model, (image,), Path(folder, "resnet.onnx"), input_names=["image"], dynamo=False)

    return work


def onnx_resnet(folder: str, threads: int) -> Work:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    session = onnxruntime.InferenceSession(Path(folder, "resnet.onnx"), options)
    image = np.random.default_rng(0).standard_normal((1, 3, 224, 224), np.float32)
    return lambda: session.run(None, {"image": image})
