#!/usr/bin/env node
/** Starts the command. From Node 22 on, its compiled code is kept between runs, which shortens every later start. */
import module from 'node:module';

(module as { enableCompileCache?: () => void }).enableCompileCache?.();
await import('./program');
