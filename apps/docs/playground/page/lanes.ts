import type { SoundEvent } from "@melisma/detect";

export interface Lane {
  readonly label: string;
  readonly events: readonly SoundEvent[];
}

/** A lane for each label that was heard, in the order of their first events. */
export function lanesOf(events: readonly SoundEvent[]): Lane[] {
  const labels = new Set(events.map(({ label }) => label));
  return [...labels].map((label) => ({ label, events: events.filter((event) => event.label === label) }));
}

/** By the label's place among the model's, so that it stays as the threshold moves. The golden angle parts neighbours. */
export function hueOf(label: string, labels: readonly string[]): number {
  return Math.round(20 + labels.indexOf(label) * 137.5) % 360;
}

/** A lane is one stop for the Tab key, however many events it has. These keys move within it. */
export function moveAlongLane(event: KeyboardEvent): void {
  const focused = event.target as Element;
  const targets: Record<string, Element | null | undefined> = {
    ArrowLeft: focused.previousElementSibling,
    ArrowRight: focused.nextElementSibling,
    Home: focused.parentElement?.firstElementChild,
    End: focused.parentElement?.lastElementChild,
  };
  const target = targets[event.key];
  if (!(target instanceof HTMLElement)) return;
  event.preventDefault();
  target.focus();
}
