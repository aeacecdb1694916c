packages:
  - packages/*
  - packages/backends/*
  - packages/models/*
  - apps/*
  - tooling/*

# No dependency may run an install script; these work without theirs.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
  - onnxruntime-node
  - protobufjs
  - webgpu

# .npmrc silences npm; pnpm should still speak.
loglevel: info

# The benchmark times transformers.js on the very runtime that we use; two native ones cannot share a process.
overrides:
  "@huggingface/transformers>onnxruntime-node": ^1.31.1
  "@huggingface/transformers>onnxruntime-web": ^1.31.1
