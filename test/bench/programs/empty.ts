// What Bun costs by itself. With an argument it stays, as a daemon would.
console.log('{"type":"ready"}');
if (process.argv[2]) setTimeout(() => {}, 2 ** 31 - 1);
