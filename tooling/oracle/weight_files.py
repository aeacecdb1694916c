"""Writes small weight files with PyTorch and safetensors, and the values that each must be read as."""

import argparse
import json
import os
import zipfile
from pathlib import Path

import torch
from safetensors.torch import save_file
from torch import Tensor, nn

FOLDER = Path(__file__).parents[2] / "packages/tensor/test/fixtures/files"


class RunsACommand:
    """Unpickling this in Python would call a function."""

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return os.system, ("exit 1",)


def typed_tensors() -> dict[str, Tensor]:
    floats = torch.tensor([[0.1, -2.5, 1e-7], [6.1e-5, 65504.0, 1.00048828125]])
    return {
        "float32": floats,
        "float64": floats.double(),
        "float16": floats.half(),
        "bfloat16": floats.bfloat16(),
        "int64": torch.tensor([-(2**31), -1, 2**31 - 1]),
        "int32": torch.tensor([-7, 7], dtype=torch.int32),
        "int16": torch.tensor([-300, 300], dtype=torch.int16),
        "int8": torch.tensor([-128, 127, 3], dtype=torch.int8),
        "uint8": torch.tensor([0, 255, 3], dtype=torch.uint8),
        "bool": torch.tensor([True, False, True]),
        "scalar": torch.tensor(3.5),
        "empty": torch.zeros(0, 4),
    }


def views_of_one_storage() -> dict[str, Tensor]:
    whole = torch.arange(24.0).reshape(2, 3, 4)
    return {
        "whole": whole,
        "permuted": whole.permute(2, 0, 1),
        "sliced": whole[1, 1:, ::2],
        "expanded": whole[0, 0].expand(3, 4),
        "parameter": nn.Parameter(whole[1]),
    }


def describe(tensors: dict[str, Tensor]) -> dict[str, object]:
    return {
        name: {"shape": list(x.shape), "data": x.double().flatten().tolist()} for name, x in tensors.items()
    }


def write_checkpoints(typed: dict[str, Tensor], views: dict[str, Tensor]) -> None:
    checkpoint = {
        "state_dict": typed,
        "views": views,
        "again": views,
        "optimizer": {"state": {0: [views["sliced"]]}, "betas": (0.9, 0.999)},
        "xp.cfg": "rate: 16000 # é",
        "step": -(2**40),
        "args": argparse.Namespace(rate=0.5, verbose=True, seed=None),
        "hook": RunsACommand(),
        "complex": torch.ones(2, dtype=torch.complex64),
        "huge": torch.tensor([2**31]),
    }
    torch.save(checkpoint, FOLDER / "zip.pt")
    torch.save(checkpoint, FOLDER / "protocol5.pt", pickle_protocol=5)
    torch.save(checkpoint, FOLDER / "legacy.pt", _use_new_zipfile_serialization=False)
    # With no limit, every size and offset goes into a zip64 field, as in a file past 4 GB.
    setattr(zipfile, "ZIP64_LIMIT", 0)  # noqa: B010
    for name, method in [("zip64.pt", zipfile.ZIP_STORED), ("deflated.pt", zipfile.ZIP_DEFLATED)]:
        with (
            zipfile.ZipFile(FOLDER / "zip.pt") as source,
            zipfile.ZipFile(FOLDER / name, "w", method) as target,
        ):
            for entry in source.namelist():
                with target.open(entry, "w", force_zip64=True) as copy:
                    copy.write(source.read(entry))


def main() -> None:
    torch.manual_seed(0)
    FOLDER.mkdir(parents=True, exist_ok=True)
    typed, views = typed_tensors(), views_of_one_storage()
    save_file(typed, FOLDER / "types.safetensors", {"format": "pt"})
    write_checkpoints(typed, views)
    model = nn.Sequential(nn.Linear(2, 2), nn.BatchNorm1d(2))
    torch.save(model, FOLDER / "whole-model.pt")
    expected = {"typed": describe(typed), "views": describe(views), "model": describe(model.state_dict())}
    (FOLDER / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
