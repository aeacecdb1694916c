"""Exports a MusicGen with Optimum, into the layout that transformers.js reads."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import onnx
import torch
from optimum.exporters.onnx import onnx_export_from_model
from optimum.onnx import merge_decoders
from optimum.utils import DummyEncodecInputGenerator

GRAPHS = ("text_encoder", "decoder_model_merged", "encodec_decode")


def export(model: Any, folder: Path, dtype: str = "fp32") -> None:
    """Writes GRAPHS into `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    # Optimum's own example has a stream for each of the decoder's, which in stereo are twice the codec's.
    codes = torch.zeros(1, 2, len(model.audio_encoder.quantizer.layers), 16, dtype=torch.long)
    example = patch.object(DummyEncodecInputGenerator, "generate", return_value=codes)
    with example, tempfile.TemporaryDirectory(dir=folder) as name:
        scratch = Path(name)
        onnx_export_from_model(
            model, scratch, task="text-to-audio", do_validation=False, no_post_process=True, dtype=dtype
        )
        merge_decoders(
            scratch / "decoder_model.onnx",
            scratch / "decoder_with_past_model.onnx",
            save_path=scratch / "decoder_model_merged.onnx",
            strict=False,
        )
        for graph in GRAPHS:
            for path in scratch.glob(f"{graph}.onnx*"):
                shutil.move(path, folder / path.name)


def graphs_in(graph: Any) -> Iterator[Any]:
    yield graph
    for node in graph.node:
        for attribute in node.attribute:
            if attribute.HasField("g"):
                yield from graphs_in(attribute.g)


def shrink(path: Path) -> None:
    """Drops notes, which hold paths, and shortens inner names, which are most of a tiny graph's bytes."""
    model = onnx.load(path)
    names = {value.name: value.name for value in [*model.graph.input, *model.graph.output]} | {"": ""}

    def short(name: str) -> str:
        return str(names.setdefault(name, f"{len(names):x}"))

    for graph in graphs_in(model.graph):
        del graph.value_info[:]
        for value in [*graph.input, *graph.output, *graph.initializer]:
            value.name = short(value.name)
        for node in graph.node:
            for field in ("name", "doc_string", "metadata_props"):
                node.ClearField(field)
            node.input[:] = [short(name) for name in node.input]
            node.output[:] = [short(name) for name in node.output]
    onnx.save(model, path)
