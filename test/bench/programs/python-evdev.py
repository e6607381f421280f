"""Counts the key presses on standard input with python-evdev, which does not translate them."""
from evdev import ecodes
from evdev.eventio import EventIO

# InputDevice is this class with the ioctls that a file cannot answer.
device = EventIO()
device.fd = 0
presses = 0
while True:
    event = None
    for event in device.read():
        if event.type == ecodes.EV_KEY and event.value == 1:
            presses += 1
    if event is None:
        break
print('{"presses":%d}' % presses)
