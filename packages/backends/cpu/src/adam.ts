import { type AdamStep, sizeOf, type View } from "@melisma/tensor/backend";
import { dense } from "./memory.ts";

export function adam(parameter: View, mean: View, variance: View, gradient: View, step: AdamStep): void {
  const { stepSize, beta1, beta2, varianceCorrection, epsilon, decay } = step;
  const size = sizeOf(parameter.shape);
  const [values, means, variances, gradients] = [parameter, mean, variance, gradient].map((view) =>
    dense(view, sizeOf(view.shape) === size ? view.shape : parameter.shape),
  );
  for (let i = 0; i < size; i++) {
    means[i] = beta1 * means[i] + (1 - beta1) * gradients[i];
    variances[i] = beta2 * variances[i] + (1 - beta2) * gradients[i] ** 2;
    const deviation = Math.sqrt(variances[i]) * varianceCorrection + epsilon;
    values[i] = decay * values[i] - (stepSize * means[i]) / deviation;
  }
}
