// The C baseline: poll, batched read, and libxkbcommon for each key. It reads standard input.
// With the argument "delay" it also prints each press's delay in microseconds.
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <xkbcommon/xkbcommon.h>

static struct input_event records[4096];
static double delays[1 << 16];

int main(int argc, char **argv) {
  int is_timed = argc > 1 && strcmp(argv[1], "delay") == 0;
  struct xkb_rule_names names = {.layout = "de"};
  struct xkb_state *state = xkb_state_new(xkb_keymap_new_from_names(xkb_context_new(0), &names, 0));
  struct pollfd input = {.fd = 0, .events = POLLIN};
  long presses = 0;
  size_t held = 0;
  for (ssize_t count; poll(&input, 1, -1) > 0 && (count = read(0, (char *)records + held, sizeof records - held)) > 0;) {
    held += count;
    size_t whole = held / sizeof *records;
    for (struct input_event *record = records; record < records + whole; record++) {
      if (record->type != EV_KEY) continue;
      xkb_keysym_t symbol = xkb_state_key_get_one_sym(state, record->code + 8);
      xkb_state_update_key(state, record->code + 8, record->value ? XKB_KEY_DOWN : XKB_KEY_UP);
      if (record->value != 1 || symbol == XKB_KEY_NoSymbol) continue;
      if (is_timed && presses < 1 << 16) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        delays[presses] = (now.tv_sec - record->input_event_sec) * 1e6 + now.tv_nsec / 1e3 - record->input_event_usec;
      }
      presses++;
    }
    held -= whole * sizeof *records;
    memmove(records, records + whole, held);
  }
  printf("{\"presses\":%ld,\"delays\":[", presses);
  for (long index = 0; is_timed && index < presses; index++) printf("%s%.1f", index ? "," : "", delays[index]);
  puts("]}");
}
