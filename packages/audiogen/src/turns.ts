const TURN_MILLISECONDS = 30;

/**
 * What a long loop awaits between steps. Now and then it gives the event loop a turn, without which no abort,
 * text or keystroke could arrive; and it throws once `signal` is aborted.
 */
export function turnTaker(signal: AbortSignal | undefined): () => Promise<void> {
  let lastTurn = Date.now();
  return async () => {
    if (Date.now() - lastTurn > TURN_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastTurn = Date.now();
    }
    signal?.throwIfAborted();
  };
}
