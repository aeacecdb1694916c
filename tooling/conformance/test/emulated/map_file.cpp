// An addon whose one export maps a file as an ArrayBuffer that other processes share.
#include <node_api.h>
#include <sys/mman.h>
#include <unistd.h>

static napi_value mapFile(napi_env env, napi_callback_info info) {
  napi_value argument, buffer;
  size_t count = 1;
  int file = -1;
  napi_get_cb_info(env, info, &count, &argument, nullptr, nullptr);
  napi_get_value_int32(env, argument, &file);
  size_t bytes = lseek(file, 0, SEEK_END);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  napi_create_external_arraybuffer(env, memory, bytes, nullptr, nullptr, &buffer);
  return buffer;
}

NAPI_MODULE_INIT() {
  napi_create_function(env, "mapFile", NAPI_AUTO_LENGTH, mapFile, nullptr, &exports);
  return exports;
}
