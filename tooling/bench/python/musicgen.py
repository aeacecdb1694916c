"""MusicGen in Transformers, from a prompt to sampled tokens."""

from collections.abc import Callable
from types import SimpleNamespace

import torch
from transformers import AutoTokenizer, MusicgenForConditionalGeneration


def tokens(folder: str, prompt: str, steps: int) -> Callable[[], object]:
    tokenizer = AutoTokenizer.from_pretrained(folder, add_prefix_space=None)
    model = MusicgenForConditionalGeneration.from_pretrained(folder, dtype=torch.float32).eval()
    # `generate` always ends with the codec, which is not timed on our side either.
    model.audio_encoder.decode = lambda codes, **_: SimpleNamespace(audio_values=codes)

    def work() -> object:
        with torch.inference_mode():
            text = tokenizer([prompt], return_tensors="pt")
            return model.generate(**text, max_new_tokens=steps, do_sample=True, top_k=250, guidance_scale=3)

    return work
