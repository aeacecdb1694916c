import type { Speaker } from "../acoustic/acoustic-model.ts";
import { DEFAULT_PITCH_HZ } from "../acoustic/prosody.ts";
import { Tacotron2Voice } from "../acoustic/tacotron2-voice.ts";

/** The old speaker of the same id, or else the nearest in pitch. */
function nearestSpeaker(old: readonly Speaker[], { id, pitchHz = DEFAULT_PITCH_HZ }: Speaker): number {
  const distances = old.map((other) =>
    other.id === id ? -1 : Math.abs(Math.log((other.pitchHz ?? DEFAULT_PITCH_HZ) / pitchHz)),
  );
  return distances.indexOf(Math.min(...distances));
}

/**
 * A copy of a voice with other speakers, to be fine-tuned. The old ones are not kept, since training without
 * their recordings would spoil them.
 */
export async function withSpeakers(
  base: Tacotron2Voice,
  speakers: readonly Speaker[],
): Promise<Tacotron2Voice> {
  const { config, backend } = base.network;
  const { "speaker_embedding.weight": table, ...weights } = await base.network.stateDict();
  const { encoderDim } = config;
  const rows = new Float32Array(speakers.length * encoderDim);
  for (const [index, speaker] of speakers.entries()) {
    const start = nearestSpeaker(base.speakers, speaker) * encoderDim;
    if (table) rows.set(table.data.subarray(start, start + encoderDim), index * encoderDim);
  }
  weights["speaker_embedding.weight"] = { data: rows, shape: [speakers.length, encoderDim] };
  const voice = Tacotron2Voice.create({ ...config, speakers }, { backend });
  await voice.network.load(weights, { allowExtra: true });
  return voice;
}
