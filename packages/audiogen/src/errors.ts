/** The prompt holds nothing that the model was trained on. */
export class UnknownPromptError extends RangeError {
  override readonly name = "UnknownPromptError";
  readonly prompt: string;
  /** What the model can make, each as a phrase that works as a prompt. */
  readonly sounds: readonly string[];

  constructor(prompt: string, sounds: readonly string[]) {
    const shown = JSON.stringify(prompt.length > 200 ? `${prompt.slice(0, 200)}…` : prompt);
    super(`This model knows nothing in ${shown}; it can make: ${sounds.join(", ")}.`);
    this.prompt = prompt;
    this.sounds = sounds;
  }
}

/** Runs one stage. A runtime may throw anything, even a bare number; this makes it an error that names the stage. */
export async function inStage<Result>(
  stage: string,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    signal?.throwIfAborted();
    const reason = cause instanceof Error ? cause.message : `its runtime threw ${String(cause)}.`;
    throw new Error(`${stage} failed: ${reason}`, { cause });
  }
}
