import type { Audio } from "@melisma/audio";
import { onScopeDispose, shallowReactive } from "vue";
import { secondsOf } from "./format.ts";
import { Playback } from "./playback.ts";

export interface Player {
  isPlaying: boolean;
  /** In seconds. */
  position: number;
  duration: number;
  /** Which of the loaded recordings is heard. */
  track: number;
  /** Takes versions of one recording, or none. It stops, and goes to the start. */
  load(recordings: readonly Audio[]): void;
  /** Some browsers play sound that arrives later only if this was called during the click that asked for it. */
  prepare(sampleRate: number): void;
  /** Empties it, and plays what `append` brings until `finish`. */
  expect(): void;
  append(audio: Audio): void;
  finish(): void;
  play(fromSeconds?: number, untilSeconds?: number): void;
  pause(): void;
  toggle(): void;
  seek(seconds: number): void;
  select(track: number): void;
}

const TICK_MILLISECONDS = 30;

export function usePlayer(): Player {
  let tracks: Audio[][] = [];
  let isGrowing = false;
  let context: AudioContext | undefined;
  let playback: Playback | undefined;
  let timer: ReturnType<typeof setInterval> | undefined;

  function contextAt(sampleRate: number): AudioContext {
    if (context?.sampleRate !== sampleRate) {
      void context?.close();
      context = new AudioContext({ sampleRate });
    }
    void context.resume().catch(() => {});
    return context;
  }

  function tick(): void {
    if (!playback) return;
    playback.feed();
    player.position = playback.seconds;
    if (playback.isDrained && !isGrowing) player.pause();
  }

  const player: Player = shallowReactive({
    isPlaying: false,
    position: 0,
    duration: 0,
    track: 0,
    load(recordings) {
      player.pause();
      tracks = recordings.map((audio) => [audio]);
      isGrowing = false;
      player.position = 0;
      player.duration = recordings.length > 0 ? secondsOf(recordings[0]) : 0;
    },
    prepare: contextAt,
    expect() {
      player.load([]);
      tracks = [[]];
      isGrowing = true;
    },
    append(audio) {
      player.duration += secondsOf(audio);
      if (tracks[0].push(audio) === 1) player.play(0);
    },
    finish() {
      isGrowing = false;
    },
    play(fromSeconds, untilSeconds = Infinity) {
      player.pause();
      const track = tracks[player.track];
      if (!track?.length) return;
      const hasEnded = !isGrowing && player.position > player.duration - 0.01;
      player.position = fromSeconds ?? (hasEnded ? 0 : player.position);
      playback = new Playback(contextAt(track[0].sampleRate), track, player.position, untilSeconds);
      timer = setInterval(tick, TICK_MILLISECONDS);
      player.isPlaying = true;
    },
    pause() {
      if (!playback) return;
      clearInterval(timer);
      playback.stop();
      player.position = playback.seconds;
      player.isPlaying = false;
      playback = undefined;
    },
    toggle: () => (player.isPlaying ? player.pause() : player.play()),
    seek(seconds) {
      const within = Math.min(Math.max(seconds, 0), player.duration);
      if (player.isPlaying) player.play(within);
      else player.position = within;
    },
    select(track) {
      player.track = track;
      playback?.switchTo(tracks[track]);
    },
  });
  onScopeDispose(() => {
    player.pause();
    void context?.close();
  });
  return player;
}
