// Writes key events to standard output, each stamped as it is written: presses and releases in turn.
// The arguments are pairs: how many presses, and the microseconds from one event to the next.
#include <linux/input.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static void send_key(int code, int value) {
  struct input_event frame[] = {{.type = EV_MSC, .code = MSC_SCAN}, {.type = EV_KEY, .code = code, .value = value}, {.type = EV_SYN}};
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  for (int index = 0; index < 3; index++) {
    frame[index].input_event_sec = now.tv_sec;
    frame[index].input_event_usec = now.tv_nsec / 1000;
  }
  if (write(1, frame, sizeof frame) < 0) exit(1);
}

int main(int argc, char **argv) {
  for (int pair = 1; pair + 1 < argc; pair += 2) {
    // Time for the reader to start, or to fall idle.
    sleep(1);
    for (int index = 0; index < 2 * atoi(argv[pair]); index++) {
      usleep(atoi(argv[pair + 1]));
      send_key(KEY_Q + index / 2 % 8, index % 2 == 0);
    }
  }
}
