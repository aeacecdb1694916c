packages:
  - packages/*
  - packages/backends/*
  - packages/models/*
  - apps/*
  - tooling/*

# No dependency may run an install script; these work without theirs.
ignoredBuiltDependencies:
  - esbuild
  - onnxruntime-node
  - protobufjs

# .npmrc silences npm; pnpm should still speak.
loglevel: info
