"""Writes tiny random MusicGen models in every layout that users have, with what Transformers makes of them."""

import itertools
import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

import musicgen_audiocraft as audiocraft
import musicgen_model as oracle
import musicgen_onnx as graphs
import onnx
import torch
from safetensors.torch import save_file
from torch import Tensor
from transformers import MusicgenConfig, MusicgenForConditionalGeneration, T5Config, T5EncoderModel

FOLDER = Path(__file__).parents[2] / "packages/audiogen/test/fixtures"
FRAMES = 20
ONNX_POSITIONS = 64
# Rounding moves a logit by about 1e-5.
SAFE_MARGIN = 3e-3
TEXT = {
    "vocab_size": 96,
    "d_model": 12,
    "d_kv": 8,
    "d_ff": 24,
    "num_layers": 2,
    "num_heads": 2,
    "relative_attention_num_buckets": 8,
    "relative_attention_max_distance": 12,
}
CODEC = {
    "sampling_rate": 8000,
    "upsampling_ratios": [8, 5, 4],
    "num_filters": 2,
    "hidden_size": 8,
    "codebook_size": 32,
    "target_bandwidths": [1.0],
    "use_causal_conv": False,
    "use_conv_shortcut": False,
    "pad_mode": "reflect",
}
CAUSAL_CODEC = CODEC | {"use_causal_conv": True, "use_conv_shortcut": True, "pad_mode": "constant"}
DECODER = {
    "vocab_size": 32,
    "hidden_size": 16,
    "ffn_dim": 64,
    "num_hidden_layers": 2,
    "num_attention_heads": 2,
}
TEXTS = [
    oracle.PROMPT,
    oracle.NEGATIVE,
    "",
    "Lo-fi 80s jazz, 120 BPM.",
    "  slow   rain\tand\nwind\u00a0 ",
    "cafe\u0301 café \ufb01re \uff21",
    "犬 dog 🐕🐕 qqq",
    "rain <extra_id_1> wind</s>",
]


def further_runs(model: Any, tokenizer: Any, known: dict[str, Tensor]) -> tuple[dict[str, Tensor], float]:
    ids = known["ids"][None]
    against = tokenizer(oracle.NEGATIVE, return_tensors="pt").input_ids
    columns = oracle.delayed(model, known["codes"])[:, :8]
    unguided = oracle.generate(model, ids, FRAMES, 1.0)
    negative = oracle.generate_against(model, ids, against, FRAMES)
    continued = oracle.generate(model, ids, FRAMES, oracle.GUIDANCE, known["sound"])
    given = known["soundCodes"].shape[1]
    assert torch.equal(continued[:, :given], known["soundCodes"])
    margins = [
        oracle.margin(oracle.guided(model, ids, None, unguided, 1.0), unguided),
        oracle.margin(oracle.guided(model, ids, against, negative, oracle.GUIDANCE), negative),
        oracle.margin(
            oracle.guided(model, ids, None, continued, oracle.GUIDANCE)[:, given:], continued[:, given:]
        ),
    ]
    return {
        "columns": columns,
        "logits": oracle.logits(model, ids, columns),
        "unconditionalLogits": oracle.logits(model, None, columns),
        "unguidedCodes": unguided,
        "negativeCodes": negative,
        "continuedCodes": continued,
    }, min(margins)


def write_onnx(source: Path, folder: Path, subfolder: str) -> Any:
    """The table of positions is a constant in both branches of the decoder, so it is cut short."""
    config = MusicgenConfig.from_pretrained(source)
    config.decoder.max_position_embeddings = ONNX_POSITIONS
    model = MusicgenForConditionalGeneration.from_pretrained(source, config=config)
    graphs.export(model, folder / subfolder)
    config.save_pretrained(folder)
    for name in ("generation_config.json", "tokenizer.json"):
        shutil.copy(source / name, folder)
    for graph in graphs.GRAPHS:
        graphs.shrink(folder / subfolder / f"{graph}.onnx")
    return model


def write_onnx_layouts() -> None:
    """Mono as transformers.js keeps it, with a float16 decoder too; stereo flat, with its weights apart."""
    mono = write_onnx(FOLDER / "mono", FOLDER / "onnx-mono", "onnx")
    with tempfile.TemporaryDirectory() as scratch:
        graphs.export(mono.half(), Path(scratch), dtype="fp16")
        half = FOLDER / "onnx-mono/onnx/decoder_model_merged_fp16.onnx"
        shutil.move(Path(scratch, "decoder_model_merged.onnx"), half)
        graphs.shrink(half)

    write_onnx(FOLDER / "stereo", FOLDER / "onnx-stereo", ".")
    decoder = FOLDER / "onnx-stereo/decoder_model_merged.onnx"
    weights = decoder.with_suffix(".onnx_data")
    weights.unlink(missing_ok=True)
    onnx.save(onnx.load(decoder), decoder, save_as_external_data=True, location=weights.name)


def write_model(name: str, channels: int, tokenizer: Any) -> Any:
    decoder = DECODER | {"num_codebooks": 4 * channels, "audio_channels": channels}
    for seed in itertools.count():
        model = oracle.build(TEXT, CODEC, decoder, seed)
        expected, margin = oracle.reference(model, tokenizer, FRAMES)
        further, further_margin = further_runs(model, tokenizer, expected)
        variety = min(len(stream.unique()) for stream in expected["codes"])
        if min(margin, further_margin) > SAFE_MARGIN and variety >= 5:
            break
    print(f"{name}: seed {seed}, margin {min(margin, further_margin):.4f}, {variety} or more codes a stream")
    model.save_pretrained(FOLDER / name)
    tokenizer.backend_tokenizer.save(str(FOLDER / name / "tokenizer.json"), pretty=False)
    save_file(oracle.storable(expected | further), FOLDER / f"{name}.expected.safetensors")
    audiocraft.save_language_model(model, FOLDER / f"audiocraft-{name}/state_dict.bin")
    return model


def write_causal_codec() -> None:
    torch.manual_seed(2)
    codec = oracle.build_codec(CAUSAL_CODEC)
    audiocraft.save_codec(codec, FOLDER / "causal/compression_state_dict.bin")
    sound = oracle.probe_sound(1, 1563)
    codes = oracle.encode(codec, sound)
    expected = {
        "sound": sound,
        "soundCodes": codes,
        "codes": codes.clone(),
        "audio": oracle.decode(codec, codes),
    }
    save_file(oracle.storable(expected), FOLDER / "causal.expected.safetensors")


def write_gated_t5(tokenizer: Any) -> None:
    """T5 1.1 and Flan-T5, which audiocraft can also be trained with."""
    torch.manual_seed(3)
    t5 = T5EncoderModel(T5Config(**TEXT, feed_forward_proj="gated-gelu")).eval()
    oracle.randomise(t5)
    t5.save_pretrained(FOLDER / "t5-gated")
    ids = tokenizer(oracle.PROMPT, return_tensors="pt").input_ids
    expected = {"ids": ids[0], "textStates": t5(input_ids=ids).last_hidden_state[0]}
    save_file(oracle.storable(expected), FOLDER / "t5-gated.expected.safetensors")


def main() -> None:
    tokenizer = oracle.train_tokenizer(90)
    mono = write_model("mono", 1, tokenizer)
    write_model("stereo", 2, tokenizer)
    cases = [{"text": text, "ids": tokenizer(text).input_ids} for text in TEXTS]
    (FOLDER / "token-ids.json").write_text(json.dumps(cases) + "\n")

    # audiocraft's files hold no T5, and its stereo models only name their codec.
    mono.text_encoder.save_pretrained(FOLDER / "t5")
    tokenizer.backend_tokenizer.save(str(FOLDER / "t5/tokenizer.json"), pretty=False)
    mono.audio_encoder.save_pretrained(FOLDER / "encodec")
    audiocraft.save_codec(mono.audio_encoder, FOLDER / "audiocraft-mono/compression_state_dict.bin")
    pointer = {"pretrained": "facebook/encodec_32khz", "exported": True, "version": "1.3.0"}
    torch.save(pointer, FOLDER / "audiocraft-stereo/compression_state_dict.bin")
    write_causal_codec()
    write_gated_t5(tokenizer)
    write_onnx_layouts()


if __name__ == "__main__":
    with torch.no_grad():
        main()
