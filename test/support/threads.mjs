// Lets worker threads load TypeScript too: on Node 20, tsx registers itself in the main thread only.
import { isMainThread } from 'node:worker_threads';
import { register } from 'tsx/esm/api';

if (!isMainThread) register();
