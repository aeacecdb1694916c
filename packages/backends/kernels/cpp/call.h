// One call from the driver: its arguments, and the threads that may share the work.
#pragma once
#include "thread_pool.h"
#include "vector.h"

namespace {

/** What a kernel returns. The driver checks all that it can see; these depend on the contents of a view. */
enum Status { DONE, INDEX_OUT_OF_RANGE, BAD_BANDS };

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
  /** In the order in which the driver wrote them. */
  const double* arguments;
  ThreadPool& pool;

  Argument next() { return {*arguments++}; }
  float number() { return next().number(); }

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

/** Memory from the driver, of the same size for each thread. */
struct Scratch {
  float* start;
  Index perThread;
  explicit Scratch(Call& call) : start(call.next()), perThread(call.next()) {}
  float* of(Index thread) const { return start + thread * perThread; }
};

/** A view whose last axis has stride 1. */
struct Rows {
  float* start;
  Index stride;
  explicit Rows(Call& call) : start(call.next()), stride(call.next()) {}
  float* operator[](Index row) const { return start + row * stride; }
};

}  // namespace
