// The kernels in a process of their own, which may be an emulated one. It maps the file that holds the heap, prints
// the address, and then runs the call at the start of that file once for each byte on standard input.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

#include "engine.h"

Entry runUnderTest;

int main(int, char** arguments) {
  int file = open(arguments[1], O_RDWR);
  void* memory = mmap(nullptr, lseek(file, 0, SEEK_END), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (memory == MAP_FAILED) return 1;
  Engine engine(runUnderTest, 2);
  double answer = double(uintptr_t(memory));
  for (char signal; write(1, &answer, sizeof answer) > 0 && ::read(0, &signal, 1) > 0;) answer = engine.call((double*)memory);
}
