#!/usr/bin/env bun
import { runCommandLine } from "./run-command-line";

void runCommandLine(process.argv.slice(2));
