// The kernels in a process of their own, which may be an emulated one. It maps the file that holds the heap, prints
// the address, and then runs the call at the start of that file once for each byte on standard input.
#include <fcntl.h>
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "engine.h"

Entry runUnderTest;

/** The start of the file, as remote-host.js writes it. */
struct Mailbox {
  double arguments[64], changeCount;
  /** Ranges of the file that the kernels may or may not touch from now on. Only a sanitized build heeds them. */
  struct {
    double start, bytes, isOpen;
  } changes[1024];
};

int main(int, char** arguments) {
  int file = open(arguments[2], O_RDWR);
  char* memory = (char*)mmap(nullptr, lseek(file, 0, SEEK_END), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (memory == MAP_FAILED) return 1;
  Mailbox& mailbox = *(Mailbox*)memory;
  Engine engine(runUnderTest, atoi(arguments[1]));
  double answer = double(uintptr_t(memory));
  for (char signal; write(1, &answer, sizeof answer) > 0 && ::read(0, &signal, 1) > 0;) {
    for (int i = 0; i < mailbox.changeCount; i++) {
      auto [start, bytes, isOpen] = mailbox.changes[i];
      if (isOpen) ASAN_UNPOISON_MEMORY_REGION(memory + size_t(start), size_t(bytes));
      else ASAN_POISON_MEMORY_REGION(memory + size_t(start), size_t(bytes));
    }
    mailbox.changeCount = 0;
    if (signal == '!') answer = engine.call(mailbox.arguments);
  }
}
