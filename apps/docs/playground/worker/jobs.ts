/** Each job's code is fetched when it is first needed. The page takes its types from here. */
export const jobs = {
  probe: async () => (await import("./backends.ts")).probeBackends,
  speak: async () => (await import("./speak.ts")).speak,
  generate: async () => (await import("./generate.ts")).generate,
  denoise: async () => (await import("./denoise.ts")).denoise,
  scan: async () => (await import("./detect.ts")).scan,
  tabulate: async () => (await import("./detect.ts")).tabulate,
  noisySpeech: async () => (await import("./example-speech.ts")).noisySpeech,
  imitations: async () => (await import("./example-scene.ts")).imitations,
  encode: async () => (await import("./recording.ts")).encode,
  benchmark: async () => (await import("./benchmark.ts")).benchmark,
};
