import { setDefaultTimeout } from "bun:test";

// No test judges speed, and many start processes on a machine that may be busy.
setDefaultTimeout(120_000);
