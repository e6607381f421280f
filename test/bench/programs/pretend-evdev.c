// Preloaded into triggerhappy, so that it takes a file for a device that has keys.
#include <linux/input.h>
#include <stdarg.h>

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  if (_IOC_NR(request) == _IOC_NR(EVIOCGBIT(0, 0))) *va_arg(rest, unsigned long *) = 1 << EV_KEY;
  va_end(rest);
  return sizeof(unsigned long);
}
