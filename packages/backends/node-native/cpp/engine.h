// One instruction set's kernels, with the threads that run them. Compiled for the baseline processor.
#pragma once
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "thread_pool.h"

using Entry = int(double* arguments, melisma::ThreadPool& threads);

struct InstructionSet {
  const char* name;
  Entry* entry;
};

#if defined(__x86_64__)
#include <xmmintrin.h>
Entry runAvx512, runAvx2;

/** Those that this processor runs, fastest first. */
inline std::vector<InstructionSet> availableInstructionSets() {
  std::vector<InstructionSet> sets;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return sets;
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) sets.push_back({"avx512", runAvx512});
  sets.push_back({"avx2", runAvx2});
  return sets;
}

/** While it lives, this thread rounds subnormal results to zero: on x86 each can cost a hundred cycles. */
struct FlushingSubnormals {
  unsigned saved = _mm_getcsr();
  FlushingSubnormals() { _mm_setcsr(saved | _MM_FLUSH_ZERO_ON); }
  ~FlushingSubnormals() { _mm_setcsr(saved); }
};
#else
Entry runNeon;
inline std::vector<InstructionSet> availableInstructionSets() { return {{"neon", runNeon}}; }
struct FlushingSubnormals {};
#endif

struct Engine : ThreadPool {
  Entry* entry;
  std::mutex mutex;
  std::condition_variable jobPosted;
  std::vector<std::thread> helpers;

  /** Where the system refuses a thread, the others take over its share. */
  Engine(Entry* kernels, int threadCount) : ThreadPool{}, entry(kernels) {
    threads = threadCount;
    try {
      for (int thread = 1; thread < threads; thread++)
        helpers.emplace_back([this, thread] {
          [[maybe_unused]] FlushingSubnormals flushing;
          serve(*this, thread);
        });
    } catch (const std::system_error&) {
    }
  }

  ~Engine() {
    stopServing(*this);
    for (std::thread& helper : helpers) helper.join();
  }

  int call(double* arguments) {
    [[maybe_unused]] FlushingSubnormals flushing;
    return entry(arguments, *this);
  }
};

void melisma::sleepWhileJobIs(ThreadPool& pool, int job) {
  Engine& engine = static_cast<Engine&>(pool);
  std::unique_lock lock(engine.mutex);
  engine.jobPosted.wait(lock, [&] { return read(pool.job) != job; });
}

void melisma::wakeSleepers(ThreadPool& pool) {
  Engine& engine = static_cast<Engine&>(pool);
  { std::lock_guard waitForThoseAboutToSleep(engine.mutex); }
  engine.jobPosted.notify_all();
}
