import { type Backend, linear, noGrad, type Random, scope, tensor } from "@melisma/tensor";

/** Rows of `size` numbers, end to end. */
export interface Rows {
  readonly data: Float32Array;
  readonly size: number;
}

const ROWS_AT_ONCE = 4096;

/** For each row, the index of the nearest of `centroids` [count, size]. */
export async function nearest(
  { data, size }: Rows,
  centroids: Float32Array,
  backend: Backend,
): Promise<Int32Array> {
  const indices = new Int32Array(data.length / size);
  using weight = tensor(centroids, { backend, shape: [centroids.length / size, size] });
  using bias = scope(() => weight.square().sum(1).mul(-0.5));
  for (let first = 0; first < indices.length; first += ROWS_AT_ONCE) {
    const block = data.subarray(first * size, (first + ROWS_AT_ONCE) * size);
    const found = scope(() => {
      const rows = tensor(block, { backend, shape: [block.length / size, size] });
      return noGrad(() => linear(rows, weight, bias).argmax(1).data());
    });
    indices.set(await found, first);
  }
  return indices;
}

export interface KMeansOptions {
  readonly count: number;
  readonly iterations: number;
  readonly backend: Backend;
  readonly random: Random;
  afterIteration(): Promise<void>;
}

/** Centroids [count, size], by Lloyd's algorithm. The first is held at zero, which is silence. */
export async function kMeans(rows: Rows, options: KMeansOptions): Promise<Float32Array> {
  const { data, size } = rows;
  const { count, iterations, backend, random } = options;
  const centroids = new Float32Array(count * size);
  const members = new Int32Array(count);
  const restartUnused = (): void => {
    for (let index = 1; index < count; index++) {
      if (members[index] > 0) continue;
      const start = random.integer(data.length / size) * size;
      centroids.set(data.subarray(start, start + size), index * size);
    }
  };
  restartUnused();
  for (let iteration = 0; iteration < iterations; iteration++) {
    const indices = await nearest(rows, centroids, backend);
    centroids.fill(0);
    members.fill(0);
    for (const index of indices) members[index]++;
    indices.forEach((index, row) => {
      if (index === 0) return;
      const share = 1 / members[index];
      for (let i = 0; i < size; i++) centroids[index * size + i] += share * data[row * size + i];
    });
    restartUnused();
    await options.afterIteration();
  }
  return centroids;
}
