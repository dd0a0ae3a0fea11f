/** `npm run bench -- ARGS`: the search benchmark, or another one by its name. */
import { messageOf } from '../src/docs/refusal';

const NAMED = ['related', 'server', 'editor'];

const args = process.argv.slice(2);
const name = NAMED.find((candidate) => candidate === args[0]);
try {
  const { run } = (await import(`./${name ?? 'search/run'}.ts`)) as { run(args: string[]): Promise<void> };
  await run(name ? args.slice(1) : args);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
