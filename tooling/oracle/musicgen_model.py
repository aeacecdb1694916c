"""Builds MusicGen models with random weights in Transformers, and records what they compute."""

import math
import random
import tempfile
from pathlib import Path
from typing import Any

import sentencepiece
import torch
from torch import Tensor
from transformers import (
    EncodecConfig,
    EncodecModel,
    MusicgenConfig,
    MusicgenDecoderConfig,
    MusicgenForConditionalGeneration,
    T5Config,
    T5Tokenizer,
    T5TokenizerFast,
)

PROMPT = "a dog barking in the rain, then soft piano music"
NEGATIVE = "loud drums"
GUIDANCE = 3.0
WORDS = (
    "a the in with and then of dog dogs barking barks rain falling soft loud slow fast piano music drums "
    "guitar bass jazz rock wind waves crackling fire birds singing, clock ticking. Lo-fi 80s 120 BPM café"
).split()
# Code points, from and to. The released table is all of NFKC, and 240 kB.
NORMALISATION = {"9": "20", "A": "20", "A0": "20", "FB01": "66 69", "FF21": "41", "65 301": "E9"}


def train_tokenizer(pieces: int, released_table: bool = False) -> Any:
    """A Unigram model made by SentencePiece and converted by Transformers, as T5's was."""
    draw = random.Random(0)
    lines = [" ".join(draw.choices(WORDS, k=8)) for _ in range(400)]
    with tempfile.TemporaryDirectory() as folder:
        rules = Path(folder, "rules.tsv")
        rules.write_text("".join(f"{source}\t{target}\n" for source, target in NORMALISATION.items()))
        sentencepiece.SentencePieceTrainer.train(
            sentence_iterator=iter(lines),
            model_prefix=f"{folder}/spiece",
            vocab_size=pieces,
            hard_vocab_limit=False,
            pad_id=0,
            eos_id=1,
            unk_id=2,
            bos_id=-1,
            num_threads=1,
            minloglevel=2,
            **({} if released_table else {"normalization_rule_tsv": str(rules)}),
        )
        T5Tokenizer(f"{folder}/spiece.model", extra_ids=4, legacy=True).save_pretrained(f"{folder}/slow")
        tokenizer = T5TokenizerFast.from_pretrained(f"{folder}/slow")
    return tokenizer


def randomise(module: Any) -> None:
    """Gives every layer a gain near one. The library's own start is so faint that faults would hide in it."""
    for name, weight in module.named_parameters():
        if name.endswith(("weight_g", "original0")):
            weight.data.uniform_(0.8, 1.4)
        elif weight.ndim == 1:
            weight.data.normal_(1.0 if name.endswith("norm.weight") else 0.0, 0.1)
        elif any(part in name for part in ("embed_tokens", "shared", "relative_attention_bias")):
            weight.data.normal_()
        elif name.endswith("SelfAttention.q.weight"):
            # T5 does not scale its attention scores.
            weight.data.normal_(0, 1 / weight.shape[1] ** 0.75)
        else:
            weight.data.normal_(0, 1 / math.sqrt(weight[0].numel()))


def probe_sound(channels: int, samples: int) -> Tensor:
    """Swelling chirps with a little noise, [channels, samples]."""
    time = torch.arange(samples) / samples
    noise = torch.randn(channels, samples, generator=torch.Generator().manual_seed(1))
    pitch = torch.arange(1, channels + 1)[:, None] * samples / 12
    return 0.6 * torch.sin(pitch * time * (1 + time)) * torch.sin(9 * time) + 0.1 * noise


def fit_codec(codec: Any) -> None:
    """Takes the codebooks from real residuals, so that codes vary, and brings the output within ±1."""
    size, hop = codec.config.codebook_size, math.prod(codec.config.upsampling_ratios)
    residual = codec.encoder(probe_sound(1, 64 * hop)[None])[0].T
    for layer in codec.quantizer.layers:
        book = layer.codebook
        book.embed.copy_(residual.mean(0) + torch.randn(size, residual.shape[1]) * residual.std(0))
        book.embed_avg.copy_(book.embed)
        residual = residual - book.decode(book.quantize(residual))
    codes = torch.randint(size, (len(codec.quantizer.layers), 32))
    last = codec.decoder.layers[-1].conv
    last.bias.data.zero_()
    last.parametrizations.weight.original0.data *= 0.5 / decode(codec, codes).abs().max()


def build_codec(config: dict[str, Any]) -> Any:
    codec = EncodecModel(EncodecConfig(**config)).eval()
    randomise(codec)
    fit_codec(codec)
    return codec


def build(text: dict[str, Any], codec: dict[str, Any], decoder: dict[str, Any], seed: int) -> Any:
    """The seed is the decoder's alone: models that differ only there share their other parts."""
    size = decoder["vocab_size"]
    special = {"pad_token_id": size, "bos_token_id": size, "decoder_start_token_id": size}
    config = MusicgenConfig(
        text_encoder=T5Config(**text).to_dict(),
        audio_encoder=EncodecConfig(**codec).to_dict(),
        decoder=MusicgenDecoderConfig(**decoder, **special).to_dict(),
    )
    model = MusicgenForConditionalGeneration(config).eval()
    torch.manual_seed(0)
    for part in (model.text_encoder, model.audio_encoder):
        randomise(part)
    fit_codec(model.audio_encoder)
    torch.manual_seed(seed)
    for part in (model.enc_to_dec_proj, model.decoder):
        randomise(part)
    model.generation_config.update(**special, max_length=1500, do_sample=True, guidance_scale=GUIDANCE)
    return model


def decode(codec: Any, codes: Tensor, channels: int = 1) -> Tensor:
    """[streams, frames] to [channels, samples]. The channels' streams alternate."""
    sides = torch.stack([codes[side::channels] for side in range(channels)])
    audio: Tensor = codec.decode(sides[None], [None]).audio_values[:, 0]
    return audio


def encode(codec: Any, audio: Tensor) -> Tensor:
    """[channels, samples] to [streams, frames]."""
    codes: Tensor = codec.encode(audio[:, None], bandwidth=codec.config.target_bandwidths[-1]).audio_codes[0]
    return codes.transpose(0, 1).flatten(0, 1)


def delays(model: Any) -> list[int]:
    config = model.config.decoder
    return [stream // config.audio_channels for stream in range(config.num_codebooks)]


def delayed(model: Any, codes: Tensor) -> Tensor:
    """The columns that the decoder reads while it writes `codes`, [streams, frames + 3]."""
    frames, lags = codes.shape[1], delays(model)
    columns = torch.full((len(lags), frames + lags[-1] + 1), model.generation_config.pad_token_id)
    for stream, lag in enumerate(lags):
        columns[stream, lag + 1 : lag + 1 + frames] = codes[stream]
    return columns[:, :-1]


def logits(model: Any, ids: Tensor | None, columns: Tensor) -> Tensor:
    """One pass with no cache, [columns, streams, codebook size]. Without ids it is unconditional."""
    if ids is None:
        blank = model.get_unconditional_inputs()
        text = {"encoder_outputs": blank.encoder_outputs, "attention_mask": blank.attention_mask}
    else:
        text = {"input_ids": ids, "attention_mask": torch.ones_like(ids)}
    scores: Tensor = model(**text, decoder_input_ids=columns, use_cache=False).logits
    return scores.transpose(0, 1)


def guided(model: Any, ids: Tensor, against: Tensor | None, codes: Tensor, scale: float) -> Tensor:
    """The scores from which each of `codes` is chosen, [streams, frames, codebook size]."""
    columns = delayed(model, codes)
    base = logits(model, against, columns)
    scores = base + scale * (logits(model, ids, columns) - base)
    return torch.stack([scores[lag : lag + codes.shape[1], at] for at, lag in enumerate(delays(model))])


def generate(model: Any, ids: Tensor, frames: int, scale: float, start: Tensor | None = None) -> Tensor:
    """The greedy codes of the library's own `generate`, [streams, frames], caught on their way to the codec."""
    seen: list[Tensor] = []
    original = model.audio_encoder.decode

    def catch(codes: Tensor, **options: Any) -> Any:
        seen.append(codes[0, 0])
        return original(codes, **options)

    model.audio_encoder.decode = catch
    model.generate(
        input_ids=ids,
        attention_mask=torch.ones_like(ids),
        do_sample=False,
        guidance_scale=scale,
        max_length=frames + delays(model)[-1] + 1,
        **({} if start is None else {"input_values": start[None]}),
    )
    del model.audio_encoder.decode
    return torch.stack(seen, 1).flatten(0, 1)


def generate_against(model: Any, ids: Tensor, against: Tensor, frames: int) -> Tensor:
    """Greedy codes with a negative prompt, which `generate` lacks. Each pass settles one more column."""
    codes = torch.zeros(len(delays(model)), frames, dtype=torch.long)
    for _ in range(frames + delays(model)[-1]):
        codes = guided(model, ids, against, codes, GUIDANCE).argmax(-1)
    return codes


def margin(scores: Tensor, codes: Tensor) -> float:
    """How near the closest choice was. Fails unless stepping with a cache agrees with the whole pass."""
    best = scores.topk(2)
    assert torch.equal(best.indices[..., 0], codes), "generate() disagrees with a pass without a cache"
    return float((best.values[..., 0] - best.values[..., 1]).min())


def reference(model: Any, tokenizer: Any, frames: int) -> tuple[dict[str, Tensor], float]:
    """What the stages and a greedy run give for PROMPT, and the narrowest margin of that run."""
    ids = tokenizer(PROMPT, return_tensors="pt").input_ids
    codec, channels = model.audio_encoder, model.config.decoder.audio_channels
    codes = generate(model, ids, frames, GUIDANCE)
    # Not a whole number of frames, so that the encoder must pad.
    sound = probe_sound(channels, 10 * math.prod(codec.config.upsampling_ratios) - 37)
    expected = {
        "ids": ids[0],
        "textStates": model.text_encoder(input_ids=ids).last_hidden_state[0],
        "codes": codes,
        "audio": decode(codec, codes, channels),
        "sound": sound,
        "soundCodes": encode(codec, sound),
    }
    return expected, margin(guided(model, ids, None, codes, GUIDANCE), codes)


def storable(tensors: dict[str, Tensor]) -> dict[str, Tensor]:
    return {name: (x if x.is_floating_point() else x.int()).contiguous() for name, x in tensors.items()}
