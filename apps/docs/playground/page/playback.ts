import type { Audio } from "@melisma/audio";

/** Pieces of one recording, end to end. It may still be growing. */
export type Track = readonly Audio[];

interface Scheduled {
  readonly node: AudioBufferSourceNode;
  /** In frames: when it starts on the context's clock, and which part of the track it is. */
  readonly at: number;
  readonly from: number;
  readonly length: number;
}

/** Time for the audio thread to hear of a change. */
const LEAD_SECONDS = 0.04;
/** More than the second to which a hidden tab's timers are slowed. */
const AHEAD_SECONDS = 2;
const PIECE_SECONDS = 0.5;

function channelsAt(track: Track, from: number, most: number): Float32Array[] | undefined {
  let start = from;
  for (const { channels } of track) {
    if (start < channels[0].length) return channels.map((samples) => samples.subarray(start, start + most));
    start -= channels[0].length;
  }
  return undefined;
}

/**
 * One run of sound from a place in a track. It hands Web Audio only the next moments, so that long recordings are
 * not copied. The context has the track's rate, so the pieces join to the sample.
 */
export class Playback {
  readonly #context: BaseAudioContext;
  readonly #until: number;
  #track: Track;
  #scheduled: Scheduled[] = [];
  #nextFrame: number;
  #nextAt = 0;

  constructor(context: BaseAudioContext, track: Track, fromSeconds: number, untilSeconds: number) {
    this.#context = context;
    this.#track = track;
    this.#nextFrame = this.#frames(fromSeconds);
    this.#until = this.#frames(untilSeconds);
    this.feed();
  }

  get seconds(): number {
    return this.#frameAt(this.#frames(this.#context.currentTime)) / this.#context.sampleRate;
  }

  /** Whether all that it has been given has been heard. */
  get isDrained(): boolean {
    return this.#frames(this.#context.currentTime) >= this.#nextAt;
  }

  /** Call this several times a second. */
  feed(): void {
    const context = this.#context;
    const now = this.#frames(context.currentTime);
    this.#scheduled = this.#scheduled.filter(({ at, length }) => at + length > now);
    while (this.#nextAt < now + this.#frames(AHEAD_SECONDS) && this.#nextFrame < this.#until) {
      const most = Math.min(this.#frames(PIECE_SECONDS), this.#until - this.#nextFrame);
      const channels = channelsAt(this.#track, this.#nextFrame, most);
      if (!channels) return;
      const { length } = channels[0];
      const buffer = context.createBuffer(channels.length, length, context.sampleRate);
      for (const [index, samples] of channels.entries()) buffer.getChannelData(index).set(samples);
      const node = new AudioBufferSourceNode(context, { buffer });
      const at = this.#nextAt > now ? this.#nextAt : now + this.#frames(LEAD_SECONDS);
      node.connect(context.destination);
      node.start(at / context.sampleRate);
      this.#scheduled.push({ node, at, from: this.#nextFrame, length });
      this.#nextAt = at + length;
      this.#nextFrame += length;
    }
  }

  /** Goes on from the same sample of another track, without a gap. */
  switchTo(track: Track): void {
    const at = this.#frames(this.#context.currentTime + LEAD_SECONDS);
    this.#nextFrame = this.#frameAt(at);
    this.#nextAt = at;
    this.#track = track;
    for (const { node } of this.#scheduled) node.stop(at / this.#context.sampleRate);
    this.#scheduled = this.#scheduled
      .filter((piece) => piece.at < at)
      .map((piece) => ({ ...piece, length: Math.min(piece.length, at - piece.at) }));
    this.feed();
  }

  stop(): void {
    for (const { node } of this.#scheduled) node.stop();
  }

  #frames(seconds: number): number {
    return Math.round(seconds * this.#context.sampleRate);
  }

  #frameAt(time: number): number {
    const piece = this.#scheduled.find(({ at, length }) => at + length > time);
    return piece ? piece.from + Math.max(time - piece.at, 0) : this.#nextFrame;
  }
}
