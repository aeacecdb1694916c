// The kernels as a WebAssembly module with no imports but its memory.
#include "kernels.h"

#define EXPORT(name) extern "C" __attribute__((export_name(name)))

namespace {
double arguments[64];  // MAX_ARGUMENTS in the driver.
ThreadPool threads;
}  // namespace

EXPORT("argumentAddress") double* argumentAddress() { return arguments; }
EXPORT("run") int run() { return runKernel(arguments, threads); }

#if MELISMA_THREADS
void melisma::sleepWhileJobIs(ThreadPool& pool, int job) { __builtin_wasm_memory_atomic_wait32(&pool.job.value, job, -1); }
void melisma::wakeSleepers(ThreadPool& pool) { __builtin_wasm_memory_atomic_notify(&pool.job.value, MAX_THREADS); }

EXPORT("setThreads") void setThreads(int count) { threads.threads = count; }
/** The caller has given this instance a stack of its own. */
EXPORT("serve") void serveThread(int thread) { serve(threads, thread); }
EXPORT("stop") void stop() { stopServing(threads); }
#endif
