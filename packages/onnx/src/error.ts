/** An ONNX file cannot be read, is of another layout, or failed to run. The message starts with its name. */
export class OnnxError extends Error {
  override readonly name = "OnnxError";

  constructor(file: string, problem: string, options?: ErrorOptions) {
    super(`${file}: ${problem}`, options);
  }
}
