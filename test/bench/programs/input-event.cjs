// Counts the key presses in a file with npm's input-event, which does not translate them.
const InputEvent = require("input-event");

// It loses events unless each read holds whole records from one second. The stream has 30,000 to a second.
const options = { flags: "r", encoding: null, highWaterMark: 24 * 3000 };
const keyboard = new InputEvent.Keyboard(process.argv[2], options);
let presses = 0;
keyboard.on("keypress", () => presses++);
process.on("exit", () => console.log(JSON.stringify({ presses })));
