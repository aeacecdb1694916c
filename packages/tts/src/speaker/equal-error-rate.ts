/**
 * The share of same-speaker pairs that are rejected, at the threshold where as many other pairs are accepted.
 * `speakers` holds each speaker's embeddings, of length 1.
 */
export function equalErrorRate(speakers: readonly (readonly Float32Array[])[]): number {
  const all = speakers.flatMap((embeddings, speaker) =>
    embeddings.map((embedding) => ({ embedding, speaker })),
  );
  const pairs = all.flatMap((a, index) =>
    all.slice(0, index).map((b) => ({
      same: a.speaker === b.speaker,
      score: a.embedding.reduce((sum, value, i) => sum + value * b.embedding[i], 0),
    })),
  );
  const targets = pairs.filter(({ same }) => same).length;
  let [rejected, accepted] = [1, 0];
  for (const { same } of pairs.sort((a, b) => b.score - a.score)) {
    if (accepted >= rejected - 1e-9) break;
    if (same) rejected -= 1 / targets;
    else accepted += 1 / (pairs.length - targets);
  }
  return Math.abs(rejected + accepted) / 2;
}
