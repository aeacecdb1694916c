/** An ONNX file cannot be read, is of another layout, or failed to run. The message starts with its name. */
export class OnnxError extends Error {
  override readonly name = "OnnxError";

  constructor(file: string, problem: string, options?: ErrorOptions) {
    // Names that are quoted from the file can be of any length.
    const brief = problem.length > 1800 ? `${problem.slice(0, 800)}…${problem.slice(-800)}` : problem;
    super(`${file}: ${brief}`, options);
  }
}
