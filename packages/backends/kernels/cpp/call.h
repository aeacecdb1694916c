// One call from the driver: its arguments, and the threads that may share the work.
#pragma once
#include "thread_pool.h"
#include "vector.h"

namespace {

/** What a kernel returns. The driver checks all that it can see; the last two depend on the contents of a view. */
enum Status { DONE, NEEDS_SCRATCH, INDEX_OUT_OF_RANGE, BAD_BANDS };

/** What comes before a kernel's own arguments. */
struct Header {
  double kernel, scratchAddress, scratchFloats;
};

/** Working memory for one call: a part for all threads, then one of equal size for each. */
struct Scratch {
  float* shared;
  Index sharedFloats, threadFloats;
  explicit operator bool() const { return shared; }
  float* of(Index thread) const { return shared + sharedFloats + thread * threadFloats; }
};

/** Converts to whatever type the receiver declares. */
struct Argument {
  double value;
  template <class T> operator T*() const { return (T*)(__UINTPTR_TYPE__)value; }
  operator Index() const { return Index(value); }
  float number() const { return float(value); }
};

/** Work below this many cycles stays on the calling thread, where its data already is. */
constexpr float SHARING_CYCLES = 40000;

struct Call {
  Header& header;
  /** In the order in which the driver wrote them. */
  const double* arguments;
  ThreadPool& pool;

  Argument next() { return {*arguments++}; }
  float number() { return next().number(); }

  /** On failure the kernel returns NEEDS_SCRATCH, before it writes anything; the driver allocates and calls again. */
  NOINLINE Scratch reserve(double perThread, double shared = 0) {
    double needed = shared + 16 + (perThread + 16) * greater(pool.threads, 1);
    if (needed > header.scratchFloats) return header.scratchFloats = needed, Scratch{};
    return {Argument{header.scratchAddress}, roundUp(Index(shared), 16), roundUp(Index(perThread), 16)};
  }

  Index threadsFor([[maybe_unused]] float cycles) const {
#if MELISMA_THREADS
    return Index(lesser(float(pool.threads), 1 + cycles / SHARING_CYCLES));
#else
    return 1;
#endif
  }

  /** Calls `body(begin, end, thread)` on ranges that cover 0…count. */
  template <class Body> INLINE void share(Index count, float cyclesEach, const Body& body) const {
    struct Job {
      const Body& body;
      Index count, tasks;
      NOINLINE static void run(const void* closure, int task, int thread) {
        auto [body, count, tasks] = *(const Job*)closure;
        body(Index((long long)count * task / tasks), Index((long long)count * (task + 1) / tasks), Index(thread));
      }
    };
    Index threads = threadsFor(float(count) * cyclesEach);
    Job job{body, count, threads > 1 ? lesser(count, threads * 4) : 1};
    if (job.tasks <= 1) return Job::run(&job, 0, 0);
#if MELISMA_THREADS
    pool.taskCount = int(job.tasks), pool.run = Job::run, pool.closure = &job;
    runJob(pool);
#endif
  }
};

/** A view whose last axis has stride 1. */
struct Rows {
  float* start;
  Index stride;
  explicit Rows(Call& call) : start(call.next()), stride(call.next()) {}
  float* operator[](Index row) const { return start + row * stride; }
};

}  // namespace
