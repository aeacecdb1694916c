import type { Player } from "./use-player.ts";

const DIRECTIONS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};

/** Arrows move by a twentieth of the recording, up to five seconds. Space plays and pauses. */
export function seekByKey(player: Player, event: KeyboardEvent): void {
  if (event.altKey || event.metaKey) return;
  if (event.key === " ") player.toggle();
  else if (event.key in DIRECTIONS)
    player.seek(player.position + DIRECTIONS[event.key] * Math.min(player.duration / 20, 5));
  else return;
  event.preventDefault();
}

/** For a click on something whose width stands for the whole recording. */
export function seekByPointer(player: Player, { currentTarget, clientX }: MouseEvent): void {
  const { left, width } = (currentTarget as Element).getBoundingClientRect();
  player.seek(((clientX - left) / width) * player.duration);
}
