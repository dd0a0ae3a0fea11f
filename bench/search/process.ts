/** Runs a Node program in a process of its own, and measures it. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export interface Command {
  readonly node: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** For its stdin. */
  readonly input?: string;
}

export interface Usage {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly peakMegabytes: number;
  readonly stdout: string;
}

/** Linux starts a child's `maxRSS` at its parent's size, so there the kernel's own high-water mark is read. */
const PROBE = `
const fs = require('node:fs');
if (require('node:worker_threads').isMainThread) process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  const kilobytes = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS);
  fs.writeFileSync(__filename + '.json', JSON.stringify([(userCPUTime + systemCPUTime) / 1e6, kilobytes / 1024]));
});`;

export function measure({ node, args, env, input }: Command, scratch: string): Usage {
  const probe = path.join(scratch, 'probe.cjs');
  fs.writeFileSync(probe, PROBE);
  const started = performance.now();
  const { status, signal, error, stdout, stderr } = spawnSync(node, ['--require', probe, ...args], {
    cwd: scratch,
    input,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const wallSeconds = (performance.now() - started) / 1000;
  if (status !== 0)
    throw new Error(`${args.join(' ')} ended with ${error ?? signal ?? status}: ${stderr?.slice(-500)}`);
  const [cpuSeconds, peakMegabytes] = JSON.parse(fs.readFileSync(`${probe}.json`, 'utf8')) as [number, number];
  return { cpuSeconds, wallSeconds, peakMegabytes, stdout };
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? NaN;
}
