// Linear discriminant analysis: the directions in which speakers differ most, against how much each one varies.
import { scope, type Tensor, tensor } from "@melisma/tensor";
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";

/** Added to the variances, as a share of their median, since there are few speakers for so many dimensions. */
const RIDGE = 0.02;

function covariance(rows: Tensor): Matrix {
  const size = rows.dim(1);
  return Matrix.from1DArray(
    size,
    size,
    scope(() => rows.transpose().matmul(rows).div(rows.dim(0)).dataSync()),
  );
}

/** `means` is [speakers, n] and `residuals` is [examples, n], both centred. Gives [size, n]. */
export function discriminant(means: Tensor, residuals: Tensor, size: number): Tensor {
  const within = covariance(residuals);
  const median = within.diag().sort((a, b) => a - b)[within.rows >> 1];
  within
    .add(within.transpose())
    .div(2)
    .add(Matrix.eye(within.rows).mul(RIDGE * median));
  const whitening = inverse(new CholeskyDecomposition(within).lowerTriangularMatrix);
  const between = whitening.mmul(covariance(means)).mmul(whitening.transpose());
  // The eigenvalues come in rising order.
  const directions = new EigenvalueDecomposition(between, {
    assumeSymmetric: true,
  }).eigenvectorMatrix.transpose();
  const strongest = directions.flipColumns().subMatrix(0, size - 1, 0, within.rows - 1);
  return tensor(strongest.mmul(whitening).to2DArray(), means);
}
