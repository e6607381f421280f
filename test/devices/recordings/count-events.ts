// A program for tests: reads the paths it is given, and prints the count of events and its own peak memory.
import { readRecording } from "../../../devices/recordings/read";

let events = 0;
let warnings = 0;
let peakBytes = 0;
for await (const item of readRecording(process.argv.slice(2))) {
  if (item.kind === "events") events += item.records.length;
  if (item.kind === "warning") warnings++;
  peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
}
console.log(JSON.stringify({ events, warnings, peakBytes }));
