/** A GPU that computes nothing and holds no memory. It notes what it is asked, and fails when told to. */
export function fakeGpu({ memoryBytes = Infinity, info = { description: "Fake" } } = {}) {
  const log = { buffers: [], dispatches: [], shaders: [], submissions: 0, liveBytes: 0 };
  const scopes = [];
  let lose = (_message) => {};
  const pass = () => {
    let bindings = [];
    return {
      setPipeline() {},
      setBindGroup: (_, group) => (bindings = group),
      dispatchWorkgroups: (workgroups) => log.dispatches.push({ workgroups, bindings }),
      end() {},
    };
  };
  const device = {
    lost: new Promise((resolve) => (lose = (message) => resolve({ message }))),
    destroy() {},
    pushErrorScope: (kind) => scopes.push({ kind, error: null }),
    popErrorScope: async () => scopes.pop().error,
    createBuffer({ size }) {
      log.buffers.push(size);
      log.liveBytes += size;
      if (log.liveBytes > memoryBytes) for (const scope of scopes) scope.error = { message: scope.kind };
      const isValid = log.liveBytes <= memoryBytes;
      return {
        size,
        mapAsync: () => (isValid ? Promise.resolve() : Promise.reject(new Error("The buffer is invalid."))),
        getMappedRange: (_, bytes) => new ArrayBuffer(bytes),
        unmap() {},
        destroy: () => (log.liveBytes -= size),
      };
    },
    createBindGroupLayout: ({ entries }) => entries,
    createPipelineLayout() {},
    createShaderModule: ({ code }) => log.shaders.push(code),
    createComputePipeline() {},
    createBindGroup: ({ layout, entries }) =>
      entries.slice(1).map(({ resource, binding }) => ({ ...resource, type: layout[binding].buffer.type })),
    createCommandEncoder: () => ({ beginComputePass: pass, copyBufferToBuffer() {}, finish() {} }),
    queue: { writeBuffer() {}, submit: () => log.submissions++ },
  };
  const gpu = { requestAdapter: async () => ({ info, requestDevice: async () => device }) };
  return { gpu, log, lose };
}
