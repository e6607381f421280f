// Counts the key presses in a file with npm's input-event, which does not translate them.
const InputEvent = require("input-event");

// Whole records, as a device gives them: it cannot join one that is split between two reads.
const options = { flags: "r", encoding: null, highWaterMark: 24 * 4096 };
const keyboard = new InputEvent.Keyboard(process.argv[2], options);
let presses = 0;
keyboard.on("keypress", () => presses++);
process.on("exit", () => console.log(JSON.stringify({ presses })));
