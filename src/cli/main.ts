#!/usr/bin/env -S bun --no-env-file
import { runCommandLine } from "./run-command-line";

void runCommandLine(process.argv.slice(2));
